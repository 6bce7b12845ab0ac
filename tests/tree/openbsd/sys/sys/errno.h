#ifndef _SYS_ERRNO_H_
#define _SYS_ERRNO_H_

#define ENOENT	     2
#define EIO	     5
#define EDEADLK	     11
#define ENOMEM	     12
#define EFAULT	     14
#define EBUSY	     16
#define ENODEV	     19
#define EINVAL	     22
#define EFBIG	     27
#define EAGAIN	     35
#define EWOULDBLOCK  35
#define EOPNOTSUPP   45
#define ENAMETOOLONG 63

#endif
