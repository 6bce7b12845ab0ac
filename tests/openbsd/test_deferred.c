/* Timeouts and tasks. */
#include "checks.h"

struct softc {
	struct timeout to;
	struct task task;
	int runs;
};

static struct rwlock rwl = RWLOCK_INITIALIZER("softc");

static struct softc *
attach(void)
{
	struct softc *sc = kalloc(sizeof(*sc), M_WAITOK | M_ZERO);

	timeout_set(&sc->to, count, &sc->runs);
	task_set(&sc->task, count, &sc->runs);
	return sc;
}

static void
assert_fires_after(struct softc *sc, uint64_t nanoseconds)
{
	m9_clock_advance(nanoseconds - 1);
	assert_true(timeout_pending(&sc->to));
	assert_false(timeout_triggered(&sc->to));
	m9_clock_advance(1);
	assert_false(timeout_pending(&sc->to));
	assert_true(timeout_triggered(&sc->to));
}

static void
openbsd_timeout_fires_when_due(void **state)
{
	struct softc *sc = attach();

	timeout_add(&sc->to, 3);
	assert_fires_after(sc, 30 * M9_MSEC);
	timeout_add(&sc->to, 0);
	assert_fires_after(sc, 10 * M9_MSEC);
	timeout_add_sec(&sc->to, 2);
	assert_fires_after(sc, 2 * M9_SEC);
	timeout_add_msec(&sc->to, 5);
	assert_fires_after(sc, 5 * M9_MSEC);
	timeout_add_usec(&sc->to, 5);
	assert_fires_after(sc, 5 * M9_USEC);
	timeout_add_nsec(&sc->to, 5);
	assert_fires_after(sc, 5);
	timeout_set_flags(&sc->to, count, &sc->runs, KCLOCK_UPTIME, 0);
	timeout_abs_ts(&sc->to, &(struct timespec){ 9, 0 });
	assert_fires_after(sc, 9 * M9_SEC - m9_clock_now());
	assert_int_equal(sc->runs, 7);
	kfree(sc);
}

static void
openbsd_add_and_del_say_what_they_changed(void **state)
{
	struct softc *sc = attach();

	assert_int_equal(timeout_add(&sc->to, 1), 1);
	assert_int_equal(timeout_add_msec(&sc->to, UINT64_MAX), 0);
	assert_int_equal(task_add(systq, &sc->task), 1);
	assert_int_equal(task_add(systq, &sc->task), 0);
	assert_int_equal(task_del(systq, &sc->task), 1);
	assert_int_equal(task_del(systq, &sc->task), 0);
	m9_clock_advance(M9_SEC);
	assert_int_equal(timeout_del(&sc->to), 1);
	assert_int_equal(timeout_del(&sc->to), 0);
	assert_int_equal(sc->runs, 0);
	kfree(sc);
}

static void
openbsd_only_a_proc_timeout_may_sleep(void **state)
{
	struct timeout to;

	timeout_set_proc(&to, allocate_waiting, NULL);
	timeout_add(&to, 1);
	m9_clock_advance(M9_SEC);
	assert_int_equal(m9_type_stats("temp")->requests, 1);
	timeout_set(&to, allocate_waiting, NULL);
	timeout_add(&to, 1);
	assert_kernel_prints(M9_BAD_CONTEXT, "assertwaitok: want 0 have 1",
	    m9_clock_advance(M9_SEC));
}

static void
openbsd_freeing_pending_work_is_a_use_after_free(void **state)
{
	struct softc *sc = attach();

	timeout_add(&sc->to, 1);
	m9_assert_finding_with(M9_USE_AFTER_FREE, "pending timeout", kfree(sc));
	sc = attach();
	task_add(systq, &sc->task);
	m9_assert_finding_with(M9_USE_AFTER_FREE, "pending task", kfree(sc));
}

static void
openbsd_adding_freed_work_is_a_use_after_free(void **state)
{
	struct softc *sc = attach();

	kfree(sc);
	m9_assert_finding(M9_USE_AFTER_FREE, timeout_add(&sc->to, 1));
	m9_assert_finding(M9_USE_AFTER_FREE, task_add(systq, &sc->task));
}

static void
openbsd_work_must_be_set_before_it_is_added(void **state)
{
	struct softc *zeroed = kalloc(sizeof(*zeroed), M_WAITOK | M_ZERO);
	struct softc *junk = kalloc(sizeof(*junk), M_WAITOK);

	assert_int_equal(timeout_del(&zeroed->to), 0);
	assert_kernel_misses(M9_LOCK_MISUSE, timeout_del(&junk->to));
	assert_kernel_misses(M9_LOCK_MISUSE, task_add(systq, &zeroed->task));
	assert_kernel_misses(M9_LOCK_MISUSE, task_add(systq, &junk->task));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "TIMEOUT_INITIALIZED", timeout_add(&zeroed->to, 1));
}

static void
openbsd_pending_work_must_not_be_set_again(void **state)
{
	struct softc *sc = attach();

	timeout_add(&sc->to, 1);
	task_add(systq, &sc->task);
	assert_kernel_misses(M9_LOCK_MISUSE, timeout_set(&sc->to, count, NULL));
	assert_kernel_misses(M9_LOCK_MISUSE, task_set(&sc->task, count, NULL));
	kfree(sc);
}

