/* sleep(9), condvar(9) and kernel threads. */
#include "release.h"

#include <sys/condvar.h>
#include <sys/kthread.h>
#include <sys/proc.h>
#include <sys/sx.h>

static struct mtx mtx;
MTX_SYSINIT(mtx, &mtx, "softc", MTX_DEF);

static struct cv cv;
static int woken;

static void
freebsd_sleep_times_out_on_the_virtual_clock(void **state)
{
	assert_int_equal(tsleep(&woken, PZERO, "nap", 2 * hz), EWOULDBLOCK);
	assert_int_equal(m9_clock_now(), 2 * M9_SEC);
	pause("nap", 5);
	assert_int_equal(ticks, 2 * hz + 5);
	assert_int_equal(time_uptime, 3);
	tsleep_sbt(&woken, 0, "nap", 4 * SBT_1S, 0, C_ABSOLUTE);
	assert_int_equal(sbinuptime() / SBT_1MS, 4000);
}

static void
freebsd_msleep_retakes_its_lock_unless_pdrop(void **state)
{
	mtx_lock(&mtx);
	msleep(&woken, &mtx, PCATCH, "nap", 1);
	assert_true(mtx_owned(&mtx));
	mtx_sleep(&woken, &mtx, PDROP, "nap", 1);
	assert_false(mtx_owned(&mtx));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "not owned", msleep(&woken, &mtx, 0, "nap", 1));
}

static void
freebsd_sleep_is_forbidden_under_another_mutex(void **state)
{
	static struct sx sx;

	sx_init(&sx, "config");
	sx_xlock(&sx);
	pause("nap", 1);
	sx_sleep(&woken, &sx, 0, "nap", 1);
	sx_xunlock(&sx);
	assert_no_finding();
	mtx_lock(&mtx);
	assert_kernel_prints(
	    M9_BAD_CONTEXT, "non-sleepable locks held", pause("nap", 1));
	mtx_unlock(&mtx);
}

static void
nap(void *arg)
{
	tsleep(&woken, 0, "nap", 1);
}

static void
freebsd_sleep_is_forbidden_in_an_interrupt(void **state)
{
	assert_kernel_panics(M9_BAD_CONTEXT, "sleeping prohibited",
	    m9_interrupt(M9_INTR_THREAD, nap, NULL));
}

static void
wait_for_ever(void *arg)
{
	tsleep(&woken, 0, "wait", 0);
}

static void
freebsd_sleep_returns_at_once_while_cold(void **state)
{
	m9_autoconf(wait_for_ever, NULL);
	assert_int_equal(m9_clock_now(), 0);
}

static void
freebsd_spin_mutex_needs_msleep_spin(void **state)
{
	static struct mtx spin;

	mtx_init(&spin, "spin", NULL, MTX_SPIN);
	mtx_lock_spin(&spin);
	assert_int_equal(msleep_spin(&woken, &spin, "nap", 1), EWOULDBLOCK);
	assert_kernel_panics(M9_LOCK_MISUSE, "only use msleep_spin",
	    msleep(&woken, &spin, 0, "nap", 1));
}

static void
freebsd_endless_sleep_is_reported(void **state)
{
	assert_kernel_panics(M9_LOCK_MISUSE, "sleeping without a lock",
	    tsleep(&woken, 0, "never", 0));
	m9_assert_finding_with(M9_DEADLOCK, "never", mtx_lock(&mtx);
			       msleep(&woken, &mtx, 0, "never", 0));
}

static void
wake_under_giant(void *arg)
{
	mtx_lock(&Giant);
	wakeup_one(arg);
	mtx_unlock(&Giant);
	kthread_exit();
}

static void
freebsd_sleep_lets_go_of_giant(void **state)
{
	mtx_lock(&Giant);
	kthread_add(wake_under_giant, &woken, NULL, NULL, 0, 0, "waker");
	assert_int_equal(tsleep(&woken, 0, "giant", 0), 0);
	GIANT_REQUIRED;
	mtx_unlock(&Giant);
}

static void
wait_for_signal(void *arg)
{
	mtx_lock(&mtx);
	cv_wait(&cv, &mtx);
	woken++;
	mtx_unlock(&mtx);
	kproc_exit(0);
}

