/* Two threads may free one buffer twice.  Any argument mends that. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/malloc.h>
#include <sys/mutex.h>

#include <malloc9.h>

static struct mutex lock = MUTEX_INITIALIZER(IPL_NONE);
static void *buffer;

static void
release(void *locked)
{
	void *mine;

	mtx_enter(&lock);
	mine = buffer;
	if (locked != NULL)
		buffer = NULL;
	mtx_leave(&lock);
	free(mine, M_DEVBUF, 0);
	buffer = NULL;
}

int
main(int argc, char **argv)
{
	struct m9_thread *other;

	(void)argc;
	if ((buffer = malloc(64, M_DEVBUF, M_NOWAIT)) == NULL)
		return 0;
	other = m9_thread_start(release, argv[1]);
	release(argv[1]);
	m9_thread_join(other);
	return 0;
}
