/* A program whose error paths run only in a sweep, for gcov to count. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/malloc.h>

#include <stdlib.h>

int
main(void)
{
	void *first, *second, *third;

	if ((first = malloc(16, M_DEVBUF, M_NOWAIT)) == NULL)
		return 0; /* gave up */
	if ((second = malloc(16, M_DEVBUF, M_NOWAIT)) == NULL)
		panic("no memory"); /* panicked */
	if ((third = malloc(16, M_DEVBUF, M_NOWAIT)) == NULL)
		abort(); /* aborted */
	free(third, M_DEVBUF, 16);
	free(second, M_DEVBUF, 16);
	free(first, M_DEVBUF, 16);
	return 0;
}
