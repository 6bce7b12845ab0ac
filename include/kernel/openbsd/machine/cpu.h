/* Each thread has a CPU to itself. */
#ifndef M9_KERNEL_MACHINE_CPU_H
#define M9_KERNEL_MACHINE_CPU_H

#include <sys/types.h>

struct proc;

struct cpu_info {
	struct proc *ci_curproc;
};

__BEGIN_DECLS
struct cpu_info *m9k_curcpu(void);
__END_DECLS

#define curcpu()	 m9k_curcpu()
#define CPU_BUSY_CYCLE() __insn_barrier()

#endif
