/* What the kernel's build writes into vers.c. */
#include "dialect/freebsd/freebsd.h"

#define TEXT(x)	       #x
#define RELEASE(major) TEXT(major) ".0"

char KERNEL(ostype)[] = "FreeBSD";
char KERNEL(osrelease)[] = RELEASE(__FreeBSD__);
int KERNEL(osreldate) = __FreeBSD_version;
