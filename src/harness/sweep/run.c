#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "engine/thread.h"
#include "harness/check.h"
#include "harness/sweep/jobs.h"
#include "harness/sweep/output.h"
#include "harness/sweep/send.h"
#include "harness/sweep/state.h"
#include "host/checker.h"
#include "host/giant.h"
#include "host/process.h"
#include "host/signals.h"
#include "host/threads.h"
#include "pressure/inject.h"
#include "report/remark.h"
#include "report/site.h"
#include "report/trace.h"
#include "thread/thread.h"

struct run_state this_run;

/* All [G]. */
static unsigned long ruled_before; /* the sweep began */
static uint64_t deadline;
static size_t findings_sent;
static bool leaks_hidden;
static bool in_aftermath; /* a panic follows a failed assertion */
static bool exit_checked, exit_status_known;

/* What comes before a run's failure is the baseline's to report. */
static bool
has_news(void)
{
	return this_run.role == ROLE_BASELINE || this_run.departed;
}

static void
send_findings(bool they_count)
{
	const struct finding *f;

	for (; (f = finding_at(findings_sent)) != NULL; findings_sent++) {
		if (f->standing == FINDING_EXPECTED ||
		    (in_aftermath && f->shown.panicked))
			continue;
		if (this_run.role != ROLE_REPLAY)
			send_finding(this_run.run, f, they_count);
		else if (f->standing != FINDING_SUPPRESSED)
			this_run.replay_failed = true;
	}
}

/* After a failure a rule may rightly go unused, so only limits are passed on.
 */
static void
pass_on_remark(enum remark_sort sort, const char *text)
{
	if (this_run.role == ROLE_BASELINE ||
	    (has_news() && sort == REMARK_LIMIT))
		send_remark(this_run.run, sort == REMARK_LIMIT, text);
}

static void
skip_findings(void)
{
	while (finding_at(findings_sent) != NULL)
		findings_sent++;
}

void
run_depart(void)
{
	if (this_run.departed)
		return;
	this_run.departed = true;
	skip_findings();
	if (this_run.role != ROLE_VARIANT)
		return;
	if (this_run.run->trial != NULL)
		text_copy(
		    this_run.run->trial->test, TEST_LENGTH + 1, this_run.test);
	/* Only what is printed from here on is of interest. */
	fflush(stdout);
	if (ftruncate(STDOUT_FILENO, 0) == -1)
		this_run.output = output_size();
}

static void
overdue(const void *pc)
{
	this_run.run->died = true;
	send_overdue(this_run.run, pc);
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

	if (this_run.role != ROLE_BASELINE && this_run.role != ROLE_VARIANT) {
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
		send_report(this_run.run, &r, STDOUT_FILENO, r.site == NULL);
	}
	sweep_run_dying();
}

bool
signal_has_default_action(int signo)
{
	struct sigaction action;

	sigaction(signo, NULL, &action);
	return action.sa_handler == SIG_DFL;
}

void
run_become(struct run *run)
{
	this_run.run = run;
	this_run.role = run == &board->baseline ? ROLE_BASELINE :
	    run == &board->trunk		? ROLE_TRUNK :
						  ROLE_VARIANT;
	findings_muted = this_run.role != ROLE_BASELINE;
	remark_listener = pass_on_remark;
	if (this_run.role == ROLE_TRUNK) {
		failures.descriptors = host_descriptors();
		/* Bind its calls now, or ld.so would do so in every branch. */
		host_set_deadline(0, overdue);
		return;
	}
	if (run->point != NULL) {
		failures.first = run->point->number;
		failures.last =
		    run->mode == SWEEP_ONCE ? failures.first : UINT64_MAX;
	}
	/* Its threads take turns, and so are faster on one processor. */
	if (run_is_search(run))
		host_threads_pin(host_processor(0));
	deadline = host_now() + settings.sweep_timeout;
	host_set_deadline(deadline, overdue);
}

