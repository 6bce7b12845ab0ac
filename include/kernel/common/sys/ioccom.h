/* The host's _IO(), _IOR(), _IOW() and _IOWR(), and BSD's ways to read them. */
#ifndef M9_KERNEL_SYS_IOCCOM_H
#define M9_KERNEL_SYS_IOCCOM_H

#include <asm/ioctl.h>

#define IOCPARM_LEN(command) _IOC_SIZE(command)
#define IOCGROUP(command)    _IOC_TYPE(command)

#endif
