#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "engine/thread.h"
#include "harness/check.h"
#include "harness/sweep/jobs.h"
#include "harness/sweep/output.h"
#include "harness/sweep/points.h"
#include "harness/sweep/run.h"
#include "harness/sweep/send.h"
#include "host/checker.h"
#include "host/giant.h"
#include "host/library.h"
#include "host/process.h"
#include "host/signals.h"
#include "pressure/inject.h"
#include "report/remark.h"
#include "report/site.h"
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
static unsigned long ruled_before; /* the sweep began */
static uint64_t deadline;
static size_t findings_sent;
static struct {
	uint64_t first, last;
	bool happened;
	bool inherited; /* by a fresh test, from its group's setup */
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

/* What comes before a run's failure is the baseline's to report. */
static bool
has_news(void)
{
	return role == ROLE_BASELINE || failure.happened;
}

static void
send_findings(bool they_count)
{
	const struct finding *f;

	for (; (f = finding_at(findings_sent)) != NULL; findings_sent++) {
		if (f->standing == FINDING_EXPECTED ||
		    (in_aftermath && f->shown.panicked))
			continue;
		if (role != ROLE_REPLAY)
			send_finding(run, f, they_count);
		else if (f->standing != FINDING_SUPPRESSED)
			replay_failed = true;
	}
}

/* A failure may well keep a rule from acting, so only limits are news then. */
static void
pass_on_remark(enum remark_sort sort, const char *text)
{
	if (role == ROLE_BASELINE || (has_news() && sort == REMARK_LIMIT))
		send_remark(run, sort == REMARK_LIMIT, text);
}

static void
skip_findings(void)
{
	while (finding_at(findings_sent) != NULL)
		findings_sent++;
}

static void
overdue(const void *pc)
{
	run->died = true;
	send_overdue(run, pc);
	if (has_news())
		send_findings(true);
	_exit(HOST_CLEAN);
}

/* assert(3) ends here, and so does an assertion in m9_sweep_test(). */
static void
aborted(int signo)
{
	struct m9e_report r = {
		.kind = M9_PANIC, .fatal = true, .verb = "aborted"
	};

	if (role != ROLE_BASELINE && role != ROLE_INJECTING) {
		raise(signo);
		return;
	}
	if (!sweep_run_cut_short()) {
		m9e_sentence(&r, "an assertion failed, or abort() was called");
		r.site = site_of_caller(M9E_CALLER);
		if (symbol_is_glue(site_symbol(r.site))) {
			m9e_sentence(&r,
			    "cmocka failed the test, as it does for "
			    "an unmet mock or a failed fixture");
			r.site = NULL;
		}
		fflush(stdout);
		send_report(run, &r, STDOUT_FILENO, r.site == NULL);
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
	remark_listener = pass_on_remark;
	if (role == ROLE_TRUNK) {
		trunk.descriptors = host_descriptors();
		return;
	}
	if (role == ROLE_INJECTING) {
		failure.first = run->point->number;
		failure.last =
		    run->mode == SWEEP_ONCE ? failure.first : UINT64_MAX;
	}
	deadline = host_now() + settings.sweep_timeout;
	host_set_deadline(deadline, overdue);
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
	if (failure.patient_tries < PATIENT_TRIES)
		return false;
	if (role == ROLE_INJECTING)
		run->relented = true;
	return true;
}

static bool
decide(const struct m9_request *q, bool spared)
{
	requests++;
	if (role == ROLE_BASELINE) {
		board->requests = requests;
		board->spared += spared;
		board->swept_sysinit |= inject_in_sysinit;
		if (!spared && !points_add(q, requests, test))
			_exit(HOST_CLEAN);
	}
	if (role == ROLE_TRUNK)
		branch(q);
	if (spared || (role != ROLE_INJECTING && role != ROLE_REPLAY) ||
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
	if (role == ROLE_INJECTING)
		run->library_call = host_in_library(site_top(q->site)) ?
		    site_own(site_deepen(q->site)) :
		    NULL;
	failure.time = m9e_now();
	return true;
}

/* Memcheck prints for itself, and not to the run's own output. */
static void
count_checker_errors(void)
{
	struct m9e_report r = { .kind = M9_SANITIZER };

	if (checker_errors() <= board->checker_errors)
		return;
	if (role == ROLE_BASELINE)
		board->checker_errors = checker_errors();
	m9e_sentence(&r, "Memcheck reported an error, which it printed above");
	send_report(run, &r, -1, true);
}

static void
account(void)
{
	if (!has_news())
		return;
	send_findings(true);
	count_checker_errors();
	if (role == ROLE_BASELINE)
		board->ruled += injected_by_rules - ruled_before;
	ruled_before = injected_by_rules;
}

static _Noreturn void
finish(void)
{
	giant_enter();
	if (role == ROLE_TRUNK)
		trunk_end();
	account();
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
	ruled_before = injected_by_rules;
	skip_findings();
	site_want_stacks(STACKS_FOR_SWEEP, true);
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
	remark_listener = NULL;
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
sweep_run_assertion_failed(void)
{
	if (role == ROLE_INJECTING && failure.happened && !board->of_scenario) {
		run->cut_short = true;
		finish();
	}
}

/* It is sent at once, since UBSan may be about to end the process. */
void
sweep_run_sanitizer(const struct m9e_report *r, bool fatal)
{
	if (role == ROLE_REPLAY)
		finding_record(r, false);
	else if (sweep_run_is_forked() && has_news()) {
		run->sanitized = true;
		send_report(run, r, fatal ? STDOUT_FILENO : -1, false);
	}
}

void
sweep_run_pause(void)
{
	giant_enter();
	if (role == ROLE_TRUNK)
		jobs_finish();
	else if (sweep_run_is_forked()) {
		host_set_deadline(0, overdue);
		account();
	}
	giant_leave();
}

void
sweep_run_resume(bool in_copy)
{
	if (in_copy && (failure.inherited = failure.happened))
		failure.last = 0;
	if (role == ROLE_BASELINE || role == ROLE_INJECTING)
		host_set_deadline(deadline, overdue);
}

void
sweep_run_save(struct run_progress *p)
{
	*p = (struct run_progress){ requests, trunk.next, failure.last,
		replay_failed };
}

void
sweep_run_restore(const struct run_progress *p)
{
	requests = p->requests;
	trunk.next = p->next_branch;
	failure.last = p->last_to_fail;
	replay_failed = p->replay_failed;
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
	if (!has_news()) {
		findings_sent = 0;
		return;
	}
	if (role == ROLE_INJECTING)
		run->cut_short |= boundary == BOUNDARY_CUT_SHORT;
	if (boundary == BOUNDARY_RESET)
		check_before_reset();
	/* What a group's setup leaked is known only when the program ends. */
	if (role == ROLE_INJECTING && !failure.inherited)
		finish();
	giant_enter();
	send_findings(boundary != BOUNDARY_RESET);
	findings_sent = 0;
	failure.last = 0;
	failure.happened = failure.inherited;
	giant_leave();
}

void
sweep_run_dying(void)
{
	in_aftermath = sweep_run_cut_short();
	if (!sweep_run_is_forked())
		return;
	run->died = true;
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
