/* The one processor, and what a tree's headers reach without saying so. */
#include "dialect/netbsd/netbsd.h"

#include <sys/cpu.h>

void KERNEL(delay)(unsigned);

/* It never runs.  Were there none, CURCPU_IDLE_P() would always be true. */
static struct lwp idle_lwp;

struct cpu_info KERNEL(cpu_info_primary) = {
	.ci_self = &KERNEL(cpu_info_primary),
	.ci_flags = CPUF_PRIMARY,
	.ci_data.cpu_idlelwp = &idle_lwp,
};
struct cpu_info *KERNEL(cpu_info_list) = &KERNEL(cpu_info_primary);
int KERNEL(ncpu) = 1;
int KERNEL(ncpuonline) = 1;
bool KERNEL(mp_online); /* from the end of the boot */
size_t KERNEL(coherency_unit) = COHERENCY_UNIT;
void (*KERNEL(delay_func))(unsigned) = KERNEL(delay);

/* These belong to files that are simulated. */
const char KERNEL(hexdigits)[] = "0123456789abcdef";
const char KERNEL(HEXDIGITS)[] = "0123456789ABCDEF";
char KERNEL(hostname)[256], KERNEL(domainname)[256];
int KERNEL(hostnamelen), KERNEL(domainnamelen);

/* Assertions are skipped once this is set, so it never is. */
const char *KERNEL(panicstr);

struct cpu_info *
m9k_current_cpu(void)
{
	return &KERNEL(cpu_info_primary);
}

struct cpu_info *
KERNEL(cpu_lookup)(u_int index)
{
	return index == 0 ? &KERNEL(cpu_info_primary) : NULL;
}

void
KERNEL(kern_assert)(const char *fmt, ...)
{
	__builtin_va_list ap;

	__builtin_va_start(ap, fmt);
	m9e_vpanic(M9E_CALLER, fmt, ap);
}
