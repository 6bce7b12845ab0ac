/* The host's <sys/uio.h>, and uio(9). */
#pragma GCC system_header
#include_next <sys/uio.h>

#ifdef M9_MACHINE
#include <m9/cdev.h>
#endif
