#include <sys/wait.h>

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "cycle/probe.h"
#include "cycle/subject.h"
#include "engine/dialect.h"
#include "harness/fresh.h"
#include "harness/sweep/jobs.h"
#include "host/giant.h"
#include "host/process.h"
#include "host/signals.h"
#include "host/symbols.h"
#include "machine/device.h"
#include "pressure/inject.h"

struct words probe_refused;
uint64_t probes_made, probes_cost;

#define COST_OF_OVERDUE 100000000

static uint64_t
cost_of(const struct outcome *o)
{
	if (o->died &&
	    strcmp(course->fatal.report.sentence, OVERDUE_SENTENCE) == 0)
		return COST_OF_OVERDUE;
	return o->steps + 8 * o->reads + 400 * o->requests + o->bytes / 16;
}

static bool
count_request(const struct m9_request *q, bool spared)
{
	(void)q;
	course->outcome.requests += !spared;
	return false;
}

static void
die_of(const struct m9e_report *r)
{
	record_pack(&course->fatal, NULL, r);
	course->outcome.died = true;
}

static void
overdue(const void *pc)
{
	struct m9e_report r = {
		.kind = M9_DEADLOCK, .site = pc, .verb = "polling"
	};

	m9e_sentence(&r, OVERDUE_SENTENCE);
	die_of(&r);
	_exit(HOST_CLEAN);
}

/* A kernel thread's panic counts, even if the life went on without it. */
static void
note_findings(void)
{
	const struct finding *f;

	for (size_t i = 0; (f = finding_at(i)) != NULL; i++) {
		if (f->standing != FINDING_OPEN &&
		    f->standing != FINDING_SUPPRESSED)
			continue;
		if (f->shown.panicked && !course->outcome.died) {
			die_of(&f->report);
			course->fatal.standing = f->standing;
		} else if (f->standing == FINDING_OPEN &&
		    course->outcome.findings++ < OTHERS_MAX)
			record_pack(
			    &course->others[course->outcome.findings - 1], NULL,
			    &f->report);
	}
}

static _Noreturn void
be_child(struct life *l, pid_t parent)
{
	host_follow_parent(parent, SIGKILL);
	findings_muted = true;
	host_set_deadline(host_now() + settings.sweep_timeout, overdue);
	alarm((unsigned)(2 * settings.sweep_timeout / M9_SEC + 2));
	fresh_restart_daemons();
	inject_sweep = count_request;
	attend(ATTEND_SWEEP, true);
	(void)M9_TRY_(M9_TRY_STOP, M9_ANY_KIND, life_run(l));
	giant_enter();
	note_findings();
	course->outcome.wants = device_latest->wants;
	_exit(HOST_CLEAN);
}

static void
note_bad_end(int status)
{
	struct m9e_report r = { .kind = M9_FAULT };

	if (WIFSIGNALED(status))
		m9e_sentence(&r, "the run was ended by signal %d (%s)",
		    WTERMSIG(status), strsignal(WTERMSIG(status)));
	else
		m9e_sentence(&r, "the run was stopped with status %d",
		    WEXITSTATUS(status));
	die_of(&r);
}

struct outcome
probe(const struct m9e_driver *driver, const struct description *device,
    enum goal goal, unsigned focus)
{
	struct life l = { driver, device, goal };
	const pid_t parent = getpid();
	int status = 0;
	pid_t child;

	course_clear();
	course->focus = focus;
	course->every_comparison = goal == GOAL_MATCH;
	if ((child = sweep_fork()) == 0)
		be_child(&l, parent);
	while (waitpid(child, &status, 0) == -1 && errno == EINTR)
		continue;
	probes_made++;
	probes_cost += cost_of(&course->outcome);
	if (status != 0 && !course->outcome.died)
		note_bad_end(status);
	giant_enter();
	if (course->outcome.died)
		record_unpack(&course->fatal);
	for (size_t i = 0; i < course->outcome.findings && i < OTHERS_MAX; i++)
		record_unpack(&course->others[i]);
	/* Children then find the line table read already. */
	if (course->outcome.blocks != 0)
		(void)host_symbol(course_block_address(course_order[0] + 1));
	giant_leave();
	return course->outcome;
}

void
probe_demand_supply(void)
{
	const char *name = m9e_trap_name(course->fatal.report.address);

	if (course->outcome.died &&
	    course->fatal.report.kind == M9_UNIMPLEMENTED && name != NULL &&
	    m9e_has_library() && !words_have(&probe_refused, name))
		_exit(M9E_WANTS_SUPPLY);
}
