#include "dialect/openbsd/openbsd.h"

#include <sys/kernel.h>

int KERNEL(ticks);

/* A panic ends at a catch and there is no ddb, so neither is ever set. */
const char *KERNEL(panicstr);
int KERNEL(db_active);

static void
count_ticks(uint64_t now)
{
	KERNEL(ticks) = (int)nanoseconds_to_ticks(now);
}

static void
attach_types(void)
{
	malloc_attach_types();
	pool_attach_types();
}

static void
reset(void)
{
	malloc_debug_reset();
	kernel_lock_reset();
#if HAS_MACHINE
	devices_reset();
#endif
}

const struct m9e_dialect m9e_dialect = {
	.name = "openbsd",
	.largest_bucket = 2 * M9E_PAGE_SIZE,
	.poison = 0xdeadbeef,
	.poison_span = 64,
	.ipl = { [M9_INTR_FAST] = IPL_VM, [M9_INTR_THREAD] = IPL_SOFTNET },
	.softclock_ipl = IPL_SOFTCLOCK,
	.has_kernel_lock = true,
	.diagnose = diagnose,
	.vmstat = vmstat,
	.attach_types = attach_types,
	.reset = reset,
	.tick = count_ticks,
	.set_cold = set_cold,
};
