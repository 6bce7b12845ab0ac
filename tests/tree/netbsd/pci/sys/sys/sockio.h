/* Only the groups and numbers are NetBSD's. */
#ifndef TREE_SYS_SOCKIO_H
#define TREE_SYS_SOCKIO_H

#define SIOCSIFFLAGS   _IOWR('i', 16, struct ifreq)
#define SIOCIFGCLONERS _IOWR('i', 120, struct if_clonereq)
#define SIOCIFDESTROY  _IOWR('i', 121, struct ifreq)
#define SIOCIFCREATE   _IOWR('i', 122, struct ifreq)

#endif
