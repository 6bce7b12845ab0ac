/* The one process, which is root's, as a tree's subsystems expect to find it.
 */
#include "dialect/netbsd/netbsd.h"

#include <sys/lwp.h>
#include <sys/proc.h>

struct lwp *m9k_current_lwp(void);

/* A tree that has been cut down may have no more of an LWP than its name. */
#ifdef LSONPROC
/*
 * Only kern_auth.c may see into a credential.  In every release it begins with
 * its count of references, and zeroes are root's ids.
 */
static struct {
	u_int references;
	char rest[1024];
} root __attribute__((__aligned__(COHERENCY_UNIT))) = { .references = 1 };

static kmutex_t process_lock;

/* It has no controlling terminal, so it is in the background of none. */
static struct session session = { .s_count = 1 };
static struct pgrp group = { .pg_session = &session, .pg_jobc = 1 };

static void
furnish(struct lwp *l)
{
	static const struct m9e_lock_spec spec = { .sort = SORT_MUTEX };

	if (l->l_cred != NULL)
		return;
	m9e_lock_adopt(&process_lock, &spec, NULL);
	l->l_cred = l->l_proc->p_cred = (struct kauth_cred *)&root;
	l->l_proc->p_lock = &process_lock;
	l->l_proc->p_pgrp = &group;
	l->l_stat = LSONPROC;
}
#else
#define furnish(l) ((void)0)
#endif

/* The overlay of <machine/cpu.h> makes curlwp of this. */
struct lwp *
m9k_running_lwp(void)
{
	struct lwp *l = m9k_current_lwp();

	furnish(l);
	return l;
}
