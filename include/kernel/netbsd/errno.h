/* So that a test which has only libc's header agrees with its driver. */
#pragma GCC system_header
#include_next <errno.h>

#include <sys/errno.h>
