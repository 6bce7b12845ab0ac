#ifndef _SYS_PROC_H_
#define _SYS_PROC_H_

#include <sys/ucred.h>

struct proc {
	pid_t p_pid;
	char p_comm[MAXCOMLEN + 1];
};

struct thread {
	struct mtx *td_lock;
	struct proc *td_proc;
	struct ucred *td_ucred;
	int td_tid;
	u_int td_critnest;
	int td_intr_nesting_level;
	u_char td_priority;
	char td_name[MAXCOMLEN + 1];
};

void sched_prio(struct thread *, u_char);

#endif
