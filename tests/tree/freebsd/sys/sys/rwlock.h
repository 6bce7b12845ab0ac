#ifndef _SYS_RWLOCK_H_
#define _SYS_RWLOCK_H_

#include <borrowed/rwlock.h>

#if __FreeBSD_version < 1000000
#undef rw_init_flags
#undef rw_destroy
#undef rw_rlock
#undef rw_try_upgrade
#undef rw_wunlock
#undef rw_wowned

struct rw_args_flags {
	struct rwlock *ra_rw;
	const char *ra_desc;
	int ra_flags;
};

void rw_init_flags(struct rwlock *, const char *, int);
void rw_destroy(struct rwlock *);
void _rw_rlock(struct rwlock *, const char *, int);
int _rw_try_upgrade(struct rwlock *, const char *, int);
void _rw_wunlock(struct rwlock *, const char *, int);
int rw_wowned(struct rwlock *);

#define rw_rlock(rw)	   _rw_rlock(rw, M9K_HERE)
#define rw_try_upgrade(rw) _rw_try_upgrade(rw, M9K_HERE)
#define rw_wunlock(rw)	   _rw_wunlock(rw, M9K_HERE)
#endif

#endif
