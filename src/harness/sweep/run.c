#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "engine/thread.h"
#include "harness/check.h"
#include "harness/sweep/jobs.h"
#include "harness/sweep/output.h"
#include "harness/sweep/run.h"
#include "harness/sweep/stacks.h"
#include "host/giant.h"
#include "host/process.h"
#include "host/signals.h"
#include "pressure/inject.h"
#include "report/trace.h"
#include "thread/thread.h"

/*
 * Sleeping and trying again is a sound way to meet a shortage, so "from" mode
 * relents in the end for code that lets time pass between its tries.
 */
#define PATIENT_TRIES 1000

enum role {
	ROLE_NONE,
	ROLE_BASELINE,
	ROLE_TRUNK,
	ROLE_INJECTING,
	ROLE_REPLAY,
	ROLE_OVER
};

/* All [G]. */
static enum role role;
static struct run *run;
static char test[TEST_LENGTH + 1];
static uint64_t requests;
static size_t findings_sent;
static struct {
	uint64_t first, last;
	bool happened;
	uint64_t time;
	unsigned patient_tries;
	off_t output; /* how much has been searched for the next test */
} failure;
static struct {
	size_t next; /* run */
	uint64_t descriptors;
} trunk;
static bool replay_failed;
static bool leaks_hidden;
static bool in_aftermath; /* dying of what a failed test left behind */
static bool exit_checked, exit_status_known;

static void
list_point(const struct m9_request *q)
{
	struct point *p = &board->points[board->point_count];

	board->requests = requests;
	if (settings.sweep_unique && !stack_is_new(q->site))
		return;
	if ((board->too_many = board->point_count == POINTS_MAX))
		_exit(HOST_CLEAN);
	*p = (struct point){ .number = requests,
		.site = q->site,
		.size = q->size,
		.output = output_size() };
	text_copy(p->type, sizeof(p->type), q->type);
	text_copy(p->test, sizeof(p->test), test);
	board->point_count++;
}

static void
send_findings(bool they_count)
{
	const struct finding *f;
	struct record record;

	for (; (f = finding_at(findings_sent)) != NULL; findings_sent++) {
		if (f->standing == FINDING_EXPECTED ||
		    (in_aftermath && f->shown.panicked))
			continue;
		if (role == ROLE_REPLAY) {
			replay_failed = true;
			continue;
		}
		record_pack(&record, run, &f->report);
		record.open = they_count && f->standing == FINDING_OPEN;
		record_write(&record);
	}
}

static void
skip_findings(void)
{
	while (finding_at(findings_sent) != NULL)
		findings_sent++;
}

/* This may have interrupted anything, so it takes no lock. */
static void
overdue(const void *pc)
{
	struct m9e_report r = { .kind = M9_DEADLOCK, .verb = "running" };
	struct record record;

	m9e_sentence(&r, "the run did not end within sweep_timeout");
	host_stack(pc, &r.site, 1);
	record_pack(&record, run, &r);
	record.open = record.by_failure = true;
	record_write(&record);
	if (role == ROLE_BASELINE || failure.happened)
		send_findings(true);
	_exit(HOST_CLEAN);
}

/* assert(3) ends here, and so does an assertion in m9_sweep_test(). */
static void
aborted(int signo)
{
	struct m9e_report r = { .kind = M9_PANIC, .verb = "aborted" };
	struct record record;

	if (role != ROLE_BASELINE && role != ROLE_INJECTING) {
		raise(signo);
		return;
	}
	if (!sweep_run_cut_short()) {
		m9e_sentence(&r, "an assertion failed, or abort() was called");
		host_stack(M9E_CALLER, &r.site, 1);
		record_pack(&record, run, &r);
		record.open = true;
		fflush(stdout);
		output_excerpt(
		    STDOUT_FILENO, record.output, sizeof(record.output));
		record_write(&record);
	}
	sweep_run_dying();
}

static bool
has_default_action(int signo)
{
	struct sigaction action;

	sigaction(signo, NULL, &action);
	return action.sa_handler == SIG_DFL;
}

static void
become(struct run *new_run)
{
	run = new_run;
	role = run == &board->baseline ? ROLE_BASELINE :
	    run == &board->trunk       ? ROLE_TRUNK :
					 ROLE_INJECTING;
	findings_muted = role != ROLE_BASELINE;
	if (role == ROLE_TRUNK) {
		trunk.descriptors = host_descriptors();
		return;
	}
	if (role == ROLE_INJECTING) {
		failure.first = run->point->number;
		failure.last =
		    run->mode == SWEEP_ONCE ? failure.first : UINT64_MAX;
	}
	host_set_deadline(settings.sweep_timeout, overdue);
}

