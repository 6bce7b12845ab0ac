#ifndef _SYS_CONF_H_
#define _SYS_CONF_H_

#include <m9/cdev.h>

#define D_NEEDMINOR 0x00800000
#if __FreeBSD_version < 1000000
#define SI_CHEAPCLONE 0x0008
#endif

struct clonedevs;

#endif