/* Memcheck prints for itself, and not to the run's own output. */
static void
count_checker_errors(void)
{
	struct m9e_report r = { .kind = M9_SANITIZER };

	if (checker_errors() <= board->checker_errors)
		return;
	if (this_run.role == ROLE_BASELINE)
		board->checker_errors = checker_errors();
	m9e_sentence(&r, "Memcheck reported an error, which it printed above");
	send_report(this_run.run, &r, -1, true);
}

static void
account(void)
{
	if (!has_news())
		return;
	send_findings(true);
	count_checker_errors();
	if (this_run.role == ROLE_BASELINE)
		board->ruled += injected_by_rules - ruled_before;
	ruled_before = injected_by_rules;
}

static _Noreturn void
finish(void)
{
	giant_enter();
	if (this_run.role == ROLE_TRUNK)
		trunk_end();
	account();
	this_run.run->checked = !leaks_hidden;
	this_run.role = ROLE_OVER;
	attend(ATTEND_SWEEP, false);
	if (this_run.run == &board->baseline)
		board_trim();
	trace_close();
	giant_drop();
	host_exit(HOST_CLEAN);
}

bool
sweep_run_is_forked(void)
{
	return this_run.role == ROLE_BASELINE || this_run.role == ROLE_TRUNK ||
	    this_run.role == ROLE_VARIANT;
}

/* Whether this or the exit checks come first depends on how we were linked. */
static void
note_exit_status(int status, void *unused)
{
	(void)unused;
	if (!sweep_run_is_forked())
		return;
	this_run.run->status = status;
	exit_status_known = true;
	if (exit_checked)
		finish();
}

static void
start_counting(bool whole_stacks)
{
	failures.requests = 0;
	ruled_before = injected_by_rules;
	skip_findings();
	site_want_stacks(STACKS_FOR_SWEEP, whole_stacks);
	inject_sweep = failure_decide;
	attend(ATTEND_SWEEP, true);
}

void
sweep_run_begin(struct run *first)
{
	const struct sigaction on_abort = { .sa_handler = aborted,
		.sa_flags = (int)SA_RESETHAND };

	if (signal_has_default_action(SIGABRT))
		sigaction(SIGABRT, &on_abort, NULL);
	on_exit(note_exit_status, NULL);
	run_become(first);
	/* What a search finds is run again, for a report. */
	start_counting(!run_is_search(first) &&
	    !(first == &board->trunk && board->trunk_has_orders));
	if (settings.races)
		ordered_begin();
}

void
sweep_replay_begin(const struct replay *replay)
{
	giant_enter();
	this_run.role = ROLE_REPLAY;
	failures.first = replay->point;
	failures.last = replay->last;
	start_counting(true);
	if (replay->ordered)
		ordered_replay(&replay->order);
	giant_leave();
}

bool
sweep_run_is_active(void)
{
	return this_run.role != ROLE_NONE;
}

bool
sweep_run_is_over(void)
{
	return this_run.role == ROLE_OVER;
}

bool
sweep_run_is_baseline(void)
{
	return this_run.role == ROLE_BASELINE;
}

/* A branch could not wait for that child, and the program might reap ours. */
void
sweep_run_forking(void)
{
	if (this_run.role == ROLE_TRUNK)
		trunk_end();
}

void
sweep_run_leave(void)
{
	this_run.role = ROLE_NONE;
	findings_muted = false;
	remark_listener = NULL;
	ordered_end();
	attend(ATTEND_SWEEP, false);
}

void
sweep_run_test(const char *name)
{
	giant_enter();
	text_copy(
	    this_run.test, sizeof(this_run.test), name != NULL ? name : "");
	giant_leave();
}

bool
sweep_run_cut_short(void)
{
	if (this_run.role == ROLE_VARIANT && this_run.departed)
		this_run.run->cut_short |= output_has_failed_test();
	return sweep_run_is_forked() && this_run.run->cut_short;
}

