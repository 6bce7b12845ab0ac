/* The host's FIONBIO, FIONREAD and FIOASYNC. */
#ifndef M9_KERNEL_SYS_FILIO_H
#define M9_KERNEL_SYS_FILIO_H

#include <sys/ioccom.h>

#include <asm/ioctls.h>

#endif
