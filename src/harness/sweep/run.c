#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "engine/thread.h"
#include "harness/check.h"
#include "harness/sweep/jobs.h"
#include "harness/sweep/run.h"
#include "host/giant.h"
#include "host/memory.h"
#include "host/process.h"
#include "host/signals.h"
#include "pressure/inject.h"
#include "report/site.h"
#include "report/trace.h"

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
static void *stacks_seen; /* a tsearch(3) tree */
static bool replay_failed;
static bool exit_checked, exit_status_known;

static off_t
output_size(void)
{
	return lseek(STDOUT_FILENO, 0, SEEK_END);
}

static int
compare_sites(const void *a, const void *b)
{
	return ((uintptr_t)a > (uintptr_t)b) - ((uintptr_t)a < (uintptr_t)b);
}

static bool
stack_is_new(m9e_site site)
{
	const m9e_site stack = site_deepen(site, HOST_STACK_MAX);

	if (tfind(stack, &stacks_seen, compare_sites) != NULL)
		return false;
	if (tsearch(stack, &stacks_seen, compare_sites) == NULL)
		host_refused(sizeof(stack));
	return true;
}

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
		if (f->standing == FINDING_EXPECTED)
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
	_exit(HOST_CLEAN);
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

/* A fork copies one thread, and shares the offset of every open file. */
static void
branch(const struct m9_request *q)
{
	const struct point *p = board->runs[trunk.next].point;
	bool safe;

	__atomic_add_fetch(&board->heartbeat, 1, __ATOMIC_RELAXED);
	if (p->number != requests)
		return;
	safe = p->site == q->site && host_threads() == 1 &&
	    host_descriptors() == trunk.descriptors;
	for (; board->runs[trunk.next].point == p; trunk.next++)
		if (safe && jobs_fork(&board->runs[trunk.next])) {
			become(&board->runs[trunk.next]);
			return;
		}
	if (trunk.next == board->run_count)
		trunk_end();
}

/* Has cmocka or GoogleTest printed this since the point? */
static bool
printed(const char *mark, off_t from)
{
	struct m9e_text output = { 0 };
	const char *found, *next_test;
	bool seen;

	fflush(stdout);
	output_read(STDOUT_FILENO, from, &output);
	found = strstr(text_string(&output), mark);
	next_test = strstr(text_string(&output), MARK_RUN);
	seen = found != NULL && (next_test == NULL || found <= next_test);
	text_free(&output);
	return seen;
}

static bool
relents(void)
{
	if (role == ROLE_INJECTING && test[0] == '\0' &&
	    output_size() != failure.output) {
		if (printed(MARK_RUN, failure.output)) {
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
		run->cut_short |= printed(MARK_FAILED, 0);
	return sweep_run_is_forked() && run->cut_short;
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

void
sweep_run_boundary(enum boundary boundary)
{
	if (role != ROLE_BASELINE && !failure.happened) {
		findings_sent = 0;
		return;
	}
	if (role == ROLE_INJECTING)
		run->cut_short = boundary == BOUNDARY_CUT_SHORT;
	if (boundary == BOUNDARY_RESET)
		check_all(!sweep_run_cut_short(), "the simulator was reset");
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