void
sweep_run_assertion_failed(void)
{
	if (this_run.role == ROLE_VARIANT && this_run.departed &&
	    !board->of_scenario) {
		this_run.run->cut_short = true;
		finish();
	}
}

/* It is sent at once, since UBSan may be about to end the process. */
void
sweep_run_sanitizer(const struct m9e_report *r, bool fatal)
{
	if (this_run.role == ROLE_REPLAY)
		finding_record(r, false);
	else if (sweep_run_is_forked() && has_news()) {
		this_run.run->sanitized = true;
		send_report(this_run.run, r, fatal ? STDOUT_FILENO : -1, false);
	}
}

void
sweep_run_pause(void)
{
	giant_enter();
	if (this_run.role == ROLE_BASELINE)
		board->has_fresh_tests = true;
	if (this_run.role == ROLE_TRUNK)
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
	if (in_copy && (this_run.inherited = this_run.departed))
		failures.last = 0;
	if (this_run.role == ROLE_BASELINE || this_run.role == ROLE_VARIANT)
		host_set_deadline(deadline, overdue);
}

void
sweep_run_save(struct run_progress *p)
{
	*p = (struct run_progress){ .requests = failures.requests,
		.next_branch = failures.next_branch,
		.last_to_fail = failures.last,
		.replay_failed = this_run.replay_failed };
	giant_enter();
	sched_save(&p->sched);
	giant_leave();
}

void
sweep_run_restore(const struct run_progress *p)
{
	failures.requests = p->requests;
	failures.next_branch = p->next_branch;
	failures.last = p->last_to_fail;
	this_run.replay_failed = p->replay_failed;
	giant_enter();
	sched_restore(&p->sched);
	giant_leave();
}

void
sweep_run_excusing(void)
{
	leaks_hidden |= this_run.role == ROLE_VARIANT && this_run.departed &&
	    this_run.test[0] == '\0' && budget.used != 0 &&
	    output_has_next_test(0);
}

void
sweep_run_end(void)
{
	if (sweep_run_is_forked())
		finish();
	giant_enter();
	send_findings(true);
	failures.last = 0;
	ordered_check_replay();
	ordered_end();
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
		this_run.run->cut_short = true;
		finish();
	}
	if (!has_news()) {
		findings_sent = 0;
		return;
	}
	if (this_run.role == ROLE_VARIANT)
		this_run.run->cut_short |= boundary == BOUNDARY_CUT_SHORT;
	if (boundary == BOUNDARY_RESET)
		check_before_reset();
	/* What a group's setup leaked is known only when the program ends. */
	if (this_run.role == ROLE_VARIANT && !this_run.inherited)
		finish();
	giant_enter();
	send_findings(boundary != BOUNDARY_RESET);
	findings_sent = 0;
	failures.last = 0;
	this_run.departed = this_run.inherited;
	giant_leave();
}

void
sweep_run_thread_panicked(const struct finding *f)
{
	if (this_run.role == ROLE_VARIANT && this_run.run->trial != NULL &&
	    this_run.departed && f->standing == FINDING_OPEN)
		sweep_run_dying();
}

void
sweep_run_dying(void)
{
	in_aftermath = sweep_run_cut_short();
	if (!sweep_run_is_forked())
		return;
	this_run.run->died = true;
	finish();
}

bool
sweep_run_exiting(void)
{
	exit_checked = true;
	if (sweep_run_is_forked() && exit_status_known)
		finish();
	if (this_run.role == ROLE_REPLAY &&
	    (this_run.departed || failures.first == 0))
		sweep_run_end();
	if (this_run.role == ROLE_REPLAY && failures.requests < failures.first)
		host_stop(
		    "replay: point %ju was never reached; the program made "
		    "%ju request%s that may fail",
		    (uintmax_t)failures.first, (uintmax_t)failures.requests,
		    plural(failures.requests));
	return this_run.replay_failed;
}
