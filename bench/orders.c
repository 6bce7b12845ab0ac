/* Two threads that take turns at a lock, in more orders than a sweep tries. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/mutex.h>

#include <malloc9.h>

#define TURNS 20

static struct mutex lock = MUTEX_INITIALIZER(IPL_NONE);
static int turns;

static void
take_turns(void *unused)
{
	(void)unused;
	for (int i = 0; i < TURNS; i++) {
		mtx_enter(&lock);
		turns++;
		mtx_leave(&lock);
	}
}

int
main(void)
{
	struct m9_thread *other = m9_thread_start(take_turns, NULL);

	take_turns(NULL);
	m9_thread_join(other);
	return turns != 2 * TURNS;
}
