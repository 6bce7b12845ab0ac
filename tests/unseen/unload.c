/* What module.c leaves behind, and what is this file's own. */
#include "unseen/deferred.h"
#include "unseen/module.h"

static bool
    was_loaded; /* in this test; a second load runs every SYSINIT again */

static void
load(enum forgets what)
{
	forgets = what;
	load_error = 0;
	assert_int_equal(m9_module_load("xx"), 0);
	xx_open();
	m9_clock_advance(3 * M9_SEC);
}

static void
assert_left(enum forgets what, const char *words)
{
	load(what);
	NAMED(M9_LEAK, words, m9_module_unload("xx"));
	assert_contains(m9_finding(0)->message, "module \"xx\" was unloaded");
	if (what != FORGETS_THREAD)
		assert_findings(1);
}

static void
a_module_that_undoes_everything_is_silent(void **state)
{
	for (int i = 0; i < 3; i++) {
		load(FORGETS_NOTHING);
		assert_int_equal(m9_module_unload("xx"), 0);
		was_loaded = true;
	}
	was_loaded = false;
	assert_no_finding();
}

static void
an_armed_callout_is_named_and_never_fires(void **state)
{
	assert_left(FORGETS_TIMER, "a callout was still pending");
	xx_ticks = 0;
	m9_clock_advance(3 * M9_SEC);
	assert_int_equal(xx_ticks, 0);
}

static void
a_queued_task_is_named(void **state)
{
	assert_left(FORGETS_TASK, "was still pending");
}

/* What the thread sleeps on is left too, and is older. */
static void
a_running_thread_is_named(void **state)
{
	assert_left(FORGETS_THREAD, "had not been destroyed");
	named(m9_finding(findings_so_far() - 1),
	    "kernel thread \"daemon\" was still running");
}

static void
an_empty_zone_is_named(void **state)
{
	assert_left(FORGETS_ZONE, "\"fences\" had not been destroyed");
}

static void
a_lock_is_named(void **state)
{
	assert_left(FORGETS_LOCK, "had not been destroyed");
}

static void
a_device_node_is_named(void **state)
{
	assert_left(FORGETS_NODE, "a device ");
}

static void
a_failed_load_is_judged_too(void **state)
{
	load_error = ENXIO;
	forgets = FORGETS_NOTHING;
	assert_int_equal(m9_module_load("xx"), ENXIO);
	assert_no_finding();
	forgets = FORGETS_ZONE;
	NAMED(M9_LEAK, "module \"xx\" failed to load", m9_module_load("xx"));
}

static void
do_nothing(void *arg)
{
}

static timer own_timer;
static gate own_gate;

static void
make_own(void)
{
	timer_arm(&own_timer, do_nothing, NULL);
	gate_make(&own_gate);
}

static void
what_the_test_made_is_not_the_modules(void **state)
{
	load(FORGETS_NOTHING);
	make_own();
	assert_int_equal(m9_module_unload("xx"), 0);
	assert_no_finding();
	assert_true(callout_pending(&own_timer));
}

#ifdef M9_FREEBSD
/* A part of the kernel that is no module keeps what it makes at boot. */
static void
subsystem_init(void *arg)
{
	static gate g;

	gate_make(&g);
	if (!was_loaded)
		kalloc(32, M_WAITOK);
}

SYSINIT(subsystem, SI_SUB_DRIVERS, SI_ORDER_FIRST, subsystem_init, NULL);

static void
what_a_sysinit_allocated_is_named(void **state)
{
	assert_left(FORGETS_TABLE, "a block of 64 bytes was still allocated");
}

static void
a_sysinits_lock_is_named(void **state)
{
	assert_left(FORGETS_BOOT_LOCK, "had not been destroyed");
}
#endif

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(an_armed_callout_is_named_and_never_fires),
		m9_unit_test(a_queued_task_is_named),
		m9_unit_test(a_running_thread_is_named),
		m9_unit_test(an_empty_zone_is_named),
		m9_unit_test(a_lock_is_named),
		m9_unit_test(a_device_node_is_named),
		m9_unit_test(a_failed_load_is_judged_too),
		m9_unit_test(what_the_test_made_is_not_the_modules),
		m9_unit_test(a_module_that_undoes_everything_is_silent),
#ifdef M9_FREEBSD
		m9_unit_test(what_a_sysinit_allocated_is_named),
		m9_unit_test(a_sysinits_lock_is_named),
#endif
	};

	return RUN_TESTS(tests);
}
