/* NetBSD's numbers, which are not the host's. */
#ifndef TREE_SYS_ERRNO_H
#define TREE_SYS_ERRNO_H

#define ENXIO	     6
#define ENOMEM	     12
#define ENOENT	     2
#define EDEADLK	     11
#define EFAULT	     14
#define EBUSY	     16
#define EEXIST	     17
#define EWOULDBLOCK  35
#define ENAMETOOLONG 63

#endif
