/* callout(9) and taskqueue(9). */
#include "release.h"

#include <sys/taskqueue.h>

struct softc {
	struct mtx mtx;
	struct callout callout;
	struct task task;
	struct timeout_task later;
	struct taskqueue *queue;
	int runs, pending;
	bool locked, on_queue;
};

static void
count_timeout(void *arg)
{
	struct softc *sc = arg;

	sc->locked = mtx_owned(&sc->mtx) || mtx_owned(&Giant);
	sc->runs++;
}

static void
count_task(void *arg, int pending)
{
	struct softc *sc = arg;

	sc->pending = pending;
	sc->on_queue = taskqueue_member(sc->queue, curthread);
	count_timeout(sc);
}

static struct softc *
attach(void)
{
	struct softc *sc = malloc(sizeof(*sc), M_DEVBUF, M_WAITOK | M_ZERO);

	mtx_init(&sc->mtx, "softc", NULL, MTX_DEF);
	callout_init_mtx(&sc->callout, &sc->mtx, 0);
	sc->queue = taskqueue_create(
	    "softc", M_WAITOK, taskqueue_thread_enqueue, &sc->queue);
	assert_int_equal(
	    taskqueue_start_threads(&sc->queue, 1, PWAIT, "softc"), 0);
	TASK_INIT(&sc->task, 0, count_task, sc);
	TIMEOUT_TASK_INIT(sc->queue, &sc->later, 0, count_task, sc);
	return sc;
}

static void
detach(struct softc *sc)
{
	taskqueue_free(sc->queue);
	mtx_destroy(&sc->mtx);
	free(sc, M_DEVBUF);
}

static void
freebsd_callout_fires_on_time_with_its_lock(void **state)
{
	struct softc *sc = attach();

	assert_int_equal(callout_reset(&sc->callout, 5, count_timeout, sc), 0);
	assert_int_equal(callout_schedule(&sc->callout, 10), 1);
	m9_clock_advance(TICKS(9));
	assert_true(callout_pending(&sc->callout));
	m9_clock_advance(TICKS(1));
	assert_int_equal(sc->runs, 1);
	assert_true(sc->locked);
	assert_false(callout_pending(&sc->callout));
	assert_true(callout_active(&sc->callout));
	detach(sc);
}

static void
freebsd_callout_holds_giant_unless_mpsafe(void **state)
{
	struct softc *sc = attach();

	for (int mpsafe = 0; mpsafe <= 1; mpsafe++) {
		callout_init(&sc->callout, mpsafe);
		callout_reset_sbt(
		    &sc->callout, SBT_1S, 0, count_timeout, sc, 0);
		m9_clock_advance(M9_SEC);
		assert_int_equal(sc->locked, !mpsafe);
	}
	assert_int_equal(sc->runs, 2);
	detach(sc);
}

static void
freebsd_callout_stop_needs_the_lock(void **state)
{
	struct softc *sc = attach();

	callout_reset(&sc->callout, 1, count_timeout, sc);
	mtx_lock(&sc->mtx);
	assert_int_equal(callout_stop(&sc->callout), 1);
	assert_int_equal(callout_stop(&sc->callout), BY_RELEASE(0, -1));
	mtx_unlock(&sc->mtx);
	assert_false(callout_active(&sc->callout));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "not owned", callout_stop(&sc->callout));
	detach(sc);
}

static void
freebsd_callout_waiting_for_its_lock_can_be_stopped(void **state)
{
	struct softc *sc = attach();

	mtx_lock(&sc->mtx);
	callout_reset(&sc->callout, 1, count_timeout, sc);
	m9_clock_advance(TICKS(1));
	assert_int_equal(callout_stop(&sc->callout), 1);
	mtx_unlock(&sc->mtx);
	callout_drain(&sc->callout);
	assert_int_equal(sc->runs, 0);
	detach(sc);
}

static void
allocate_and_wait(void *arg)
{
	free(malloc(8, M_TEMP, M_WAITOK), M_TEMP);
}

static void
freebsd_callout_may_not_sleep(void **state)
{
	static struct callout callout;

	callout_init(&callout, 1);
	callout_reset(&callout, 1, allocate_and_wait, NULL);
	m9_assert_finding(M9_BAD_CONTEXT, m9_clock_advance(TICKS(1)));
}

static void
freebsd_pending_callout_must_be_drained(void **state)
{
	struct softc *sc = attach();

	callout_reset(&sc->callout, hz, count_timeout, sc);
	assert_int_equal(callout_drain(&sc->callout), 1);
	detach(sc);
	assert_no_finding();
	sc = attach();
	callout_reset(&sc->callout, hz, count_timeout, sc);
	m9_assert_finding_with(
	    M9_USE_AFTER_FREE, "pending callout", detach(sc));
}

