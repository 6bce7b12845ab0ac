#ifndef M9_KERNEL_SYS_PARAM_H
#define M9_KERNEL_SYS_PARAM_H

#include <m9/param.h>

#define OpenBSD 202610

#ifndef DIAGNOSTIC
#define DIAGNOSTIC 1
#endif

#define SET(word, bits)	  ((word) |= (bits))
#define CLR(word, bits)	  ((word) &= ~(bits))
#define ISSET(word, bits) ((word) & (bits))

#endif
