#ifndef _SYS_PRIV_H_
#define _SYS_PRIV_H_

#define PRIV_DRIVER 14

struct thread;
struct ucred;

int priv_check(struct thread *, int);
#if __FreeBSD_version >= 1300000
int priv_check_cred(struct ucred *, int);
#else
int priv_check_cred(struct ucred *, int, int);
#endif

#endif
