/* The one processor, and what a tree's headers reach without saying so. */
#include "dialect/netbsd/netbsd.h"

#include <sys/cpu.h>

#include <kernel/netbsd/m9/atomic.h>

#define MEMBAR(name)                  \
	void name(void)               \
	{                             \
		__sync_synchronize(); \
	}

void KERNEL(delay)(unsigned);

struct cpu_info KERNEL(
    cpu_info_primary) = { .ci_self = &KERNEL(cpu_info_primary) };
struct cpu_info *KERNEL(cpu_info_list) = &KERNEL(cpu_info_primary);
int KERNEL(ncpu) = 1;
size_t KERNEL(coherency_unit) = COHERENCY_UNIT;
void (*KERNEL(delay_func))(unsigned) = KERNEL(delay);

/* Assertions are skipped once this is set, so it never is. */
const char *KERNEL(panicstr);

struct cpu_info *
m9k_current_cpu(void)
{
	return &KERNEL(cpu_info_primary);
}

void
KERNEL(kern_assert)(const char *fmt, ...)
{
	__builtin_va_list ap;

	__builtin_va_start(ap, fmt);
	m9e_vpanic(M9E_CALLER, fmt, ap);
}

M9K_ATOMIC_OPS(extern, m9k_atomic_)

MEMBAR(KERNEL(membar_sync))
MEMBAR(KERNEL(membar_enter))
MEMBAR(KERNEL(membar_exit))
MEMBAR(KERNEL(membar_producer))
MEMBAR(KERNEL(membar_consumer))
