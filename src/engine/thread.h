/* Contexts, sleep and kernel threads. */
#ifndef ENGINE_THREAD_H
#define ENGINE_THREAD_H

#include "engine/base.h"

enum m9e_level {
	M9E_PROCESS,
	M9E_SOFTCLOCK, /* a timer's callback */
	M9E_INTR_THREAD,
	M9E_INTR_FAST
};

/* Where the calling thread stands.  A handler starts with one of its own. */
struct m9e_context {
	enum m9e_level level;
	int ipl;
	unsigned critical;
	unsigned locks;		/* held, of any sort */
	unsigned spin_locks;	/* of which M9E_LOCK_SPIN */
	unsigned nosleep_locks; /* of which M9E_LOCK_NOSLEEP */
	unsigned depth;		/* of interrupted contexts beneath this one */
	bool cold;		/* inside m9_autoconf() */
};

extern M9E_TLS struct m9e_context m9e_context;

/* Might any rule about contexts apply?  Cheap enough for every call. */
static inline bool
m9e_constrained(void)
{
	return ((unsigned)m9e_context.level | m9e_context.critical |
		   m9e_context.locks) != 0;
}

/* Both return the old level. */
int m9e_spl_raise(int ipl, m9e_site);
int m9e_spl_set(int ipl);

void m9e_critical_enter(m9e_site);
void m9e_critical_exit(m9e_site);

/*
 * Raise M9E_SLEEP_FORBIDDEN unless op may sleep here, or wait for memory of a
 * type.  The interlock, which may be NULL, does not count against it.
 */
struct m9e_type_spec;
void m9e_may_sleep(const char *op, const void *interlock, m9e_site);
void m9e_may_wait(
    const char *op, const struct m9e_type_spec *, size_t, m9e_site);

#define M9E_FOREVER ((uint64_t)-1)

/*
 * Sleep in two steps, dropping any interlock between them: a wakeup after the
 * first is not lost.  The second returns false if the time ran out.
 */
void m9e_sleep_prepare(const volatile void *channel, const char *wmesg);
bool m9e_sleep_finish(uint64_t nanoseconds, m9e_site);

/* The caller is about to sleep on a channel that is a condition variable. */
void m9e_condvar_waiting(const void *, m9e_site);

/* Wake up to count sleepers, oldest first; return how many woke. */
#define M9E_ALL ((unsigned)-1)
unsigned m9e_wakeup(const volatile void *channel, unsigned count);
unsigned m9e_sleepers(const volatile void *channel);

/* Nanoseconds on the virtual clock; DELAY(9) moves it and runs nothing. */
uint64_t m9e_now(void);
void m9e_delay(uint64_t nanoseconds);

/* The caller has let others go first, which it may not do for ever. */
void m9e_yielded(m9e_site);

/* A handle lasts until m9e_thread_join() or the next reset. */
struct m9_thread *m9e_thread_start(void (*)(void *), void *);
const struct m9_finding *m9e_thread_join(struct m9_thread *, m9e_site);
M9E_NORETURN void m9e_thread_exit(m9e_site);

/*
 * A new thread is a kernel thread, which its module or device must end.  Call
 * between m9e_enter() and m9e_leave().
 */
void m9e_thread_describe(
    struct m9_thread *, const char *name, const void *argument, m9e_site);

/* The handle of the calling thread: NULL unless the simulator started it. */
struct m9_thread *m9e_thread_self(void);

/* Zeroed memory that lasts as long as a thread's handle; NULL: the caller. */
void *m9e_thread_data(struct m9_thread *, size_t);

/* Guard a dialect's own shared state, briefly.  Pairs nest. */
void m9e_enter(void);
void m9e_leave(void);

#endif