static void
freebsd_reset_disarms_a_static_callout(void **state)
{
	static struct callout callout;

	callout_init(&callout, 1);
	callout_reset(&callout, 1, allocate_and_wait, NULL);
	m9_reset();
	assert_false(callout_pending(&callout));
}

static void
freebsd_task_runs_once_for_many_requests(void **state)
{
	struct softc *sc = attach();

	for (int i = 0; i < 3; i++)
		taskqueue_enqueue(sc->queue, &sc->task);
	taskqueue_drain(sc->queue, &sc->task);
	assert_int_equal(sc->runs, 1);
	assert_int_equal(sc->pending, 3);
	assert_true(sc->on_queue);
	taskqueue_enqueue(taskqueue_swi_giant, &sc->task);
	taskqueue_drain_all(taskqueue_swi_giant);
	assert_true(sc->locked);
	assert_false(sc->on_queue);
	detach(sc);
}

static void
sleepy_task(void *arg, int pending)
{
	allocate_and_wait(arg);
}

static void
freebsd_task_may_sleep_only_on_a_thread(void **state)
{
	static struct task task = TASK_INITIALIZER(0, sleepy_task, NULL);

	taskqueue_enqueue(taskqueue_thread, &task);
	m9_settle();
	assert_no_finding();
	taskqueue_enqueue(taskqueue_swi, &task);
	m9_assert_finding(M9_BAD_CONTEXT, m9_settle());
}

static void
filter(void *arg)
{
	struct softc *sc = arg;

	taskqueue_enqueue(sc->queue, &sc->task);
}

static void
freebsd_filter_needs_a_fast_taskqueue(void **state)
{
	struct softc *sc = attach();

	m9_assert_finding(
	    M9_BAD_CONTEXT, m9_interrupt(M9_INTR_FAST, filter, sc));
	taskqueue_free(sc->queue);
	sc->queue = taskqueue_create_fast(
	    "fast", M_WAITOK, taskqueue_thread_enqueue, &sc->queue);
	taskqueue_start_threads(&sc->queue, 1, PWAIT, "fast");
	m9_interrupt(M9_INTR_FAST, filter, sc);
	m9_settle();
	assert_int_equal(sc->runs, 1);
	detach(sc);
}

static void
freebsd_pending_task_must_be_cancelled(void **state)
{
	struct softc *sc = attach();
	u_int count;

	taskqueue_enqueue(taskqueue_thread, &sc->task);
	assert_int_equal(
	    taskqueue_cancel(taskqueue_thread, &sc->task, &count), 0);
	assert_int_equal(count, 1);
	detach(sc);
	assert_no_finding();
	sc = attach();
	taskqueue_enqueue(taskqueue_thread, &sc->task);
	m9_assert_finding(
	    M9_LOCK_MISUSE, TASK_INIT(&sc->task, 0, count_task, sc));
	taskqueue_free(sc->queue);
	taskqueue_enqueue(taskqueue_thread, &sc->task);
	m9_assert_finding_with(
	    M9_USE_AFTER_FREE, "pending task", free(sc, M_DEVBUF));
}

static void
freebsd_timeout_task_waits_for_its_time(void **state)
{
	struct softc *sc = attach();

	assert_int_equal(
	    taskqueue_enqueue_timeout(sc->queue, &sc->later, 10), 0);
	assert_int_equal(
	    taskqueue_enqueue_timeout(sc->queue, &sc->later, -50), 1);
	m9_clock_advance(TICKS(9));
	assert_int_equal(sc->runs, 0);
	m9_clock_advance(TICKS(1));
	assert_int_equal(sc->runs, 1);
	taskqueue_enqueue_timeout(sc->queue, &sc->later, 10);
	taskqueue_cancel_timeout(sc->queue, &sc->later, NULL);
	taskqueue_drain_timeout(sc->queue, &sc->later);
	detach(sc);
	sc = attach();
	taskqueue_enqueue_timeout(sc->queue, &sc->later, 10);
	assert_kernel_panics(
	    M9_USE_AFTER_FREE, "Armed timeout tasks", detach(sc));
}

static void
freebsd_taskqueue_create_can_fail(void **state)
{
	m9_fail_nth(1);
	assert_null(taskqueue_create(
	    "softc", M_NOWAIT, taskqueue_thread_enqueue, NULL));
}

static void
count_under_mutex(void *arg)
{
	struct softc *sc = arg;

	mtx_lock(&sc->mtx);
	sc->runs++;
	mtx_unlock(&sc->mtx);
}

static void
note_runs(void *arg)
{
	struct softc *sc = arg;

	sc->pending = sc->runs;
}

