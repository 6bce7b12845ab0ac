#include <sys/wait.h>

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "harness/fresh.h"
#include "harness/restart.h"
#include "harness/sweep/run.h"
#include "harness/unused.h"
#include "heap/heap.h"
#include "host/giant.h"
#include "host/memory.h"
#include "host/process.h"
#include "report/remark.h"
#include "report/trace.h"
#include "thread/thread.h"

static struct fresh_outcome *outcome; /* shared with the copy */
static bool inside, forking, over, spoilt, option_obeyed;

bool
fresh_is_inside(void)
{
	return inside;
}

bool
fresh_is_forking(void)
{
	return forking;
}

bool
fresh_is_over(void)
{
	return over;
}

void
fresh_spoil(void)
{
	spoilt = true;
}

int
m9_fresh_wanted_(void)
{
	option_obeyed = true;
	return settings.fresh;
}

void
fresh_exiting(void)
{
	if (settings.fresh && !option_obeyed)
		remark(REMARK_PLAIN,
		    "the fresh option did nothing: it needs tests that are run "
		    "through <malloc9/cmocka.h>");
}

char *
m9_fresh_note_(void)
{
	if (outcome == NULL)
		outcome = host_map(sizeof(*outcome), true);
	return outcome->note;
}

void
fresh_restart_daemons(void)
{
	bool any;

	giant_enter();
	any = threads_restart_daemons();
	giant_leave();
	if (any)
		m9e_at_boot(m9_settle);
}

static void
call(int (*fn)(void *), void *arg)
{
	inside = true;
	m9_keep_all();
	outcome->result = fn(arg);
	if (!sweep_run_is_forked() || sweep_run_is_baseline())
		unused_report_own();
	sweep_run_pause();
	sweep_progress_save(&outcome->progress);
	giant_enter();
	trace_flush();
	giant_leave();
	outcome->returned = true;
}

static _Noreturn void
be_copy(pid_t parent, int (*fn)(void *), void *arg)
{
	host_follow_parent(parent, SIGKILL);
	sweep_run_resume(true);
	fresh_restart_daemons();
	call(fn, arg);
	over = true;
	host_exit(HOST_CLEAN);
}

static void
explain_end(const siginfo_t *end)
{
	outcome->result = -1;
	if (end->si_code == CLD_KILLED || end->si_code == CLD_DUMPED)
		snprintf(outcome->note, sizeof(outcome->note),
		    "malloc9: the test's process was ended by signal %d (%s)",
		    end->si_status, strsignal(end->si_status));
	else
		snprintf(outcome->note, sizeof(outcome->note),
		    "malloc9: the test's process exited with status %d",
		    end->si_status);
}

static void
call_in_copy(int (*fn)(void *), void *arg)
{
	const pid_t parent = getpid();
	siginfo_t end;
	int interrupt;
	pid_t copy;

	sweep_run_pause();
	giant_enter();
	trace_flush();
	giant_leave();
	fflush(NULL);
	forking = true;
	copy = fork();
	forking = false;
	if (copy == -1)
		host_stop("the host refused a process: %s", strerror(errno));
	if (copy == 0)
		be_copy(parent, fn, arg);
	interrupt = host_await(copy, &end);
	waitpid(copy, NULL, 0);
	if (interrupt != 0)
		host_obey(interrupt);
	/* A run of a sweep is over when the test that it failed is. */
	if (!outcome->returned && sweep_run_is_forked())
		host_end_like(&end);
	if (!outcome->returned)
		explain_end(&end);
	sweep_run_resume(false);
}

int
m9_fresh_(int (*fn)(void *), void *arg)
{
	m9_fresh_note_();
	if (inside)
		return fn(arg);
	if (spoilt)
		remark(REMARK_PLAIN,
		    "a fresh test starts with the variables that earlier tests "
		    "left in this process; run its group first, or set "
		    "fresh=1");
	*outcome = (struct fresh_outcome){ 0 };
	if (restart_recall(outcome))
		option_obeyed = true;
	else if (!sweep_run_is_forked() && host_is_debugged()) {
		restart_prepare();
		call(fn, arg);
		restart(outcome);
	} else
		call_in_copy(fn, arg);
	if (outcome->returned)
		sweep_progress_restore(&outcome->progress);
	return outcome->result;
}