static void
openbsd_timeout_checks_its_arguments(void **state)
{
	struct timeout to = TIMEOUT_INITIALIZER(count, NULL);

	assert_kernel_panics(M9_PANIC, "to_ticks >= 0", timeout_add(&to, -1));
	assert_kernel_panics(M9_BAD_FLAGS, "KCLOCK_UPTIME",
	    timeout_abs_ts(&to, &(struct timespec){ 1, 0 }));
	assert_kernel_panics(M9_BAD_FLAGS, "KCLOCK_MAX",
	    timeout_set_flags(&to, count, NULL, KCLOCK_MAX, 0));
	assert_kernel_panics(M9_BAD_FLAGS, "!ISSET(flags",
	    timeout_set_flags(&to, count, NULL, KCLOCK_NONE, 0x40));
	assert_kernel_panics(M9_BAD_FLAGS, "to_flags, TIMEOUT_PROC",
	    timeout_set_flags(&to, count, NULL, KCLOCK_NONE, TIMEOUT_MPSAFE));
}

static void
openbsd_reset_cancels_static_work(void **state)
{
	static int runs;
	static struct timeout to = TIMEOUT_INITIALIZER(count, &runs);
	static struct task task = TASK_INITIALIZER(count, &runs);

	timeout_add(&to, 1);
	task_add(systq, &task);
	m9_reset();
	assert_int_equal(timeout_add(&to, 1) + task_add(systq, &task), 2);
	m9_clock_advance(M9_SEC);
	assert_int_equal(runs, 2);
}

static void
count_slowly(void *counter)
{
	tsleep_nsec(&nowake, PWAIT, "slow", M9_SEC);
	count(counter);
}

static void
openbsd_barriers_wait_for_running_work(void **state)
{
	int runs = 0;
	struct timeout to = TIMEOUT_INITIALIZER_FLAGS(
	    count_slowly, &runs, KCLOCK_NONE, TIMEOUT_PROC);
	struct task task = TASK_INITIALIZER(count_slowly, &runs);

	timeout_add(&to, 1);
	m9_clock_advance(20 * M9_MSEC);
	assert_int_equal(timeout_del_barrier(&to), 0);
	assert_int_equal(runs, 1);
	task_add(systqmp, &task);
	m9_settle();
	taskq_del_barrier(systqmp, &task);
	assert_int_equal(runs, 2);
}

static void
requeue(void *arg)
{
	struct softc *sc = arg;

	sc->runs++;
	taskq_barrier(systq);
	task_add(systq, &sc->task);
}

static void
openbsd_barrier_passes_a_task_that_queues_itself(void **state)
{
	struct softc *sc = attach();

	task_set(&sc->task, requeue, sc);
	task_add(systq, &sc->task);
	taskq_barrier(systq);
	assert_int_equal(sc->runs, 1);
	assert_true(task_del(systq, &sc->task));
	kfree(sc);
}

static void
take_lock(void *unused)
{
	rw_enter_write(&rwl);
	rw_exit_write(&rwl);
}

static void
openbsd_barrier_under_the_works_lock_is_a_reversal(void **state)
{
	struct timeout to = TIMEOUT_INITIALIZER_FLAGS(
	    take_lock, NULL, KCLOCK_NONE, TIMEOUT_PROC);
	struct task task = TASK_INITIALIZER(take_lock, NULL);

	timeout_add(&to, 1);
	task_add(systq, &task);
	m9_clock_advance(M9_SEC);
	rw_enter_write(&rwl);
	taskq_barrier(systqmp);
	assert_kernel_prints(M9_LOCK_ORDER, "systq", taskq_barrier(systq));
	assert_kernel_prints(M9_LOCK_ORDER, "timeout", timeout_barrier(&to));
	rw_exit_write(&rwl);
}

static void
openbsd_timeout_barrier_is_refused_under_a_mutex(void **state)
{
	struct mutex mtx = MUTEX_INITIALIZER(IPL_NET);
	struct timeout to = TIMEOUT_INITIALIZER(count, NULL);

	mtx_enter(&mtx);
	assert_kernel_misses(M9_BAD_CONTEXT, timeout_barrier(&to));
	mtx_leave(&mtx);
}

static void
note_kernel_lock(void *held)
{
	*(int *)held = _kernel_lock_held();
}

static void
openbsd_only_systq_holds_the_kernel_lock(void **state)
{
	int held = -1;
	struct task task = TASK_INITIALIZER(note_kernel_lock, &held);

	task_add(systq, &task);
	m9_settle();
	assert_int_equal(held, 1);
	task_add(systqmp, &task);
	m9_settle();
	assert_int_equal(held, 0);
}

static void
openbsd_task_is_deleted_from_its_own_queue(void **state)
{
	struct task task = TASK_INITIALIZER(count, NULL);

	task_add(systq, &task);
	assert_kernel_misses(M9_LOCK_MISUSE, task_del(systqmp, &task));
}

