/* What changed from one release to another, on a tree as of TREE_DATE. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/kernel.h>
#include <sys/pool.h>
#include <sys/proc.h>
#include <sys/refcnt.h>
#include <sys/rwlock.h>
#include <sys/task.h>
#include <sys/timeout.h>

#include <malloc9/cmocka.h>

#define TICK (10 * M9_MSEC)

static int channel;

/* With 0 ticks there is no timeout. */
static int
sleep_in_two_steps(int timo, int do_sleep)
{
#if TREE_DATE < 20230629
	struct sleep_state state;

	sleep_setup(&state, &channel, 0, "steps", timo);
	return sleep_finish(&state, do_sleep);
#elif TREE_DATE < 20230718
	struct sleep_state state;

	sleep_setup(&state, &channel, 0, "steps");
	return sleep_finish(&state, 0, timo, do_sleep);
#elif TREE_DATE < 20250603
	sleep_setup(&channel, 0, "steps");
	return sleep_finish(timo, do_sleep);
#else
	sleep_setup(&channel, 0, "steps");
	return sleep_finish(
	    timo != 0 ? (uint64_t)timo * TICK : INFSLP, do_sleep);
#endif
}

static void
wake_channel(void *unused)
{
	wakeup(&channel);
}

static void
note_time(void *when)
{
	*(uint64_t *)when = m9_clock_now();
}

static void
openbsd_tree_sleep_finish_counts_in_the_unit_of_its_tree(void **state)
{
	struct timeout to = TIMEOUT_INITIALIZER(wake_channel, NULL);

	assert_int_equal(sleep_in_two_steps(3, 0), 0);
	assert_int_equal(m9_clock_now(), 0);
	assert_int_equal(sleep_in_two_steps(3, 1), EWOULDBLOCK);
	assert_int_equal(m9_clock_now(), 3 * TICK);
	timeout_add(&to, 500);
	assert_int_equal(sleep_in_two_steps(0, 1), 0);
	assert_int_equal(m9_clock_now(), 503 * TICK);
}

static bool
console_has(const char *text)
{
	return __builtin_strstr(m9_console(), text) != NULL;
}

static void
openbsd_tree_sleep_rules_are_those_of_its_tree(void **state)
{
	struct rwlock rwl = RWLOCK_INITIALIZER("own");

	m9_assert_panics_with(
	    TREE_DATE < 20250603 ? "to_ticks >= 0" : "negative timo",
	    tsleep(&channel, 0, "negative", -1));
	m9_assert_finding(M9_BAD_FLAGS, tsleep_nsec(&channel, 0, "zero", 0));
	assert_true(console_has(
	    TREE_DATE < 20250603 ? "tsleep_nsec: " : "sleep_finish: "));
	rw_enter_write(&rwl);
#if TREE_DATE < 20230718
	assert_int_equal(rwsleep(&rwl, &rwl, PNORELOCK, "own", 1), EWOULDBLOCK);
#else
	m9_assert_panics_with("ident != rwl", rwsleep(&rwl, &rwl, 0, "own", 1));
	rw_exit(&rwl);
#endif
}

#if TREE_DATE < 20251006
static void
openbsd_tree_lbolt_is_woken_each_second(void **state)
{
	assert_int_equal(tsleep(&lbolt, 0, "lbolt", 30), EWOULDBLOCK);
	assert_int_equal(tsleep_nsec(&lbolt, 0, "lbolt", INFSLP), 0);
	assert_int_equal(m9_clock_now(), M9_SEC);
}
#endif

static void
signal_cond(void *cond)
{
	cond_signal(cond);
}

static void
openbsd_tree_cond_signal_ends_a_wait(void **state)
{
	struct cond cond;
	struct timeout to = TIMEOUT_INITIALIZER(signal_cond, &cond);

	cond_init(&cond);
	timeout_add(&to, 2);
	cond_wait(&cond, "cond");
	assert_int_equal(m9_clock_now(), 2 * TICK);
}

static void
openbsd_tree_refcnt_may_rise_from_zero_up_to_7_7(void **state)
{
	struct refcnt r = REFCNT_INITIALIZER();

	refcnt_take(&r);
#if TREE_DATE >= 20220316
	assert_true(refcnt_shared(&r));
#endif
	assert_false(refcnt_rele(&r));
#if TREE_DATE >= 20220316
	assert_false(refcnt_shared(&r));
#endif
	assert_true(refcnt_rele(&r));
#if OpenBSD <= 202504
	refcnt_take(&r);
	assert_true(refcnt_rele(&r));
#else
	m9_assert_panics_with("refs > 1", refcnt_take(&r));
#endif
}

