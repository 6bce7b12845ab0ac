/* A user's driver, for any dialect, with a leak that a test can switch on. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/kernel.h>
#include <sys/malloc.h>

#include "driver.h"

#ifdef M9_OPENBSD
#define BUFFER_FREE(p) free(p, M_DEVBUF, 0)
#else
#define BUFFER_FREE(p) free(p, M_DEVBUF)
#endif

int pair_leaks;

/* An optimiser would make this call a jump, and the report would miss it. */
__attribute__((__noinline__)) void *
pair_buffer(size_t size)
{
	return malloc(size, M_DEVBUF, M_NOWAIT); /* the leaked block */
}

int
pair_attach(struct pair *pair)
{
	if ((pair->rx = pair_buffer(100)) == NULL)
		return ENOMEM;
	if ((pair->tx = pair_buffer(200)) == NULL) {
		if (!pair_leaks)
			BUFFER_FREE(pair->rx);
		return ENOMEM;
	}
	return 0;
}

void
pair_detach(struct pair *pair)
{
	BUFFER_FREE(pair->tx);
	BUFFER_FREE(pair->rx);
}
