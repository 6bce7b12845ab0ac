/* The life of the simulated machine: boot, fork and exit. */
#include <stdio.h>

#include "harness/check.h"
#include "harness/configure.h"
#include "harness/fault.h"
#include "harness/reset.h"
#include "harness/restart.h"
#include "harness/sweep/jobs.h"
#include "harness/sweep/run.h"
#include "harness/linked.h"
#include "harness/unused.h"
#include "heap/heap.h"
#include "host/giant.h"
#include "host/process.h"
#include "pressure/inject.h"
#include "report/panic.h"
#include "report/site.h"
#include "report/trace.h"
#include "thread/thread.h"

/* Before any constructor of the program, and after all its destructors. */
#define FIRST 101

static unsigned
handler_depth(void)
{
	return m9e_context.depth;
}

static void
unwind(unsigned depth)
{
	thread_unwind(depth);
	inject_suspended = inject_in_sysinit = false;
	sweep_run_excusing();
	heap_keep_all();
}

static void
uncaught(struct finding *f)
{
	sweep_run_thread_panicked(f);
	thread_uncaught(f);
	sweep_run_dying();
	if (f->standing == FINDING_SUPPRESSED)
		host_stop(
		    "a suppressed %s has stopped the program, so the rest "
		    "of it was not run",
		    m9_kind_name(f->shown.kind));
}

static void
forking(void)
{
	giant_enter();
	if (!sweep_is_forking() && !fresh_is_forking())
		sweep_run_forking();
}

static void
forked(void)
{
	giant_forked();
	panic_forked();
	budget_forked();
	threads_forked(fresh_is_forking() ||
	    ((fresh_is_inside() || sweep_keeps_daemons) && sweep_is_forking()));
	sched_forked();
	if (!fresh_is_forking())
		trace_abandon();
	if (!sweep_is_forking() && !fresh_is_forking()) {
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
	restart_boot();
	thread_become_tester();
	panic_policy = (struct panic_policy){ handler_depth, unwind, uncaught };
	pthread_atfork(forking, giant_leave, forked);
	heap_boot();
	fault_boot();
	library_save();
	giant_enter();
	configure_boot(sweep_command_options());
	giant_leave();
	sweep_boot();
}

/* After a dialect's own constructors, and before the program's. */
static __attribute__((constructor(300))) void
boot_library(void)
{
	library_boot();
}

/* Off the test's own thread, cmocka exits without a word. */
static void
report_exit_on_thread(m9e_site caller)
{
	struct m9e_report r = { .kind = M9_PANIC, .verb = "exited" };

	m9e_sentence(&r,
	    "the program exited from a kernel thread or task, as it does if a "
	    "cmocka assertion fails there outside an m9_unit_test()");
	giant_enter();
	r.site = site_of_caller(caller);
	finding_record(&r, false);
	giant_leave();
}

static __attribute__((destructor(FIRST))) void
halt(void)
{
	const bool on_thread = m9e_thread_self() != NULL;
	bool failed = false;

	if (!sweep_run_is_over() && !fresh_is_over()) {
		if (on_thread)
			report_exit_on_thread(M9E_CALLER);
		check_all(
		    !on_thread && !sweep_run_cut_short(), "the program ended");
		if (sweep_run_is_baseline()) {
			fresh_exiting();
			unused_report_all();
		}
		sweep_exiting();
		failed = sweep_run_exiting();
	}
	traps_arm(false);
	if (sweep_run_is_over() || sweep_run_is_forked() || fresh_is_over())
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
	unused_report_suppressions();
	fresh_exiting();
	if (failed)
		host_exit(HOST_FINDINGS);
	unused_report_all();
}
