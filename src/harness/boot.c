/* The life of the simulated machine: boot, reset, fork and exit. */
#include <stdio.h>

#include "harness/check.h"
#include "harness/configure.h"
#include "harness/fault.h"
#include "harness/sweep/jobs.h"
#include "harness/sweep/run.h"
#include "harness/sweep/sweep.h"
#include "harness/traps.h"
#include "heap/heap.h"
#include "host/giant.h"
#include "host/process.h"
#include "host/signals.h"
#include "host/stack.h"
#include "pressure/inject.h"
#include "report/console.h"
#include "report/panic.h"
#include "report/trace.h"
#include "thread/clock.h"
#include "thread/lock.h"
#include "thread/work.h"

/* Before any constructor of the program, and after all its destructors. */
#define FIRST 101

static bool failed_between_tests; /* [G] */

static void
unwind(unsigned depth)
{
	thread_unwind(depth);
	inject_suspended = false;
	sweep_run_excusing();
	heap_keep_all();
}

static void
uncaught(struct finding *f)
{
	thread_uncaught(f);
	sweep_run_dying();
}

static void
forking(void)
{
	giant_enter();
	if (!sweep_is_forking())
		sweep_run_forking();
}

static void
forked(void)
{
	giant_forked();
	panic_forked();
	budget_forked();
	threads_forked();
	trace_abandon();
	if (!sweep_is_forking()) {
		/* What the parent holds is not the child's to free. */
		heap_keep_all();
		sweep_run_leave();
	}
	giant_leave();
}

/* glibc hands a constructor the arguments of main(). */
static __attribute__((constructor(FIRST))) void
boot(int argc, char *const *argv)
{
	(void)argc;
	host_boot(argv);
	thread_become_tester();
	panic_policy = (struct panic_policy){ unwind, uncaught };
	pthread_atfork(forking, giant_leave, forked);
	heap_boot();
	fault_boot();
	giant_enter();
	configure_boot(sweep_command_options());
	giant_leave();
	sweep_boot();
}

/* Off the test's own thread, cmocka exits without a word. */
static void
report_exit_on_thread(m9e_site caller)
{
	struct m9e_report r = { .kind = M9_PANIC, .verb = "exited" };

	m9e_sentence(&r,
	    "the program exited from a kernel thread or task, as it does if a "
	    "cmocka assertion fails there; KASSERT and m9_fail() do not");
	host_stack(caller, &r.site, 1);
	giant_enter();
	finding_record(&r, false);
	giant_leave();
}

static __attribute__((destructor(FIRST))) void
halt(void)
{
	const bool on_thread = m9e_thread_self() != NULL;
	bool failed = false;

	if (!sweep_run_is_over()) {
		if (on_thread)
			report_exit_on_thread(M9E_CALLER);
		check_all(
		    !on_thread && !sweep_run_cut_short(), "the program ended");
		if (sweep_run_is_baseline())
			configure_check_names();
		sweep_exiting();
		failed = sweep_run_exiting();
	}
	traps_arm(false);
	if (sweep_run_is_over() || sweep_run_is_forked())
		return;
	giant_enter();
	threads_end(false);
	heap_exit();
	trace_close();
	if (settings.stats) {
		fflush(stdout);
		fputs(m9_vmstat(), stderr);
	}
	failed |= failed_between_tests || findings_open() != 0;
	giant_leave();
	if (failed)
		host_exit(HOST_FINDINGS);
	configure_check_names();
}

void
m9e_at_boot(void (*fn)(void))
{
	inject_suspended = true;
	fn();
	inject_suspended = false;
	giant_enter();
	heap_booted();
	giant_leave();
}

static void
reset(void)
{
	giant_enter();
	thread_become_tester();
	threads_reset();
	work_cancel_all();
	locks_reset();
	clock_reset();
	inject_reset();
	heap_reset();
	panic_reset();
	findings_reset();
	console_reset();
	host_reclaim_faults();
	configure_reset();
	giant_leave();
	if (m9e_dialect.reset != NULL)
		m9e_dialect.reset();
}

void
m9_reset(void)
{
	giant_enter();
	panic_forget_catches(__builtin_frame_address(0));
	giant_leave();
	sweep_run_boundary(BOUNDARY_RESET);
	reset();
}

/* A group's setup, or a test without the glue, may have left something. */
static void
check_between_tests(void)
{
	if (check_all(!sweep_run_cut_short(),
		"the next test reset the simulator") == 0)
		return;
	giant_enter();
	failed_between_tests = true;
	giant_leave();
	sweep_run_boundary(BOUNDARY_COMPLETED);
}

void
m9_test_begin(const char *name)
{
	check_between_tests();
	m9_reset();
	sweep_run_test(name);
}

size_t
m9_test_end(int completed)
{
	size_t open;

	check_all(completed != 0, "the test ended");
	sweep_run_boundary(completed ? BOUNDARY_COMPLETED : BOUNDARY_CUT_SHORT);
	giant_enter();
	open = findings_open();
	if (settings.stats)
		fputs(m9_vmstat(), stderr);
	giant_leave();
	reset();
	sweep_run_test(NULL);
	return open;
}
