/* Which requests a run fails, and where the trunk forks its branches. */
#include <signal.h>
#include <unistd.h>

#include "engine/dialect.h"
#include "harness/sweep/jobs.h"
#include "harness/sweep/output.h"
#include "harness/sweep/points.h"
#include "harness/sweep/state.h"
#include "host/library.h"
#include "host/process.h"
#include "pressure/inject.h"
#include "report/site.h"
#include "thread/thread.h"

/*
 * Sleeping and trying again is a sound way to meet a shortage, so "from" mode
 * relents in the end for code that lets time pass between its tries.
 */
#define PATIENT_TRIES 1000

/* The trunk splits if the baseline took less than this for each run. */
#define SHORT_RUN (50 * M9_USEC)

struct failures failures;

/* All [G]. */
static bool has_failed;
static uint64_t failed_at; /* on the virtual clock */
static unsigned patient_tries;

void
trunk_end(void)
{
	jobs_finish();
	jobs_join();
	_exit(HOST_CLEAN);
}

/* A fork would lose the handle of a thread that has yet to be joined. */
static bool
has_other_threads(void)
{
	const struct m9_thread *t;

	LIST_FOREACH(t, &threads, link)
		if (t->started && !t->worker)
			return true;
	return host_threads() != 1;
}

/*
 * When runs are short, one process cannot fork them fast enough.  Each trunk
 * repeats the baseline's work, and a fresh test's copy reports to only one.
 */
static void
split_if_it_pays(void)
{
	static bool is_decided;

	if (!is_decided && !board->has_fresh_tests &&
	    board->baseline_time < board->run_count * SHORT_RUN)
		jobs_split();
	is_decided = true;
}

/*
 * A fork copies one thread, and shares the offset of every open file.  A
 * program that minds SIGCHLD would take the branches for its own children.
 */
static void
branch(const struct m9_request *q)
{
	const struct point *p = board->runs[failures.next_branch].point;
	bool safe;

	__atomic_add_fetch(&board->heartbeat, 1, __ATOMIC_RELAXED);
	if (p->number != failures.requests)
		return;
	safe = p->site == q->site && !has_other_threads() &&
	    signal_has_default_action(SIGCHLD) &&
	    host_descriptors() == failures.descriptors;
	if (safe)
		split_if_it_pays();
	for (; board->runs[failures.next_branch].point == p;
	     failures.next_branch++) {
		struct run *run = &board->runs[failures.next_branch];

		if (safe && jobs_branch(run)) {
			run_become(run);
			return;
		}
	}
	if (failures.next_branch == board->run_count)
		trunk_end();
}

static bool
relents(void)
{
	if (this_run.role == ROLE_VARIANT && this_run.test[0] == '\0' &&
	    output_size() != this_run.output) {
		if (output_has_next_test(this_run.output)) {
			this_run.run->last = failures.requests - 1;
			return true;
		}
		this_run.output = output_size();
	}
	if (failed_at != m9e_now())
		patient_tries++;
	if (patient_tries < PATIENT_TRIES)
		return false;
	if (this_run.role == ROLE_VARIANT)
		this_run.run->relented = true;
	return true;
}

/* The nearest call into the tree's code, which may have called the driver. */
static const void *
library_call_around(m9e_site site)
{
	const void *frames[HOST_STACK_MAX];
	const size_t count =
	    m9e_has_library() ? site_frames(site_deepen(site), frames) : 0;

	for (size_t i = 1; i < count; i++)
		if (host_in_library(frames[i - 1]) &&
		    !host_in_library(frames[i]))
			return frames[i];
	return NULL;
}

bool
failure_decide(const struct m9_request *q, bool spared)
{
	failures.requests++;
	if (this_run.role == ROLE_BASELINE) {
		board->requests = failures.requests;
		board->spared += spared;
		board->swept_sysinit |= inject_in_sysinit;
		if (!spared && !points_add(q, failures.requests, this_run.test))
			_exit(HOST_CLEAN);
	}
	if (this_run.role == ROLE_TRUNK && !board->trunk_has_orders)
		branch(q);
	if (spared ||
	    (this_run.role != ROLE_VARIANT && this_run.role != ROLE_REPLAY) ||
	    failures.requests < failures.first ||
	    failures.requests > failures.last)
		return false;
	if (!has_failed) {
		has_failed = true;
		run_depart();
		if (this_run.role == ROLE_VARIANT)
			this_run.run->failed = q->site;
	} else if (relents()) {
		failures.last = 0;
		return false;
	}
	if (this_run.role == ROLE_VARIANT)
		this_run.run->library_call = library_call_around(q->site);
	failed_at = m9e_now();
	return true;
}
