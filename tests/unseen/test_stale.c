/* Timers, tasks and sleepers whose memory goes from under them. */
#include "unseen/deferred.h"

struct softc {
	timer timer;
	task task;
	condvar condvar;
};

static gate the_gate;
static int calls;

static void
count(void *arg)
{
	calls++;
}

static TASK_FUNCTION(count_task)
{
	calls++;
}

static int armed_on;

static void
arm_on_stack(bool stop)
{
	timer t;

	ON_LINE(armed_on, timer_arm(&t, count, NULL));
	m9_clock_advance(M9_MSEC);
	if (stop)
		timer_stop(&t);
}

static void
a_timer_in_a_dead_frame_is_named(void **state)
{
	const struct m9_finding *f;

	arm_on_stack(true);
	assert_int_equal(m9_check(), 0);
	arm_on_stack(false);
	f = NAMED(
	    M9_USE_AFTER_FREE, "on the stack was still pending", m9_check());
	assert_int_equal(m9_locate(f->site).line, armed_on);
}

static void
queue_on_stack(void)
{
	task t;

	task_queue(&t, count_task, NULL);
}

static void
work_in_a_dead_frame_never_runs(void **state)
{
	calls = 0;
	arm_on_stack(false);
	NAMED(M9_USE_AFTER_FREE, "on the stack", m9_clock_advance(2 * M9_SEC));
	queue_on_stack();
	NAMED(M9_USE_AFTER_FREE, "on the stack", m9_settle());
	assert_int_equal(calls, 0);
}

static void
arm_and_end(void *arg)
{
	arm_on_stack(false);
}

static void
a_timer_on_an_ended_threads_stack_is_named(void **state)
{
	NAMED(M9_USE_AFTER_FREE, "on the stack",
	    (m9_thread_join(m9_thread_start(arm_and_end, NULL)), m9_check()));
}

static void
a_timer_in_a_live_frame_is_no_finding(void **state)
{
	timer t;

	calls = 0;
	timer_arm(&t, count, NULL);
	arm_on_stack(true);
	assert_int_equal(m9_check(), 0);
	m9_clock_advance(2 * M9_SEC);
	assert_int_equal(calls, 1);
}

static void
work_whose_argument_was_freed_is_named(void **state)
{
	static timer t;
	static task k;
	void *p = kalloc(32, M_WAITOK);

	calls = 0;
	timer_arm(&t, count, p);
	kfree(p);
	assert_ptr_equal(
	    NAMED(M9_USE_AFTER_FREE, "argument had been freed", m9_check())
		->address,
	    p);
	p = kalloc(32, M_WAITOK);
	task_queue(&k, count_task, p);
	kfree(p);
	NAMED(M9_USE_AFTER_FREE, "argument had been freed", m9_check());
	assert_int_equal(calls, 0);
}

static void
a_timer_that_is_merely_ticking_is_no_finding(void **state)
{
	static timer t;
	void *p = kalloc(32, M_WAITOK);

	m9_keep(p);
	timer_arm(&t, count, p);
	assert_int_equal(m9_check(), 0);
}

static TASK_FUNCTION(pass_gate)
{
	gate_shut(&the_gate);
	gate_open(&the_gate);
}

static void
freeing_a_task_whose_handler_is_blocked_is_named(void **state)
{
	gate_make(&the_gate);
	for (int fixed = 0; fixed <= 1; fixed++) {
		struct softc *sc = kalloc(sizeof(*sc), M_WAITOK | M_ZERO);

		gate_shut(&the_gate);
		task_queue(&sc->task, pass_gate, sc);
		m9_settle();
		if (!fixed)
			NAMED(M9_USE_AFTER_FREE, "running on another thread",
			    kfree(sc));
		gate_open(&the_gate);
		m9_settle();
		if (fixed)
			kfree(sc);
	}
	gate_destroy(&the_gate);
}

static int phase;

static void
await_phase(int wanted)
{
	while (__atomic_load_n(&phase, __ATOMIC_SEQ_CST) != wanted)
		continue;
}

static void
enter_phase(int next)
{
	__atomic_store_n(&phase, next, __ATOMIC_SEQ_CST);
}

static void
sign_off(void *arg)
{
	enter_phase(1);
}

static void
linger(void *arg)
{
	enter_phase(1);
	await_phase(2);
}

static void
pass_time(void *arg)
{
	m9_clock_advance(2 * M9_SEC);
}

static const struct m9_finding *
free_during(void (*handler)(void *))
{
	struct softc *sc = kalloc(sizeof(*sc), M_WAITOK | M_ZERO);
	const struct m9_finding *f;
	struct m9_thread *clock;

	enter_phase(0);
	timer_arm(&sc->timer, handler, sc);
	clock = m9_thread_start(pass_time, NULL);
	await_phase(1);
	f = M9_EXPECT(M9_USE_AFTER_FREE, kfree(sc));
	enter_phase(2);
	m9_thread_join(clock);
	return f;
}