static void
openbsd_tree_timeout_set_flags_finds_its_flags(void **state)
{
	struct timeout to;

#if TREE_DATE < 20221116
	timeout_set_flags(&to, wake_channel, NULL, TIMEOUT_PROC);
#else
	timeout_set_flags(&to, wake_channel, NULL, KCLOCK_NONE, TIMEOUT_PROC);
#endif
	assert_int_equal(to.to_flags, TIMEOUT_PROC | TIMEOUT_INITIALIZED);
	assert_int_equal(to.to_kclock, KCLOCK_NONE);
}

static void
openbsd_tree_timeouts_run_on_the_uptime_clock(void **state)
{
	const struct timespec due = { .tv_sec = 2 };
	uint64_t when = 0;
	struct timeout to;

#if TREE_DATE < 20221116
	timeout_set_kclock(&to, note_time, &when, KCLOCK_UPTIME, 0);
#else
	timeout_set_flags(&to, note_time, &when, KCLOCK_UPTIME, 0);
#endif
	m9_clock_advance(M9_SEC);
#if TREE_DATE < 20230109
	timeout_at_ts(&to, &due);
#else
	timeout_abs_ts(&to, &due);
#endif
	m9_clock_advance(2 * M9_SEC);
	assert_int_equal(when, 2 * M9_SEC);
#if TREE_DATE < 20221110
	to = (struct timeout)TIMEOUT_INITIALIZER_KCLOCK(
	    note_time, &when, KCLOCK_UPTIME, 0);
	timeout_in_nsec(&to, M9_SEC);
	m9_clock_advance(2 * M9_SEC);
	assert_int_equal(when, 4 * M9_SEC);
#endif
}

/* How long after now the timeout that notes in *when runs. */
static uint64_t
delay_until(const uint64_t *when)
{
	const uint64_t start = m9_clock_now();

	m9_clock_advance(10 * M9_SEC);
	return *when - start;
}

static void
openbsd_tree_timeout_delays_have_the_types_of_their_tree(void **state)
{
	uint64_t when = 0;
	struct timeout to = TIMEOUT_INITIALIZER(note_time, &when);

	timeout_add_msec(&to, 20);
	assert_int_equal(delay_until(&when), 2 * TICK);
	timeout_add_usec(&to, 30000);
	assert_int_equal(delay_until(&when), 3 * TICK);
	timeout_add_nsec(&to, 40000000);
	assert_int_equal(delay_until(&when), 4 * TICK);
#if TREE_DATE < 20250524
	timeout_add_tv(&to, &(struct timeval){ 1, 50000 });
	assert_int_equal(delay_until(&when), 105 * TICK);
#endif
#if TREE_DATE < 20240806
	timeout_add_nsec(&to, -1);
	assert_int_equal(delay_until(&when), TICK);
	m9_assert_panics_with("to_ticks >= 0", timeout_add_usec(&to, -10000));
#else
	timeout_add_nsec(&to, 5 * M9_SEC);
	assert_int_equal(delay_until(&when), 5 * M9_SEC);
#endif
#if OpenBSD <= 202504
	timeout_add_sec(&to, -1);
	m9_clock_advance(10 * M9_SEC);
	assert_true(timeout_del(&to));
#else
	m9_assert_panics_with("secs >= 0", timeout_add_sec(&to, -1));
#endif
}

static void
doze(void *unused)
{
	tsleep(&channel, 0, "doze", 5);
}

static void
openbsd_tree_del_barrier_waits_after_a_removal_only_if_its_tree_does(
    void **state)
{
#ifdef RWLOCK_WAIT
	const uint64_t wait = 0;
#else
	const uint64_t wait = 5 * TICK;
#endif
	struct task task = TASK_INITIALIZER(doze, NULL);
	struct timeout to;
	uint64_t start;

	task_add(systq, &task);
	m9_settle();
	task_add(systq, &task);
	taskq_del_barrier(systq, &task);
	assert_int_equal(m9_clock_now(), wait);
	taskq_del_barrier(systq, &task);
	assert_int_equal(m9_clock_now(), 5 * TICK);

	timeout_set_proc(&to, doze, NULL);
	timeout_add(&to, 1);
	m9_clock_advance(TICK);
	start = m9_clock_now();
	timeout_add(&to, 100);
	assert_true(timeout_del_barrier(&to));
	assert_int_equal(m9_clock_now() - start, wait);
	assert_false(timeout_del_barrier(&to));
	assert_int_equal(m9_clock_now() - start, 5 * TICK);
}

