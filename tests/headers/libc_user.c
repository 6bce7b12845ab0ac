/* A file with the kernel's flags and none of its headers gets libc. */
#include <stdlib.h>

#include "headers/libc_user.h"

void *
libc_allocate(size_t size)
{
	return realloc(malloc(1), size);
}

void
libc_release(void *p)
{
	free(p);
}
