/* Going back to the state at boot: m9_reset(), and a test's two brackets. */
#include <stdio.h>

#include "harness/assertion.h"
#include "harness/check.h"
#include "harness/configure.h"
#include "harness/fresh.h"
#include "harness/linked.h"
#include "heap/module.h"
#include "harness/reset.h"
#include "harness/sweep/run.h"
#include "heap/heap.h"
#include "heap/type.h"
#include "host/giant.h"
#include "host/signals.h"
#include "machine/machine.h"
#include "pressure/inject.h"
#include "report/console.h"
#include "report/panic.h"
#include "report/remark.h"
#include "thread/clock.h"
#include "thread/lock.h"
#include "thread/stale.h"
#include "thread/work.h"

bool failed_between_tests;

/* How things stood when the kernel's start-up code had run.  All [G]. */
static struct {
	bool whole; /* it ran since the last reset, with no finding */
	uint64_t activity;
	size_t console;
} booted;

/* Any use of the kernel makes this grow. */
static uint64_t
activity(void)
{
	uint64_t sum = kernel_entries;

	for (size_t i = 0; i < type_count; i++)
		for (size_t j = 0; j < M9E_COUNT(types[i]->tallies); j++)
			sum += types[i]->tallies[j].allocated +
			    types[i]->tallies[j].freed;
	return sum;
}

void
m9e_at_boot(void (*fn)(void))
{
	giant_enter();
	threads_booting = inject_suspended = true;
	booted.whole = false;
	giant_leave();
	fn();
	giant_enter();
	threads_booting = inject_suspended = false;
	heap_booted();
	booted.whole = findings_open() == 0;
	booted.activity = activity();
	booted.console = console_length();
	giant_leave();
}

static bool
is_as_booted(void)
{
	bool untouched;

	giant_enter();
	untouched = booted.whole && booted.activity == activity();
	giant_leave();
	return untouched;
}

/* What is the test's to set, as against the kernel's state. */
static void
reset_harness(size_t console)
{
	giant_enter();
	thread_become_tester();
	threads_booting = false;
	inject_reset();
	types_forget_wishes();
	panic_reset();
	findings_reset();
	console_truncate(console);
	host_reclaim_faults();
	configure_reset();
	giant_leave();
}

static void
reset_engine(void)
{
	giant_enter();
	thread_become_tester();
	threads_reset();
	work_cancel_all();
	stale_reset();
	modules_forget();
	locks_reset();
	clock_reset();
	random_reset();
	heap_reset();
	machine_reset();
	sched_withdraw_offers();
	library_restore();
	booted.whole = false;
	reset_harness(0);
	giant_leave();
}

static void
reboot(void)
{
	if (m9e_dialect.reset != NULL)
		m9e_dialect.reset();
	library_boot();
}

void
m9_reset(void)
{
	giant_enter();
	panic_forget_catches(__builtin_frame_address(0));
	giant_leave();
	sweep_run_boundary(BOUNDARY_RESET);
	reset_engine();
	reboot();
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

static void
reboot_for_test(void)
{
	reset_engine();
	if (M9_TRY_(M9_TRY_STOP, M9_ANY_KIND, reboot()) != NULL)
		remark(REMARK_PLAIN,
		    "the kernel's start-up code ran again for this test, on "
		    "the variables that it left the last time; use "
		    "m9_fresh_test(), or fresh=1");
}

/* Start-up code runs once for each test, so an unused boot is kept. */
void
m9_test_begin(const char *name)
{
	giant_enter();
	panic_forget_catches(__builtin_frame_address(0));
	giant_leave();
	if (fresh_is_inside() || is_as_booted()) {
		sweep_run_boundary(BOUNDARY_KEPT);
		reset_harness(
		    fresh_is_inside() ? console_length() : booted.console);
	} else {
		check_between_tests();
		sweep_run_boundary(BOUNDARY_RESET);
		reboot_for_test();
	}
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
	if (assertion_has_failed() && open == 0)
		open = 1;
	if (settings.stats)
		fputs(m9_vmstat(), stderr);
	giant_leave();
	sweep_run_test(NULL);
	if (fresh_is_inside())
		return open;
	/* A sweep test runs in other processes, and leaves this one alone. */
	if (!sweep_ran_elsewhere())
		fresh_spoil();
	else if (is_as_booted()) {
		reset_harness(booted.console);
		return open;
	}
	reset_engine();
	/* If start-up code cannot run twice, only a later test will mind. */
	if (M9_EXPECT(M9_ANY_KIND, reboot()) != NULL)
		booted.whole = false;
	return open;
}
