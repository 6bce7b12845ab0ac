/* What a tree's macros and libraries need of the machine beneath them. */
#include "dialect/openbsd/openbsd.h"

void KERNEL(DELAY)(int microseconds);
void (*KERNEL(delay_func))(int) = KERNEL(DELAY);

void
KERNEL(__assert)(
    const char *sort, const char *file, int line, const char *expression)
{
	m9e_panic(M9E_CALLER,
	    "kernel %sassertion \"%s\" failed: file \"%s\", line %d", sort,
	    expression, file, line);
}

/* A test attaches its pseudo-devices after the boot, so they are never done. */
int KERNEL(pdevinit_done);

#ifdef CPU_INFO_FOREACH
/* The list has one CPU, which is no thread's curcpu(). */
struct cpu_info KERNEL(
    cpu_info_primary) = { .ci_flags = CPUF_PRIMARY | CPUF_RUNNING };
struct cpu_info *KERNEL(cpu_info_list) = &KERNEL(cpu_info_primary);

/* Nothing runs on another CPU, so there is nothing to wait for. */
void
KERNEL(sched_barrier)(struct cpu_info *ci)
{
	if (ci != curcpu())
		may_wait_for_cpu("sched_barrier", M9E_CALLER);
}
#endif
