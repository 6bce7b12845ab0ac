/* An rwlock's holders are known to the simulator, and are not in the lock. */
#include_next <sys/rwlock.h>

/* For a reader or another thread, the result only says that there is one. */
#ifdef RWLOCK_OWNER
#undef RWLOCK_OWNER
#define RWLOCK_OWNER(rwl)             \
	(rw_status(rwl) == RW_WRITE ? \
		curproc :             \
		(struct proc *)(unsigned long)rw_status(rwl))
#endif
