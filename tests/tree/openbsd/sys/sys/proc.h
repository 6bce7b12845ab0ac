#ifndef _SYS_PROC_H_
#define _SYS_PROC_H_

struct ucred {
	u_int cr_uid;
};

struct process {
	struct ucred *ps_ucred;
	pid_t ps_pid;
	char ps_comm[16];
};

struct proc {
	struct process *p_p;
	struct ucred *p_ucred;
	pid_t p_tid;
};

#if TREE_DATE < 20230718
struct sleep_state {
	int sls_s;
#if TREE_DATE < 20230629
	int sls_timeout;
#endif
};
#endif

struct cond {
#if TREE_DATE < 20220310
	int c_wait;
#else
	u_int c_wait;
#endif
};

#endif