static void
openbsd_tree_rwlock_panics_in_the_words_of_its_tree(void **state)
{
#ifdef RWLOCK_WAIT
	const char *op = "rw_enter: unknown op 0x7";
	const char *downgrade = "rw_enter: words downgrade of non-write lock";
	const char *again = "rw_enter: words locking against myself";
#else
	const char *op = "rw_enter unexpected op 0x7";
	const char *downgrade = "downgrade when lock not held";
	const char *again = "enter write deadlock";
#endif
	struct rwlock rwl;

	rw_init(&rwl, "words");
	m9_assert_panics_with(op, rw_enter(&rwl, RW_OPMASK));
	m9_assert_panics_with(downgrade, rw_enter(&rwl, RW_DOWNGRADE));
	rw_enter_write(&rwl);
	m9_assert_panics_with(again, rw_enter_write(&rwl));
	rw_exit(&rwl);
}

static void
openbsd_tree_rwlock_owner_asks_the_simulator(void **state)
{
	struct rwlock rwl = RWLOCK_INITIALIZER("owner");

	rw_enter_write(&rwl);
	assert_ptr_equal(RWLOCK_OWNER(&rwl), curproc);
	rw_enter(&rwl, RW_DOWNGRADE);
	assert_non_null(RWLOCK_OWNER(&rwl));
	assert_ptr_not_equal(RWLOCK_OWNER(&rwl), curproc);
	rw_exit(&rwl);
	assert_null(RWLOCK_OWNER(&rwl));
}

#if TREE_DATE < 20250518
static void
doze_with_lock(void *rwl)
{
	rw_enter_write(rwl);
	doze(NULL);
	rw_exit(rwl);
}

static void
openbsd_tree_sleepfail_waits_and_then_fails(void **state)
{
	struct rwlock rwl = RWLOCK_INITIALIZER("sleepfail");
	struct m9_thread *holder = m9_thread_start(doze_with_lock, &rwl);

	m9_settle();
	assert_int_equal(
	    rw_enter(&rwl, RW_READ | RW_SLEEPFAIL | RW_NOSLEEP), EBUSY);
	assert_int_equal(rw_enter(&rwl, RW_READ | RW_SLEEPFAIL), EAGAIN);
	assert_int_equal(m9_clock_now(), 5 * TICK);
	assert_null(m9_thread_join(holder));
	assert_int_equal(rw_status(&rwl), 0);
	assert_int_equal(rw_enter(&rwl, RW_WRITE | RW_SLEEPFAIL), 0);
	rw_exit_write(&rwl);
}
#endif

static void
openbsd_tree_pool_keeps_its_hard_limit(void **state)
{
	struct pool pool;
	void *item;

	pool_init(&pool, 32, 0, IPL_NONE, 0, "limited", NULL);
#if TREE_DATE < 20250522
	assert_int_equal(pool_sethardlimit(&pool, 1, "full", 60), 0);
#else
	assert_int_equal(pool_sethardlimit(&pool, 1), 0);
#endif
	item = pool_get(&pool, PR_WAITOK);
	assert_null(pool_get(&pool, PR_NOWAIT));
	pool_put(&pool, item);
	pool_destroy(&pool);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(
		    openbsd_tree_sleep_finish_counts_in_the_unit_of_its_tree),
		m9_unit_test(openbsd_tree_sleep_rules_are_those_of_its_tree),
#if TREE_DATE < 20251006
		m9_unit_test(openbsd_tree_lbolt_is_woken_each_second),
#endif
		m9_unit_test(openbsd_tree_cond_signal_ends_a_wait),
		m9_unit_test(openbsd_tree_refcnt_may_rise_from_zero_up_to_7_7),
		m9_unit_test(openbsd_tree_timeout_set_flags_finds_its_flags),
		m9_unit_test(openbsd_tree_timeouts_run_on_the_uptime_clock),
		m9_unit_test(
		    openbsd_tree_timeout_delays_have_the_types_of_their_tree),
		m9_unit_test(
		    openbsd_tree_del_barrier_waits_after_a_removal_only_if_its_tree_does),
		m9_unit_test(
		    openbsd_tree_rwlock_panics_in_the_words_of_its_tree),
		m9_unit_test(openbsd_tree_rwlock_owner_asks_the_simulator),
#if TREE_DATE < 20250518
		m9_unit_test(openbsd_tree_sleepfail_waits_and_then_fails),
#endif
		m9_unit_test(openbsd_tree_pool_keeps_its_hard_limit),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
