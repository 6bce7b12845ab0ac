#ifndef TREE_SYS_PARAM_H
#define TREE_SYS_PARAM_H

#include <sys/types.h>

#define __NetBSD_Version__ 799000000

#define COHERENCY_UNIT 64
#define MAXCOMLEN      16
#define PNORELOCK      0x200

#define MIN(a, b)	 ((a) < (b) ? (a) : (b))
#define MAX(a, b)	 ((a) > (b) ? (a) : (b))
#define howmany(x, unit) (((x) + (unit)-1) / (unit))

#endif
