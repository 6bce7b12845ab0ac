/* What all dialects share, and OpenBSD's own. */
#pragma GCC system_header
#include_next <sys/cdefs.h>

#ifndef __bounded
#define __bounded(arguments)
#endif
