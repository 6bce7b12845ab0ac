/* SYSINIT(9) and module(9). */
#include "release.h"

#include <sys/conf.h>
#include <sys/eventhandler.h>
#include <sys/kthread.h>
#include <sys/module.h>
#include <sys/sysctl.h>

static MALLOC_DEFINE(M_ECHO, "echo", "Echo buffers");

/* One letter for each SYSINIT, SYSUNINIT and event. */
static char events[32];
static void *table, *buffer;
static bool forgets_buffer;
static int quiesce_error;

static void
note(void *event)
{
	strlcat(events, event, sizeof(events));
}

static void
make_table(void *arg)
{
	events[0] = '\0';
	forgets_buffer = false;
	quiesce_error = EOPNOTSUPP;
	table = malloc(64, M_ECHO, M_NOWAIT);
}

static void
free_table(void *arg)
{
	free(table, M_ECHO);
}

SYSINIT(late, SI_SUB_PSEUDO, SI_ORDER_FIRST, note, "2");
SYSINIT(early, SI_SUB_DRIVERS, SI_ORDER_ANY, note, "1");
SYSINIT(table, SI_SUB_DRIVERS, SI_ORDER_FIRST, make_table, NULL);
SYSUNINIT(table, SI_SUB_DRIVERS, SI_ORDER_FIRST, free_table, NULL);
SYSUNINIT(early, SI_SUB_DRIVERS, SI_ORDER_ANY, note, "b");
SYSUNINIT(late, SI_SUB_PSEUDO, SI_ORDER_FIRST, note, "a");

static int
echo_event(module_t module, int event, void *arg)
{
	GIANT_REQUIRED;
	assert_string_equal(module_getname(module), "echo");
	switch (event) {
	case MOD_LOAD:
		note("L");
		buffer = malloc(100, M_ECHO, M_NOWAIT);
		return buffer == NULL ? ENOMEM : 0;
	case MOD_UNLOAD:
		note("U");
		if (!forgets_buffer)
			free(buffer, M_ECHO);
		return 0;
	default:
		return quiesce_error;
	}
}

DEV_MODULE(echo, echo_event, NULL);
MODULE_VERSION(echo, 1);
DEV_MODULE(inert, NULL, NULL);

static void
freebsd_sysinits_run_in_order_after_each_reset(void **state)
{
	assert_string_equal(events, "12");
	assert_int_equal(m9_set_defaults("fail_nth=1"), 0);
	m9_reset();
	assert_int_equal(m9_set_defaults("fail_nth=0"), 0);
	assert_string_equal(events, "12");
	assert_non_null(table);
	assert_int_equal(m9_check(), 0);
}

static void
freebsd_module_loads_and_unloads_repeatedly(void **state)
{
	for (int i = 0; i < 2; i++) {
		assert_int_equal(m9_module_load("echo"), 0);
		assert_int_equal(m9_module_load("echo"), EEXIST);
		assert_int_equal(in_use("M_ECHO"), 2);
		assert_int_equal(m9_module_unload("echo"), 0);
		assert_string_equal(events, "12LUab");
	}
	assert_int_equal(m9_module_unload("echo"), ENOENT);
	assert_int_equal(m9_module_load("absent"), ENOENT);
}

static void
freebsd_unload_warns_of_leaked_memory(void **state)
{
	m9_module_load("echo");
	forgets_buffer = true;
	assert_kernel_prints(M9_LEAK,
	    "Warning: memory type echo leaked memory on destroy (1 "
	    "allocations, 128 bytes leaked).",
	    m9_module_unload("echo"));
	assert_string_equal(m9_locate(m9_finding(0)->site).function, __func__);
}

static void
freebsd_failed_load_is_followed_by_unload(void **state)
{
	m9_fail_nth(1);
	assert_int_equal(m9_module_load("echo"), ENOMEM);
	assert_string_equal(events, "12LU");
	assert_contains(m9_console(), "module_register_init: MOD_LOAD (echo");
}

