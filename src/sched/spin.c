#include <string.h>

#include "host/checker.h"
#include "host/giant.h"
#include "host/process.h"
#include "sched/spin.h"

/*
 * A loop that comes to the same point for the same object again and again may
 * be polling.  After REPEATS passes the search stops trying switches there.
 * Every LOOP passes it lets others run, as far as its locks allow.  Every SPIN
 * passes it is taken to be waiting for them, or for time to pass.
 */
#define REPEATS 16
#define LOOP	64
#define SPIN	(LOOP * 256)

/* Processor time is counted, since real time depends on the host's load. */
#define STALL_TIME  (10 * M9_MSEC)
#define STALL_LOOKS 4
#define SLOW_FACTOR 50 /* under Valgrind */

static enum stop
stop_after(unsigned passes)
{
	if (passes % SPIN == 0)
		return STOP_SPIN;
	return passes % LOOP == 0 ? STOP_LOOP : STOP_POINT;
}

enum stop
spin_pass(
    struct spin *s, const volatile void *object, m9e_site site, bool *repeated)
{
	const uintptr_t key = (uintptr_t)site * 31 + (uintptr_t)object;
	size_t i = scramble(key) % SPIN_SLOTS;

	while (s->passes[i].count != 0 && s->passes[i].key != key)
		i = (i + 1) % SPIN_SLOTS;
	if (s->passes[i].count == 0) {
		/* A loop with more points than fit is caught by its length. */
		if (++s->used == SPIN_SLOTS * 3 / 4) {
			const unsigned refills = s->refills + 1;

			spin_forget(s);
			s->refills = refills;
			return stop_after(refills);
		}
		s->passes[i].key = key;
	}
	*repeated = ++s->passes[i].count > REPEATS;
	return stop_after(s->passes[i].count);
}

void
spin_forget(struct spin *s)
{
	memset(s->passes, 0, sizeof(s->passes));
	s->used = s->refills = 0;
}

/* Whoever looks holds giant, and so may itself be what the thread waits for. */
static bool
is_blocked(const struct spin *s)
{
	return host_thread_sleeps(s->tid) && !giant_is_wanted();
}

enum stall
spin_look(struct spin *s, const struct m9_thread *t, unsigned steps)
{
	const uint64_t used = host_thread_cpu(t->id);

	if (s->latest == 0 || s->steps != steps) {
		s->steps = steps;
		s->looks = 0;
		s->first = s->latest = used;
		return STALL_NONE;
	}
	if (used == s->latest)
		return is_blocked(s) ? STALL_BLOCKED : STALL_NONE;
	s->latest = used;
	if (++s->looks < STALL_LOOKS)
		return STALL_NONE;
	if (used - s->first >=
	    STALL_TIME * (checker_is_valgrind() ? SLOW_FACTOR : 1))
		return STALL_SPINNING;
	/* It polls, with short naps between. */
	return is_blocked(s) ? STALL_BLOCKED : STALL_NONE;
}
