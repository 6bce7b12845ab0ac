#ifndef _MACHINE_CPU_H_
#define _MACHINE_CPU_H_

struct cpu_info {
	struct proc *ci_curproc;
};

/* Without its overlay this faults. */
#define curcpu() ((struct cpu_info *)NULL)

extern void (*delay_func)(int);
#define DELAY(microseconds) (*delay_func)(microseconds)

#endif
