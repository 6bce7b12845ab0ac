#include <stdio.h>

#include "host/giant.h"
#include "host/process.h"
#include "report/panic.h"
#include "thread/census.h"
#include "thread/clock.h"
#include "thread/idle.h"
#include "thread/poll.h"
#include "thread/scheduler.h"
#include "thread/stale.h"
#include "thread/wait.h"

/*
 * Nothing tells us when a thread outside the simulator ends, so a waiter looks
 * around now and then: often at first, for a thread that is just leaving.
 */
#define FIRST_NAP (50 * M9_USEC)
#define LAST_NAP  (20 * M9_MSEC)
#define LONG_NAP  (3600 * M9_SEC)

static uint64_t tickets; /* [G] */

struct wait *
wait_prepare(enum wait_kind kind, const volatile void *channel)
{
	struct m9_thread *t = thread_self();

	t->wait.active = false;
	census_update(t);
	t->wait = (struct wait){ .active = true,
		.kind = kind,
		.channel = channel,
		.deadline = M9E_FOREVER,
		.ticket = tickets++ };
	census_update(t);
	return &t->wait;
}

void
wait_end(struct m9_thread *t, enum wait_outcome outcome)
{
	t->wait.outcome = outcome;
	census_update(t);
	/* Under a scheduler, whoever has the turn will pass it on. */
	if (t->actor == NULL || thread_self()->actor == NULL)
		pthread_cond_signal(&t->wakeup);
	if (!t->started || t->wait.kind >= WAIT_WATCH)
		giant_broadcast();
}

unsigned
wait_wake(enum wait_kind kind, const volatile void *channel, unsigned count)
{
	struct m9_thread *t;
	unsigned woken = 0;

	for (;
	     woken < count && (t = census_first_waiter(kind, channel)) != NULL;
	     woken++)
		wait_end(t, WAIT_WOKEN);
	return woken;
}

/* Time spent at a debugger's prompt does not count. */
void
wait_count(struct wait *w, uint64_t spent, uint64_t nap)
{
	const uint64_t most = nap + 3 * LAST_NAP;

	w->time.waited += spent < most ? spent : most;
}

/*
 * A thread that drives the kernel must hear of every change.  Any other needs
 * to wake only for its own sake, or to see whether its wait is overdue.
 */
static uint64_t
rest(struct m9_thread *t, uint64_t nap)
{
	if (census_has(t, CENSUS_DRIVING)) {
		giant_wait(nap);
		return nap;
	}
	nap = t->wait.kind <= WAIT_LOCK ? settings.wait_timeout / 8 : LONG_NAP;
	giant_wait_on(&t->wakeup, nap < LONG_NAP ? nap : LONG_NAP);
	return nap;
}

enum wait_outcome
wait_block(uint64_t nanoseconds)
{
	struct m9_thread *t = thread_self();
	uint64_t nap = FIRST_NAP;

	stale_check_frames();
	t->wait.deadline = clock_after(nanoseconds);
	t->wait.blocked = true;
	thread_changed(t);
	giant_broadcast();
	while (t->wait.outcome == WAIT_PENDING && !t->doomed) {
		uint64_t began, rested = 0;

		if (t->actor != NULL) {
			scheduler->block(t);
			continue;
		}
		began = host_now();
		if (idle_step(t))
			nap = FIRST_NAP;
		else {
			rested = rest(t, nap);
			nap = nap < LAST_NAP ? nap * 2 : nap;
		}
		wait_count(&t->wait, host_now() - began, rested);
	}
	if (t->out_of_turn)
		scheduler->await_turn(t);
	t->wait.active = t->wait.blocked = false;
	thread_changed(t);
	return t->doomed ? WAIT_DOOMED : t->wait.outcome;
}

void
wait_escape(enum wait_outcome outcome)
{
	struct finding *panic = panicked_thread_finding;

	if (outcome == WAIT_DOOMED)
		thread_stop();
	/* If a thread has died, that is the bug, not the wait that it left. */
	if (outcome >= WAIT_STUCK && panic != NULL) {
		panicked_thread_finding = NULL;
		panic_rethrow(panic, panicked_thread_is_worker);
	}
}

const char *
wait_outcome_text(enum wait_outcome outcome)
{
	return outcome == WAIT_OVERDUE ?
	    "nothing ended the wait within wait_timeout" :
	    "nothing is left that could end the wait";
}

void
wait_conclude(enum wait_outcome outcome, const char *what, struct m9e_report *r)
{
	wait_escape(outcome);
	if (outcome < WAIT_STUCK)
		return;
	r->kind = M9_DEADLOCK;
	r->fatal = true;
	r->verb = "waiting";
	m9e_sentence(r, "a thread waits for %s, and %s", what,
	    wait_outcome_text(outcome));
	m9e_raise(r);
}

bool
wait_or_report(uint64_t nanoseconds, const char *what, m9e_site site)
{
	const enum wait_outcome outcome = wait_block(nanoseconds);

	if (outcome >= WAIT_STUCK) {
		struct m9e_report r = { .site = site };

		wait_conclude(outcome, what, &r);
	}
	return outcome == WAIT_WOKEN;
}

void
m9e_sleep_prepare(const volatile void *channel, const char *wmesg)
{
	switch_point(M9E_AT_CALL, channel, M9E_CALLER);
	thread_enter();
	wait_prepare(WAIT_SLEEP, channel)->wmesg = wmesg;
	giant_leave();
}

bool
m9e_sleep_finish(uint64_t nanoseconds, m9e_site site)
{
	const char *wmesg = thread_enter()->wait.wmesg;
	char what[NAME_MAX_LENGTH + 32];
	bool woken;

	snprintf(what, sizeof(what), "a wakeup on \"%.*s\"", NAME_MAX_LENGTH,
	    wmesg != NULL ? wmesg : "");
	if ((woken = wait_or_report(nanoseconds, what, site)))
		poll_forget();
	else
		poll_slept(nanoseconds, site);
	giant_leave();
	return woken;
}

unsigned
m9e_wakeup(const volatile void *channel, unsigned count)
{
	unsigned woken;

	if (m9e_context.locks == 0)
		switch_point(M9E_AT_CALL, channel, M9E_CALLER);
	thread_enter();
	woken = wait_wake(WAIT_SLEEP, channel, count);
	giant_leave();
	switch_point(M9E_AT_CALL, channel, M9E_CALLER);
	return woken;
}

unsigned
m9e_sleepers(const volatile void *channel)
{
	unsigned count = 0;

	thread_enter();
	for (struct m9_thread *t = census_first_waiter(WAIT_SLEEP, channel);
	     t != NULL; t = census_next_waiter(t))
		count++;
	giant_leave();
	return count;
}