static void
freebsd_signal_wakes_one_and_broadcast_all(void **state)
{
	struct proc *p = NULL;

	woken = 0;
	cv_init(&cv, "ready");
	for (int i = 0; i < 3; i++)
		kproc_kthread_add(wait_for_signal, NULL, &p, NULL, 0, 0,
		    "waiters", "waiter %d", i);
	m9_settle();
	cv_signal(&cv);
	m9_settle();
	assert_int_equal(woken, 1);
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "sleep queue non-empty", cv_destroy(&cv));
	cv_broadcast(&cv);
	m9_settle();
	assert_int_equal(woken, 3);
	mtx_lock(&mtx);
	assert_int_equal(cv_timedwait(&cv, &mtx, 1), EWOULDBLOCK);
	mtx_unlock(&mtx);
	cv_destroy(&cv);
}

static void
note_own_process(void *result)
{
	mtx_lock(&Giant);
	*(struct proc **)result = curproc;
	mtx_unlock(&Giant);
	kproc_exit(0);
}

static void
freebsd_kproc_exit_wakes_its_process(void **state)
{
	struct proc *p, *seen = NULL;

	mtx_lock(&Giant);
	assert_int_equal(
	    kproc_create(note_own_process, &seen, &p, 0, 0, "worker%d", 7), 0);
	assert_int_equal(tsleep(p, 0, "exit", 0), 0);
	mtx_unlock(&Giant);
	assert_ptr_equal(seen, p);
	assert_ptr_not_equal(curproc, p);
	assert_string_equal(p->p_comm, "worker7");
}

static void
freebsd_rate_checks_follow_the_virtual_clock(void **state)
{
	const struct timeval interval = { 2, 0 };
	struct timeval last = { 0 }, second = { 0 };
	int count = 0, passed = 0;

	assert_true(ratecheck(&last, &interval));
	for (int i = 0; i < 5; i++)
		passed += ppsratecheck(&second, &count, 3);
	assert_int_equal(passed, 3);
	m9_clock_advance(M9_SEC);
	assert_true(ppsratecheck(&second, &count, 3));
	assert_false(ratecheck(&last, &interval));
	m9_clock_advance(M9_SEC);
	assert_true(ratecheck(&last, &interval));
}

static void
freebsd_timevals_carry_and_round_up_to_ticks(void **state)
{
	const struct timeval step = { 0, 700500 };
	struct timeval tv = { 1, 600000 };

	timevaladd(&tv, &step);
	assert_int_equal(tv.tv_usec, 300500);
	assert_int_equal(tvtohz(&tv), 2302);
	timevalsub(&tv, &step);
	assert_int_equal(tv.tv_sec, 1);
	assert_int_equal(tv.tv_usec, 600000);
}

static void
freebsd_freed_condvar_is_a_use_after_free(void **state)
{
	struct cv *c = malloc(sizeof(*c), M_DEVBUF, M_WAITOK);

	cv_init(c, "doomed");
	cv_signal(c);
	cv_destroy(c);
	free(c, M_DEVBUF);
	assert_no_finding();
	m9_assert_finding(M9_USE_AFTER_FREE, cv_signal(c));
	m9_assert_finding(M9_USE_AFTER_FREE, cv_broadcast(c));
	m9_assert_finding(M9_USE_AFTER_FREE, cv_wait(c, &mtx));
}

static void
note_turn(void *done)
{
	atomic_store_int((u_int *)done, 1);
}

static void
freebsd_yield_lets_other_threads_run(void **state)
{
	u_int done = 0;
	struct m9_thread *other = m9_thread_start(note_turn, &done);

	kern_yield(PRI_USER);
	assert_int_equal(atomic_load_int(&done), 1);
	assert_null(m9_thread_join(other));
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(freebsd_sleep_times_out_on_the_virtual_clock),
		m9_unit_test(freebsd_msleep_retakes_its_lock_unless_pdrop),
		m9_unit_test(freebsd_sleep_is_forbidden_under_another_mutex),
		m9_unit_test(freebsd_sleep_is_forbidden_in_an_interrupt),
		m9_unit_test(freebsd_sleep_returns_at_once_while_cold),
		m9_unit_test(freebsd_spin_mutex_needs_msleep_spin),
		m9_unit_test(freebsd_endless_sleep_is_reported),
		m9_unit_test(freebsd_sleep_lets_go_of_giant),
		m9_unit_test(freebsd_signal_wakes_one_and_broadcast_all),
		m9_unit_test(freebsd_kproc_exit_wakes_its_process),
		m9_unit_test(freebsd_rate_checks_follow_the_virtual_clock),
		m9_unit_test(freebsd_timevals_carry_and_round_up_to_ticks),
		m9_unit_test(freebsd_freed_condvar_is_a_use_after_free),
		m9_unit_test(freebsd_yield_lets_other_threads_run),
	};

	return RUN_TESTS(tests);
}
