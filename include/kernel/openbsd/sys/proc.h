/* As much of a thread and its process as a driver looks at. */
#ifndef M9_KERNEL_SYS_PROC_H
#define M9_KERNEL_SYS_PROC_H

#include <sys/param.h>
#include <sys/atomic.h>
#include <sys/mutex.h>
#include <sys/refcnt.h>
#include <sys/rwlock.h>
#include <sys/timeout.h>

struct process {
	pid_t ps_pid;
	char ps_comm[24];
};

struct proc {
	struct process *p_p;
	pid_t p_tid;
};

__BEGIN_DECLS
int suser(struct proc *) __KERNEL(suser);
__END_DECLS

struct cond {
	unsigned int c_wait;
};

#define COND_INITIALIZER() \
	{                  \
		1          \
	}

#endif
