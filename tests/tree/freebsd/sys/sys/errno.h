#ifndef _SYS_ERRNO_H_
#define _SYS_ERRNO_H_

#define EPERM	     1
#define ENOENT	     2
#define EINTR	     4
#define ENOMEM	     12
#define EFAULT	     14
#define EBUSY	     16
#define EEXIST	     17
#define EINVAL	     22
#define EWOULDBLOCK  35
#define EOPNOTSUPP   45
#define ENAMETOOLONG 63
#define ECANCELED    85

#endif