static void
freebsd_module_may_refuse_to_unload(void **state)
{
	m9_module_load("echo");
	m9_module_load("inert");
	quiesce_error = EBUSY;
	assert_int_equal(m9_module_unload("echo"), EBUSY);
	quiesce_error = 0;
	assert_int_equal(m9_module_unload("echo"), 0);
	assert_int_equal(m9_module_unload("inert"), EBUSY);
	assert_string_equal(events, "12LU");
}

static int echo_limit = 4;
static SYSCTL_NODE(_hw, OID_AUTO, echo, CTLFLAG_RD, NULL, "Echo");
SYSCTL_INT(_hw_echo, OID_AUTO, limit, CTLFLAG_RW, &echo_limit, 0, "Limit");
TUNABLE_INT("hw.echo.limit", &echo_limit);

static void
freebsd_tunables_keep_their_defaults(void **state)
{
	assert_false(TUNABLE_INT_FETCH("hw.echo.limit", &echo_limit));
	assert_int_equal(echo_limit, 4);
}

static void
on_lowmem(void *letter, int flags)
{
	assert_int_equal(flags, 2);
	note(letter);
}

static void
freebsd_event_handlers_run_by_priority(void **state)
{
	eventhandler_tag last =
	    EVENTHANDLER_REGISTER(vm_lowmem, on_lowmem, "z", 9);

	EVENTHANDLER_REGISTER(vm_lowmem, on_lowmem, "x", 1);
	EVENTHANDLER_REGISTER(vm_lowmem, on_lowmem, "y", 1);
	EVENTHANDLER_INVOKE(vm_lowmem, 2);
	EVENTHANDLER_DEREGISTER(vm_lowmem, last);
	EVENTHANDLER_INVOKE(vm_lowmem, 2);
	EVENTHANDLER_DEREGISTER(vm_lowmem, NULL);
	EVENTHANDLER_INVOKE(vm_lowmem, 2);
	assert_string_equal(events, "12xyzxy");
}

static void
freebsd_event_handler_is_deregistered_exactly_once(void **state)
{
	eventhandler_tag tag =
	    EVENTHANDLER_REGISTER(vm_lowmem, on_lowmem, "x", 0);

	EVENTHANDLER_DEREGISTER(vm_lowmem, tag);
	m9_assert_finding(
	    M9_INVALID_FREE, EVENTHANDLER_DEREGISTER(vm_lowmem, tag));
	EVENTHANDLER_REGISTER(vm_lowmem, on_lowmem, "x", 0);
	m9_assert_finding(M9_LEAK, m9_check());
	m9_reset();
	EVENTHANDLER_INVOKE(vm_lowmem, 2);
	assert_string_equal(events, "12");
}

static bool wants_daemon;

static void
daemon_main(void *arg)
{
	tsleep(malloc(8, M_CACHE, M_WAITOK), 0, "idle", 60 * hz);
}

static void
start_daemon(void *arg)
{
	if (wants_daemon)
		kproc_create(daemon_main, NULL, NULL, 0, 0, "echod");
}
SYSINIT(daemon, SI_SUB_KTHREAD_IDLE, SI_ORDER_ANY, start_daemon, NULL);

static void
freebsd_boot_includes_a_daemons_first_steps(void **state)
{
	wants_daemon = true;
	m9_reset();
	wants_daemon = false;
	assert_int_equal(in_use("M_CACHE"), 1);
	assert_int_equal(m9_check(), 0);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(freebsd_sysinits_run_in_order_after_each_reset),
		m9_unit_test(freebsd_module_loads_and_unloads_repeatedly),
		m9_unit_test(freebsd_unload_warns_of_leaked_memory),
		m9_unit_test(freebsd_failed_load_is_followed_by_unload),
		m9_unit_test(freebsd_module_may_refuse_to_unload),
		m9_unit_test(freebsd_tunables_keep_their_defaults),
		m9_unit_test(freebsd_event_handlers_run_by_priority),
		m9_unit_test(
		    freebsd_event_handler_is_deregistered_exactly_once),
		m9_unit_test(freebsd_boot_includes_a_daemons_first_steps),
	};

	return RUN_TESTS(tests);
}
