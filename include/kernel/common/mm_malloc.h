/* libc's <mm_malloc.h>, kept from the kernel's names.  See m9/rename.h. */
#pragma GCC system_header
#include <m9/libc_begin.h>
#include_next <mm_malloc.h>
#include <m9/libc_end.h>
