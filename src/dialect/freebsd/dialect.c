#include "dialect/freebsd/freebsd.h"

int KERNEL(bootverbose);

#ifdef M9_KERNEL_TREE
/* A tree's macros ask whether the machine is in trouble.  It never is. */
const char *KERNEL(panicstr);
bool KERNEL(panicked);
int KERNEL(dumping), KERNEL(kdb_active), KERNEL(rebooting);
#endif

/* After the engine has booted, and before any SYSINIT. */
static __attribute__((constructor(102))) void
start_kernel(void)
{
#ifdef M9_KERNEL_TREE
	pcpu_boot();
	thread_locks_boot();

	pcpu_zones_boot();
	vm_boot();
#endif
	epochs_boot();
	clocks_set(0);
	Giant_boot();
}

static void
restart_kernel(void)
{
	clocks_set(0);
	signal_post(false);
	events_reset();
	kthreads_reset();
	taskqueues_reset();
	witness_names_reset();
	newbus_reset();
#ifdef M9_KERNEL_TREE
	families_reset();
#endif
	modules_reset();
	sysinits_reset();
}

const struct m9e_dialect m9e_dialect = {
	.name = LEGACY ? "freebsd-legacy" : "freebsd",
	.largest_bucket = M9E_PAGE_SIZE,
	.has_reserve = true,
	.destroys_locks = true,
	.poison = 0xdeadc0de,
	.poison_span = M9E_PAGE_SIZE,
	.diagnose = diagnose,
	.vmstat = vmstat,
	.attach_types = types_attach_built_in,
	.reset = restart_kernel,
	.tick = clocks_set,
	.set_cold = set_cold,
};
