#include <sys/syscall.h>

#include <pthread.h>
#include <time.h>
#include <unistd.h>

#include "host/giant.h"
#include "host/process.h"

#define SPIN 2000U /* nanoseconds */
#define NAP  20000
#define NAPS 64

static pthread_mutex_t giant = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static unsigned contenders; /* atomic */
static __thread __attribute__((tls_model("initial-exec"))) unsigned depth;

/*
 * Giant is held for tens of nanoseconds, less than it takes to move the heap's
 * cache lines to another core.  Standing back lets the holder make a run of
 * calls, and spares it a futex wakeup for each one.  The nap is a raw call so
 * that it is no cancellation point.
 */
static void
stand_back(void)
{
	const uint64_t until = host_now() + SPIN;

	while (host_now() < until)
		continue;
	for (unsigned naps = 0; naps < NAPS; naps++) {
		if (pthread_mutex_trylock(&giant) == 0)
			return;
		syscall(
		    SYS_nanosleep, &(struct timespec){ .tv_nsec = NAP }, NULL);
	}
	pthread_mutex_lock(&giant);
}

static __attribute__((noinline)) void
contend(void)
{
	__atomic_add_fetch(&contenders, 1, __ATOMIC_RELAXED);
	stand_back();
	__atomic_sub_fetch(&contenders, 1, __ATOMIC_RELAXED);
}

bool
giant_is_wanted(void)
{
	return __atomic_load_n(&contenders, __ATOMIC_RELAXED) != 0;
}

void
giant_enter(void)
{
	if (depth++ == 0 && pthread_mutex_trylock(&giant) != 0)
		contend();
}

void
giant_leave(void)
{
	if (--depth == 0)
		pthread_mutex_unlock(&giant);
}

bool
giant_is_held(void)
{
	return depth != 0;
}

unsigned
giant_drop(void)
{
	const unsigned held = depth;

	if (held != 0) {
		depth = 0;
		pthread_mutex_unlock(&giant);
	}
	return held;
}

void
giant_retake(unsigned held)
{
	if (held != 0) {
		giant_enter();
		depth = held;
	}
}

void
giant_wait_on(pthread_cond_t *condvar, uint64_t nanoseconds)
{
	struct timespec until;
	int cancel;

	/* Not every TSan knows the call that takes a monotonic clock. */
	clock_gettime(CLOCK_REALTIME, &until);
	nanoseconds += (uint64_t)until.tv_nsec;
	until.tv_sec += (time_t)(nanoseconds / HOST_SECOND);
	until.tv_nsec = (long)(nanoseconds % HOST_SECOND);
	pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel);
	pthread_cond_timedwait(condvar, &giant, &until);
	pthread_setcancelstate(cancel, NULL);
}

void
giant_wait(uint64_t nanoseconds)
{
	giant_wait_on(&changed, nanoseconds);
}

void
giant_broadcast(void)
{
	pthread_cond_broadcast(&changed);
}

void
giant_forked(void)
{
	/* The condvar still counts waiters that were not copied. */
	changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
	contenders = 0;
}