static void
openbsd_taskq_destroy_runs_what_is_left(void **state)
{
	struct taskq *tq = taskq_create("own", 1, IPL_NET, TASKQ_MPSAFE);
	struct softc *sc = attach();

	task_add(tq, &sc->task);
	taskq_destroy(tq);
	assert_int_equal(sc->runs, 1);
	m9_assert_finding_with(
	    M9_USE_AFTER_FREE, "task queue", task_add(tq, &sc->task));
	kfree(sc);
}

static void
openbsd_taskq_not_destroyed_is_a_leak(void **state)
{
	int line;

	ON_LINE(line, taskq_create("own", 1, IPL_NET, 0));
	assert_site(m9_assert_finding(M9_LEAK, m9_check())->allocated, line);
}

static void
openbsd_deleting_freed_work_is_a_use_after_free(void **state)
{
	struct softc *sc = attach();

	timeout_del(&sc->to);
	task_del(systq, &sc->task);
	kfree(sc);
	assert_no_finding();
	m9_assert_finding(M9_USE_AFTER_FREE, timeout_del(&sc->to));
	m9_assert_finding(M9_USE_AFTER_FREE, task_del(systq, &sc->task));
}

static void
openbsd_freed_refcnt_is_a_use_after_free(void **state)
{
	struct refcnt *r = kalloc(sizeof(*r), M_WAITOK);

	refcnt_init(r);
	assert_true(refcnt_rele(r));
	kfree(r);
	assert_no_finding();
	m9_assert_finding(M9_USE_AFTER_FREE, refcnt_take(r));
	m9_assert_finding(M9_USE_AFTER_FREE, refcnt_rele(r));
}

static void
openbsd_conversions_stop_at_infslp(void **state)
{
	static const uint64_t constant = SEC_TO_NSEC(2);
	uint64_t large = UINT64_MAX / 999;

	assert_int_equal(constant, 2000000000);
	assert_int_equal(USEC_TO_NSEC(large++), INFSLP);
	assert_int_equal(large, UINT64_MAX / 999 + 1);
	assert_int_equal(MSEC_TO_NSEC(large), INFSLP);
	assert_int_equal(WRITE_ONCE(large, 3), 3);
}

static void
openbsd_rate_of_zero_allows_nothing_and_counts_on(void **state)
{
	struct timeval last = { 0 };
	int events = 5;

	assert_int_equal(ppsratecheck(&last, &events, 0), 0);
	assert_int_equal(events, 6);
}

static void
openbsd_timeout_that_has_run_among_thousands_is_idle(void **state)
{
	static struct softc *all[10000];

	for (size_t i = 0; i < nitems(all); i++)
		timeout_add(&(all[i] = attach())->to, i % 2 == 0 ? 1 : 100);
	m9_clock_advance(10 * M9_MSEC);
	assert_int_equal(timeout_del(&all[0]->to), 0);
	assert_int_equal(timeout_add(&all[2]->to, 1), 1);
	kfree(all[4]);
	assert_no_finding();
	m9_assert_finding(M9_USE_AFTER_FREE, kfree(all[5]));
	m9_clock_advance(M9_SEC);
	for (size_t i = 6; i < nitems(all); i++)
		assert_int_equal(all[i]->runs, 1);
	assert_int_equal(all[2]->runs, 2);
	m9_reset();
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(openbsd_timeout_fires_when_due),
		m9_unit_test(openbsd_add_and_del_say_what_they_changed),
		m9_unit_test(openbsd_only_a_proc_timeout_may_sleep),
		m9_unit_test(openbsd_freeing_pending_work_is_a_use_after_free),
		m9_unit_test(openbsd_adding_freed_work_is_a_use_after_free),
		m9_unit_test(openbsd_work_must_be_set_before_it_is_added),
		m9_unit_test(openbsd_pending_work_must_not_be_set_again),
		m9_unit_test(openbsd_timeout_checks_its_arguments),
		m9_unit_test(openbsd_reset_cancels_static_work),
		m9_unit_test(openbsd_barriers_wait_for_running_work),
		m9_unit_test(openbsd_barrier_passes_a_task_that_queues_itself),
		m9_unit_test(
		    openbsd_barrier_under_the_works_lock_is_a_reversal),
		m9_unit_test(openbsd_timeout_barrier_is_refused_under_a_mutex),
		m9_unit_test(openbsd_only_systq_holds_the_kernel_lock),
		m9_unit_test(openbsd_task_is_deleted_from_its_own_queue),
		m9_unit_test(openbsd_taskq_destroy_runs_what_is_left),
		m9_unit_test(openbsd_taskq_not_destroyed_is_a_leak),
		m9_unit_test(openbsd_deleting_freed_work_is_a_use_after_free),
		m9_unit_test(openbsd_freed_refcnt_is_a_use_after_free),
		m9_unit_test(openbsd_conversions_stop_at_infslp),
		m9_unit_test(openbsd_rate_of_zero_allows_nothing_and_counts_on),
		m9_unit_test(
		    openbsd_timeout_that_has_run_among_thousands_is_idle),
	};

	return RUN_TESTS(tests);
}
