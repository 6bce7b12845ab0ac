#ifndef TREE_SYS_LWP_H
#define TREE_SYS_LWP_H

#include <machine/cpu.h>

struct lwp {
	struct proc *l_proc;
	struct cpu_info *l_cpu;
	struct kauth_cred *l_cred;
	int l_nopreempt;
	unsigned short l_blcnt;
};

#endif
