/* As much of a thread and a process as a driver looks at. */
#ifndef M9_KERNEL_SYS_PROC_H
#define M9_KERNEL_SYS_PROC_H

#include <sys/systm.h>

struct proc {
	pid_t p_pid;
	char p_comm[MAXCOMLEN + 1];
};

struct thread {
	struct proc *td_proc;
	int td_tid;
	u_int td_critnest;
	int td_intr_nesting_level;
	char td_name[MAXCOMLEN + 1];
};

#define curproc (curthread->td_proc)

#define PRI_USER      (-2)
#define PRI_UNCHANGED (-1)

__BEGIN_DECLS
void kern_yield(int priority) __KERNEL(kern_yield);
__END_DECLS

#endif
