/* kauth(9).  The one process is root's, and is allowed everything. */
#ifndef M9_KERNEL_SYS_KAUTH_H
#define M9_KERNEL_SYS_KAUTH_H

#include <sys/lwp.h>

typedef struct kauth_cred *kauth_cred_t;

#define kauth_cred_get()	 (curlwp->l_cred)
#define kauth_cred_getuid(cred)	 ((void)(cred), 0U)
#define kauth_cred_geteuid(cred) ((void)(cred), 0U)

/* The action is dropped unread, so its name need not be defined. */
#define kauth_authorize_generic(cred, ...) ((void)(cred), 0)
#define kauth_authorize_system		   kauth_authorize_generic
#define kauth_authorize_network		   kauth_authorize_generic
#define kauth_authorize_machdep		   kauth_authorize_generic
#define kauth_authorize_device		   kauth_authorize_generic
#define kauth_authorize_device_passthru	   kauth_authorize_generic

#endif