static _Noreturn void
trunk_end(void)
{
	jobs_finish();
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
 * A fork copies one thread, and shares the offset of every open file.  A
 * program that minds SIGCHLD would take the branches for its own children.
 */
static void
branch(const struct m9_request *q)
{
	const struct point *p = board->runs[trunk.next].point;
	bool safe;

	__atomic_add_fetch(&board->heartbeat, 1, __ATOMIC_RELAXED);
	if (p->number != requests)
		return;
	safe = p->site == q->site && !has_other_threads() &&
	    has_default_action(SIGCHLD) &&
	    host_descriptors() == trunk.descriptors;
	for (; board->runs[trunk.next].point == p; trunk.next++)
		if (safe && jobs_fork(&board->runs[trunk.next])) {
			become(&board->runs[trunk.next]);
			return;
		}
	if (trunk.next == board->run_count)
		trunk_end();
}

static bool
relents(void)
{
	if (role == ROLE_INJECTING && test[0] == '\0' &&
	    output_size() != failure.output) {
		if (output_has_next_test(failure.output)) {
			run->last = requests - 1;
			return true;
		}
		failure.output = output_size();
	}
	if (failure.time != m9e_now())
		failure.patient_tries++;
	return failure.patient_tries >= PATIENT_TRIES;
}

static bool
decide(const struct m9_request *q)
{
	requests++;
	if (role == ROLE_BASELINE)
		list_point(q);
	if (role == ROLE_TRUNK)
		branch(q);
	if ((role != ROLE_INJECTING && role != ROLE_REPLAY) ||
	    requests < failure.first || requests > failure.last)
		return false;
	if (!failure.happened) {
		failure.happened = true;
		skip_findings();
		if (role == ROLE_INJECTING) {
			run->failed = q->site;
			/* Only what is printed from here on is of interest. */
			fflush(stdout);
			if (ftruncate(STDOUT_FILENO, 0) == -1)
				failure.output = output_size();
		}
	} else if (relents()) {
		failure.last = 0;
		return false;
	}
	failure.time = m9e_now();
	return true;
}

static _Noreturn void
finish(void)
{
	giant_enter();
	if (role == ROLE_TRUNK)
		trunk_end();
	if (role == ROLE_BASELINE || failure.happened)
		send_findings(true);
	run->checked = !leaks_hidden;
	role = ROLE_OVER;
	attend(ATTEND_SWEEP, false);
	trace_close();
	giant_drop();
	host_exit(HOST_CLEAN);
}

bool
sweep_run_is_forked(void)
{
	return role == ROLE_BASELINE || role == ROLE_TRUNK ||
	    role == ROLE_INJECTING;
}

/* Whether this or the exit checks come first depends on how we were linked. */
static void
note_exit_status(int status, void *unused)
{
	(void)unused;
	if (!sweep_run_is_forked())
		return;
	run->status = status;
	exit_status_known = true;
	if (exit_checked)
		finish();
}

static void
start_counting(void)
{
	requests = 0;
	skip_findings();
	inject_sweep = decide;
	attend(ATTEND_SWEEP, true);
}

void
sweep_run_begin(struct run *first)
{
	const struct sigaction on_abort = { .sa_handler = aborted,
		.sa_flags = (int)SA_RESETHAND };

	if (has_default_action(SIGABRT))
		sigaction(SIGABRT, &on_abort, NULL);
	on_exit(note_exit_status, NULL);
	become(first);
	start_counting();
}

void
sweep_replay_begin(const struct replay *replay)
{
	giant_enter();
	role = ROLE_REPLAY;
	failure.first = replay->point;
	failure.last = replay->last;
	start_counting();
	giant_leave();
}

bool
sweep_run_is_active(void)
{
	return role != ROLE_NONE;
}

bool
sweep_run_is_over(void)
{
	return role == ROLE_OVER;
}

bool
sweep_run_is_baseline(void)
{
	return role == ROLE_BASELINE;
}

/* A branch could not wait for that child, and the program might reap ours. */
void
sweep_run_forking(void)
{
	if (role == ROLE_TRUNK)
		trunk_end();
}

void
sweep_run_leave(void)
{
	role = ROLE_NONE;
	findings_muted = false;
	attend(ATTEND_SWEEP, false);
}

void
sweep_run_test(const char *name)
{
	giant_enter();
	text_copy(test, sizeof(test), name != NULL ? name : "");
	giant_leave();
}

bool
sweep_run_cut_short(void)
{
	if (role == ROLE_INJECTING && failure.happened)
		run->cut_short |= output_has_failed_test();
	return sweep_run_is_forked() && run->cut_short;
}

void
sweep_run_excusing(void)
{
	leaks_hidden |= role == ROLE_INJECTING && failure.happened &&
	    test[0] == '\0' && budget.used != 0 && output_has_next_test(0);
}

void
sweep_run_end(void)
{
	if (sweep_run_is_forked())
		finish();
	giant_enter();
	send_findings(true);
	failure.last = 0;
	giant_leave();
}

/* Only some runs make this check, so what its tasks allocate is no point. */
static void
check_before_reset(void)
{
	giant_enter();
	attend(ATTEND_SWEEP, false);
	giant_leave();
	check_all(!sweep_run_cut_short(), "the simulator was reset");
	giant_enter();
	attend(ATTEND_SWEEP, true);
	giant_leave();
}

void
sweep_run_boundary(enum boundary boundary)
{
	/* A jump has left the scenario, and the rest is the caller's. */
	if (boundary == BOUNDARY_CUT_SHORT && sweep_run_is_forked() &&
	    board->of_scenario) {
		run->cut_short = true;
		finish();
	}
	if (role != ROLE_BASELINE && !failure.happened) {
		findings_sent = 0;
		return;
	}
	if (role == ROLE_INJECTING)
		run->cut_short = boundary == BOUNDARY_CUT_SHORT;
	if (boundary == BOUNDARY_RESET)
		check_before_reset();
	if (role == ROLE_INJECTING)
		finish();
	giant_enter();
	send_findings(boundary != BOUNDARY_RESET);
	findings_sent = 0;
	failure.last = 0;
	failure.happened = false;
	giant_leave();
}

void
sweep_run_dying(void)
{
	in_aftermath = sweep_run_cut_short();
	if (sweep_run_is_forked())
		finish();
}

bool
sweep_run_exiting(void)
{
	exit_checked = true;
	if (sweep_run_is_forked() && exit_status_known)
		finish();
	if (role == ROLE_REPLAY && failure.happened)
		sweep_run_end();
	if (role == ROLE_REPLAY && requests < failure.first)
		host_stop(
		    "replay: point %ju was never reached; the program made "
		    "%ju request%s that may fail",
		    (uintmax_t)failure.first, (uintmax_t)requests,
		    plural(requests));
	return replay_failed;
}
