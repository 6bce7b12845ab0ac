/* libc's <unistd.h>, kept from seeing the kernel's names.  See m9/rename.h. */
#pragma GCC system_header
#include <m9/libc_begin.h>
#include_next <unistd.h>
#include <m9/libc_end.h>
