/*
 * What this layer tells the scheduler of a sweep of races, in src/sched.  A
 * thread takes part if it has an actor; a pthread of the test's own has none,
 * and runs beside those that do.
 */
#ifndef THREAD_SCHEDULER_H
#define THREAD_SCHEDULER_H

#include "engine/race.h"
#include "thread/thread.h"

/* Each is called with giant held. */
struct scheduler {
	/* The calling thread is at a switch point, or offers to give way. */
	void (*point)(struct m9_thread *, enum m9e_point,
	    const volatile void *object, m9e_site);
	void (*yield)(struct m9_thread *, m9e_site);

	/* It goes on once it can have the kernel lock.  Site may be NULL. */
	void (*lock_kernel)(struct m9_thread *, m9e_site);

	/* It goes on once its wait has ended, or a reset has doomed it. */
	void (*block)(struct m9_thread *);

	/* It has just started, or was running out of turn. */
	void (*await_turn)(struct m9_thread *);

	void (*name)(struct m9_thread *, void (*function)(void));
	void (*thread_wanted)(
	    void); /* one that is no worker, before it is made */
	void (*thread_made)(struct m9_thread *);
	void (*thread_ended)(struct m9_thread *);

	/* A thread that takes no part has first called in, or scheduled work.
	 */
	void (*outsider_seen)(void);
	void (*work_scheduled)(void);
};

/* NULL unless races are being swept.  It changes with giant held. */
extern M9E_HOT const struct scheduler *scheduler;

/* [G] No thread that takes part can run, not even those that do not wait. */
extern bool scheduler_is_idle;

/* [G] The latest number given to a thread or a handler, for orders to use. */
extern unsigned actors_numbered;

static inline bool
scheduler_is_on(void)
{
	return M9E_UNLIKELY(
	    __atomic_load_n(&scheduler, __ATOMIC_RELAXED) != NULL);
}

void point_reached(enum m9e_point, const volatile void *object, m9e_site);

/* m9e_switch_point(), for paths that must stay fast outside such a sweep. */
static inline void
switch_point(enum m9e_point point, const volatile void *object, m9e_site site)
{
	if (scheduler_is_on())
		point_reached(point, object, site);
}

/* The same, but between m9e_enter() and m9e_leave() it waits for the latter. */
void switch_point_after(const volatile void *object, m9e_site);
void switch_point_deferred(void);

/* The point before an allocation with these enum m9_flag. */
void switch_point_allocating(unsigned how, m9e_site);

#endif
