/*
 * The one signal there is.  A process that malloc9 check runs has nobody to
 * send it data, so where it would wait for some, it is interrupted.
 */
#include "dialect/freebsd/freebsd.h"

static struct thread *signalled;

void
signal_post(bool pending)
{
	__atomic_store_n(&signalled, pending ? KERNEL(_curthread)() : NULL,
	    __ATOMIC_RELAXED);
}

bool
signal_is_pending(void)
{
	const struct thread *td = __atomic_load_n(&signalled, __ATOMIC_RELAXED);

	return td != NULL && td == KERNEL(_curthread)();
}
