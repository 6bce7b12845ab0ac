/* Each thread is an LWP of the one process. */
#ifndef M9_KERNEL_SYS_LWP_H
#define M9_KERNEL_SYS_LWP_H

#include <sys/types.h>

struct lwp {
	struct proc *l_proc;
	void *l_private;
	struct kauth_cred *l_cred;
};

#define curlwp	m9k_current_lwp()
#define curproc (curlwp->l_proc)

__BEGIN_DECLS
lwp_t *m9k_current_lwp(void);
__END_DECLS

#endif
