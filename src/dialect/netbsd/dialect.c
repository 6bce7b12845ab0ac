#include "dialect/netbsd/memory/malloc.h"
#include "dialect/netbsd/release.h"

#include <sys/intr.h>

unsigned long boot_number = 1;

static void
attach_types(void)
{
	malloc_attach_types();
	kmem_attach_type();
}

static void
reboot(void)
{
	m9e_enter();
	boot_number++;
#ifdef M9_KERNEL_TREE
	KERNEL(mp_online) = false;
#else
	malloc_reset_limits();
#endif
#if HAS_MACHINE
	devices_reset();
#endif
	m9e_leave();
}

const struct m9e_dialect m9e_dialect = {
	.name = "netbsd",
	.largest_bucket = 2 * M9E_PAGE_SIZE,
	.destroys_locks = true,
	.poison = 0xdeadbeef,
	.poison_span = 32,
	.ipl = { [M9_INTR_FAST] = IPL_VM, [M9_INTR_THREAD] = IPL_SOFTNET },
	.softclock_ipl = IPL_SOFTCLOCK,
	.has_kernel_lock = true,
	.diagnose = diagnose,
	.vmstat = vmstat,
	.attach_types = attach_types,
	.reset = reboot,
	.tick = clock_moved,
	.set_cold = set_cold,
};
