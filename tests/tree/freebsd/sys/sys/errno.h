#ifndef _SYS_ERRNO_H_
#define _SYS_ERRNO_H_

#define EPERM	     1
#define ENOENT	     2
#define EINTR	     4
#define ENXIO	     6
#define EBADF	     9
#define ENOMEM	     12
#define EFAULT	     14
#define EBUSY	     16
#define EEXIST	     17
#define ENODEV	     19
#define EINVAL	     22
#define EFBIG	     27
#define EWOULDBLOCK  35
#define EOPNOTSUPP   45
#define ENAMETOOLONG 63
#define ENOTEMPTY    66
#define ECANCELED    85

#endif
