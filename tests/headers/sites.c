/* Calls that an optimiser inlines, or would turn into jumps.  See run.sh. */
#include <malloc9.h>

#include "dialect.h"

static void *volatile nowhere;
static volatile size_t length = 100;

static inline void *
inlined_get(void)
{
	return kalloc_as(100, M_DEVBUF, M_WAITOK); /* allocated inlined_get */
}

static __attribute__((noinline)) void
tail_put(void *p)
{
	kfree_as(p, M_DEVBUF); /* freed tail_put */
}

static inline void
inlined_put(void *p)
{
	kfree_as(p, M_DEVBUF); /* misused inlined_put */
}

static void
free_twice(void *unused)
{
	void *p = inlined_get();

	(void)unused;
	tail_put(p);
	inlined_put(p);
}

static void
copy_header(void *to)
{
	memcpy(to, nowhere, length); /* faulted copy_header */
}

int
main(void)
{
	char header[100];

	return m9_catch(free_twice, NULL) == NULL ||
	    m9_catch(copy_header, header) == NULL;
}
