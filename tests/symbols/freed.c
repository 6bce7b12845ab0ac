/* A second free, from a function that is inlined.  See layouts.sh. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/malloc.h>

static inline __attribute__((always_inline)) void
free_twice(void)
{
	void *p = malloc(64, M_DEVBUF, M_NOWAIT); /* allocated */

	if (p == NULL) {
		printf("no memory\n");
		return;
	}
	free(p, M_DEVBUF, 64);
	free(p, M_DEVBUF, 64);
}

static void
detach(void)
{
	free_twice();
}

int
main(void)
{
	detach(); /* from */
	return 0;
}