static void
a_handler_that_goes_on_is_told_from_one_that_is_returning(void **state)
{
	named(free_during(linger), "running on another thread");
	for (int i = 0; i < 5; i++)
		assert_null(free_during(sign_off));
}

static TASK_FUNCTION(free_own)
{
	kfree(arg);
	calls++;
}

static void
a_handler_may_free_its_own(void **state)
{
	struct softc *sc = kalloc(sizeof(*sc), M_WAITOK | M_ZERO);

	calls = 0;
	task_queue(&sc->task, free_own, sc);
	m9_settle();
	assert_int_equal(calls, 1);
}

static void
await_condvar(void *arg)
{
	condvar_wait(&((struct softc *)arg)->condvar, &the_gate);
}

static struct softc *
softc_with_sleeper(void)
{
	struct softc *sc = kalloc(sizeof(*sc), M_WAITOK | M_ZERO);

	condvar_make(&sc->condvar);
	m9_thread_start(await_condvar, sc);
	m9_settle();
	return sc;
}

static void
freeing_a_condvar_with_a_sleeper_is_named(void **state)
{
	struct softc *sc;

	gate_make(&the_gate);
	sc = softc_with_sleeper();
	condvar_wake(&sc->condvar);
	m9_settle();
	condvar_destroy(&sc->condvar);
	kfree(sc);
	assert_no_finding();
	sc = softc_with_sleeper();
	NAMED(M9_ANY_KIND, "condition variable", kfree(sc));
}

static void
freeing_a_lock_undestroyed_is_named_where_the_kernel_minds(void **state)
{
	gate *g = kalloc(sizeof(*g), M_WAITOK);

	gate_make(g);
	gate_destroy(g);
	kfree(g);
	assert_no_finding();
	g = kalloc(sizeof(*g), M_WAITOK);
	gate_make(g);
#ifdef M9_OPENBSD
	kfree(g);
#else
	NAMED(M9_LOCK_MISUSE, "freed without being destroyed", kfree(g));
#endif
}

static void
a_leaked_queue_is_called_by_its_noun(void **state)
{
#if defined(M9_OPENBSD)
	taskq_destroy(taskq_create("kept", 1, IPL_NONE, 0));
	taskq_create("lost", 1, IPL_NONE, 0);
#elif defined(M9_NETBSD)
	workqueue_create(&queue, "kept", count_task, NULL, 0, IPL_NONE, 0);
	workqueue_destroy(queue);
	workqueue_create(&queue, "lost", count_task, NULL, 0, IPL_NONE, 0);
#else
	taskqueue_free(taskqueue_create("kept", M_WAITOK, NULL, NULL));
	taskqueue_create("lost", M_WAITOK, NULL, NULL);
#endif
	NAMED(M9_LEAK, "queue had not been ", m9_check());
	assert_findings(1);
}

#ifdef M9_FREEBSD
/* The callout has left the wheel, but its function will not be called. */
static void
a_callout_stopped_under_a_lock_that_stays_may_be_freed(void **state)
{
	struct softc *sc = kalloc(sizeof(*sc), M_WAITOK | M_ZERO);
	struct m9_thread *clock;

	calls = 0;
	gate_make(&the_gate);
	callout_init_mtx(&sc->timer, &the_gate, 0);
	gate_shut(&the_gate);
	callout_reset(&sc->timer, hz, count, sc);
	clock = m9_thread_start(pass_time, NULL);
	while (callout_pending(&sc->timer))
		continue;
	assert_int_equal(callout_stop(&sc->timer), 1);
	kfree(sc);
	gate_open(&the_gate);
	m9_thread_join(clock);
	assert_int_equal(calls, 0);
}
#endif

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(a_timer_in_a_dead_frame_is_named),
		m9_unit_test(work_in_a_dead_frame_never_runs),
		m9_unit_test(a_timer_on_an_ended_threads_stack_is_named),
		m9_unit_test(a_timer_in_a_live_frame_is_no_finding),
		m9_unit_test(work_whose_argument_was_freed_is_named),
		m9_unit_test(a_timer_that_is_merely_ticking_is_no_finding),
		m9_unit_test(freeing_a_task_whose_handler_is_blocked_is_named),
		m9_unit_test(
		    a_handler_that_goes_on_is_told_from_one_that_is_returning),
		m9_unit_test(a_handler_may_free_its_own),
		m9_unit_test(a_leaked_queue_is_called_by_its_noun),
		m9_unit_test(freeing_a_condvar_with_a_sleeper_is_named),
		m9_unit_test(
		    freeing_a_lock_undestroyed_is_named_where_the_kernel_minds),
#ifdef M9_FREEBSD
		m9_unit_test(
		    a_callout_stopped_under_a_lock_that_stays_may_be_freed),
#endif
	};

	return RUN_TESTS(tests);
}
