/* The peer: malloc(9) over libc, which fails request number $FAIL_NTH. */
#include <stdlib.h>
#include <string.h>

#include "allocator.h"

#define WRAPPER_ZERO 0x0008

static long countdown;

static __attribute__((constructor)) void
read_environment(void)
{
	const char *nth = getenv("FAIL_NTH");

	if (nth != NULL)
		countdown = strtol(nth, NULL, 10);
}

void *
wrapper_malloc(size_t size, int type, int flags)
{
	(void)type;
	if (countdown > 0 && --countdown == 0)
		return NULL;
	return (flags & WRAPPER_ZERO) != 0 ? calloc(1, size) : malloc(size);
}

void
wrapper_free(void *p, int type, size_t size)
{
	(void)type;
	(void)size;
	free(p);
}
