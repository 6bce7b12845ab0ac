/* With the argument "read" it reads past a block; with "leak" it may leak. */
#include <sys/param.h>
#include <sys/malloc.h>

int
main(int argc, char **argv)
{
	const int bug = argc > 1 ? argv[1][0] : 0;
	char *name = malloc(8, M_DEVBUF, M_WAITOK | M_ZERO);
	void *ring = malloc(64, M_DEVBUF, M_NOWAIT);
	volatile char last;

	if (ring == NULL && bug == 'l')
		return 0; /* only a sweep comes here */
	last = name[bug == 'r' ? 8 : 7];
	if (ring != NULL)
		free(ring, M_DEVBUF);
	free(name, M_DEVBUF);
	return 0;
}