static void
freebsd_async_drain_follows_a_running_callout(void **state)
{
	struct softc *sc = attach();

	callout_init(&sc->callout, 1);
	callout_reset(&sc->callout, 1, count_under_mutex, sc);
	mtx_lock(&sc->mtx);
	m9_clock_advance(TICKS(1));
	assert_int_equal(callout_async_drain(&sc->callout, note_runs), 0);
	mtx_unlock(&sc->mtx);
	m9_settle();
	assert_int_equal(sc->pending, 1);

	sc->pending = 0;
	callout_reset(&sc->callout, 1, count_under_mutex, sc);
	assert_int_equal(callout_async_drain(&sc->callout, note_runs), 1);
	m9_clock_advance(TICKS(1));
	assert_int_equal(sc->pending, 0);
	detach(sc);
}

static void
freebsd_timeout_task_takes_an_sbintime(void **state)
{
	struct softc *sc = attach();

	taskqueue_enqueue_timeout_sbt(sc->queue, &sc->later, SBT_1S, 0, 0);
	m9_clock_advance(M9_SEC - 1);
	taskqueue_quiesce(sc->queue);
	assert_int_equal(sc->runs, 0);
	m9_clock_advance(1);
	assert_int_equal(sc->runs, 1);
	detach(sc);
}

static void
freebsd_stopping_freed_work_is_a_use_after_free(void **state)
{
	struct softc *sc = attach();

	callout_drain(&sc->callout);
	taskqueue_cancel(taskqueue_thread, &sc->task, NULL);
	detach(sc);
	assert_no_finding();
	m9_assert_finding_with(
	    M9_USE_AFTER_FREE, "a callout", callout_stop(&sc->callout));
	m9_assert_finding_with(M9_USE_AFTER_FREE, "a task",
	    taskqueue_cancel(taskqueue_thread, &sc->task, NULL));
	m9_assert_finding_with(M9_USE_AFTER_FREE, "a task",
	    taskqueue_drain(taskqueue_thread, &sc->task));
}

static void
drain_the_task(void *arg, int pending)
{
	struct softc *sc = arg;

	taskqueue_drain(sc->queue, &sc->task);
}

static void
drain_the_queue(void *arg, int pending)
{
	taskqueue_drain_all(((struct softc *)arg)->queue);
}

static void
run_task(struct softc *sc, struct task *task, task_fn_t *fn)
{
	TASK_INIT(task, 0, fn, sc);
	taskqueue_enqueue(sc->queue, task);
	m9_settle();
}

static void
freebsd_task_may_drain_another_but_not_itself(void **state)
{
	struct softc *sc = attach();
	struct task other;

	run_task(sc, &other, drain_the_task);
	assert_no_finding();
	m9_assert_finding_with(M9_DEADLOCK, "a task waits for itself",
	    run_task(sc, &sc->task, drain_the_task));
	m9_assert_finding_with(M9_DEADLOCK, "a task waits for itself",
	    run_task(sc, &other, drain_the_queue));
	detach(sc);
}

static void
freebsd_callout_with_a_destroyed_lock_is_placed(void **state)
{
	struct softc *sc = attach();
	const struct m9_finding *f;
	int armed;

	ON_LINE(armed, callout_reset(&sc->callout, 1, count_timeout, sc));
	mtx_destroy(&sc->mtx);
	f = m9_assert_finding(M9_LOCK_MISUSE, m9_clock_advance(M9_SEC));
	assert_site(f->site, armed);
	m9_keep_all();
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(freebsd_callout_fires_on_time_with_its_lock),
		m9_unit_test(freebsd_callout_holds_giant_unless_mpsafe),
		m9_unit_test(freebsd_callout_stop_needs_the_lock),
		m9_unit_test(
		    freebsd_callout_waiting_for_its_lock_can_be_stopped),
		m9_unit_test(freebsd_callout_may_not_sleep),
		m9_unit_test(freebsd_pending_callout_must_be_drained),
		m9_unit_test(freebsd_reset_disarms_a_static_callout),
		m9_unit_test(freebsd_task_runs_once_for_many_requests),
		m9_unit_test(freebsd_task_may_sleep_only_on_a_thread),
		m9_unit_test(freebsd_filter_needs_a_fast_taskqueue),
		m9_unit_test(freebsd_pending_task_must_be_cancelled),
		m9_unit_test(freebsd_timeout_task_waits_for_its_time),
		m9_unit_test(freebsd_taskqueue_create_can_fail),
		m9_unit_test(freebsd_async_drain_follows_a_running_callout),
		m9_unit_test(freebsd_timeout_task_takes_an_sbintime),
		m9_unit_test(freebsd_stopping_freed_work_is_a_use_after_free),
		m9_unit_test(freebsd_task_may_drain_another_but_not_itself),
		m9_unit_test(freebsd_callout_with_a_destroyed_lock_is_placed),
	};

	return RUN_TESTS(tests);
}
