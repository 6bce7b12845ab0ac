/* Running timers and tasks.  Call these with giant held. */
#ifndef THREAD_WORK_H
#define THREAD_WORK_H

#include "engine/work.h"
#include "thread/thread.h"

/* When the next falls due, after now; or M9E_FOREVER. */
uint64_t work_next_due(void);

bool work_is_due(void);

/* Is some due, and neither parked nor behind another on its queue? */
bool work_may_start(void);

/* How many have begun to run, as a sign of progress. */
extern uint64_t work_begun;

/*
 * Work that seems endless is parked, so that a wait can end.  Let it go on at
 * the next, and say so if this one goes on without it.  False if none is.
 */
bool work_unpark(bool passed_over);

/* Start a thread for the first that is due and free to run, if there is one.
 * Under a scheduler, this and the next do nothing. */
bool work_start_due(void);

/*
 * Run due timers on this thread, where a debugger, a catch and a sweep find
 * them best.  That is safe only if they cannot end up waiting for it: they
 * never sleep, and the thread holds nothing.  Others are left for a thread.
 */
void work_run_due_timers(m9e_site);

/* For a scheduler, which starts work when it chooses. */
struct work_view {
	struct work *work;
	const struct m9e_work_spec *spec;
	unsigned number;
	uint64_t due;
};

/*
 * List what could start next, once it is due, the earliest first.  Unless it
 * is thorough, this looks no further than the head of a long list.
 */
size_t work_list(struct work_view *, size_t max, bool thorough);

/* The lowest spl that blocks it; 0 if it runs in process context. */
int work_ipl(const struct m9e_work_spec *);

/* Is the work with that number due, and this one or behind it on its queue? */
bool work_leads_to(struct work *, unsigned number);

/* Give a thread that work, or whatever is ahead of it on its queue. */
struct work_view work_assign(struct work *, const struct m9_thread *);

/* Call the callback of begun work, with giant dropped meanwhile. */
void work_call(const struct work *, m9e_site);

/* What a thread was running will not return. */
void work_abandon(const struct m9_thread *);

/* Another thread that runs the handler of work in this range, or NULL. */
const struct m9_thread *work_runner_within(const void *, size_t);

void work_cancel_all(void);

#endif
