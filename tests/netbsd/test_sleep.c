/* condvar(9), tsleep(9), kpause(9) and kthread(9). */
#include "support/bugs.h"

#include <sys/kmem.h>
#include <sys/kthread.h>

#include <sched.h>

static kmutex_t lock, other;
static kcondvar_t cv;
static int woken;

static void
make(int ipl)
{
	mutex_init(&lock, MUTEX_DEFAULT, ipl);
	mutex_init(&other, MUTEX_DEFAULT, ipl);
	cv_init(&cv, "work");
	woken = 0;
}

static lwp_t *
start(void (*fn)(void *), int flags)
{
	lwp_t *l;

	assert_int_equal(
	    kthread_create(PRI_NONE, flags, NULL, fn, &l, &l, "test%d", 0), 0);
	m9_settle();
	return l;
}

static void
waiter(void *self)
{
	KASSERT(curlwp == *(lwp_t **)self);
	mutex_enter(&lock);
	cv_wait(&cv, &lock);
	woken++;
	mutex_exit(&lock);
	kthread_exit(0);
}

static void
netbsd_cv_signals_one_and_broadcasts_to_all(void **state)
{
	make(IPL_VM);
	for (int i = 0; i < 3; i++)
		start(waiter, KTHREAD_MPSAFE);
	cv_signal(&cv);
	m9_settle();
	assert_int_equal(woken, 1);
	assert_true(cv_has_waiters(&cv));
	cv_broadcast(&cv);
	m9_settle();
	assert_int_equal(woken, 3);
	cv_destroy(&cv);
}

static void
netbsd_cv_times_out_on_the_virtual_clock(void **state)
{
	make(IPL_NONE);
	mutex_enter(&lock);
	assert_int_equal(cv_timedwait(&cv, &lock, mstohz(250)), EWOULDBLOCK);
	assert_int_equal(m9_clock_now(), 250 * M9_MSEC);
	assert_int_equal(getticks(), 25);
	mutex_exit(&lock);
}

static void
netbsd_cv_wait_needs_its_mutex(void **state)
{
	make(IPL_NONE);
	m9_assert_panics_with("mutex_owned(mtx)", cv_wait(&cv, &lock));
}

static void
netbsd_cv_that_nobody_signals_is_a_deadlock(void **state)
{
	make(IPL_NONE);
	mutex_enter(&lock);
	m9_assert_finding_with(M9_DEADLOCK, "\"work\"", cv_wait(&cv, &lock));
}

static void
netbsd_cv_has_one_mutex_and_outlives_its_waiters(void **state)
{
	make(IPL_NONE);
	start(waiter, 0);
	mutex_enter(&other);
	m9_assert_panics_with("multiple locks used", cv_wait(&cv, &other));
	m9_assert_panics_with("is locked or in use", cv_destroy(&cv));
}

static void
netbsd_cv_must_be_destroyed_once_before_free(void **state)
{
	kcondvar_t *c = kmem_alloc(sizeof(*c), KM_SLEEP);

	cv_init(c, "heap");
	m9_assert_panics_with(
	    "Condition variable error", kmem_free(c, sizeof(*c)));
	make(IPL_NONE);
	cv_destroy(&cv);
	m9_assert_panics_with("cv_is_valid(cv)", cv_signal(&cv));
}

static void
nap(void *result)
{
	*(int *)result = kpause("nap", false, 1, NULL);
}

static void
netbsd_sleep_is_legal_under_an_adaptive_mutex(void **state)
{
	make(IPL_NONE);
	mutex_enter(&lock);
	nap(&woken);
	assert_int_equal(woken, EWOULDBLOCK);
	mutex_exit(&lock);
}

static void
netbsd_sleep_under_a_spin_mutex_panics(void **state)
{
	make(IPL_VM);
	mutex_enter(&lock);
	assert_int_equal(kpause("nap", false, 1, &lock), EWOULDBLOCK);
	m9_assert_finding_with(M9_BAD_CONTEXT, "spin lock held", nap(&woken));
}

static void
netbsd_sleep_in_an_interrupt_panics(void **state)
{
	m9_assert_panics_with(
	    "!cpu_intr_p()", m9_interrupt(M9_INTR_FAST, nap, &woken));
	m9_assert_panics_with(
	    "LP_INTR", m9_interrupt(M9_INTR_THREAD, nap, &woken));
}

static void
netbsd_sleep_returns_at_once_when_cold(void **state)
{
	woken = -1;
	m9_autoconf(nap, &woken);
	assert_int_equal(woken, 0);
	assert_int_equal(m9_clock_now(), 0);
}

static void
netbsd_kpause_needs_a_timeout(void **state)
{
	m9_assert_panics_with("timo == 0", kpause("ever", false, 0, NULL));
}

static void
sleeper(void *unused)
{
	mutex_enter(&lock);
	woken = 1 + mtsleep(&woken, PZERO | PNORELOCK, "test", 0, &lock);
	kthread_exit(0);
}

static void
netbsd_wakeup_ends_mtsleep(void **state)
{
	lwp_t *l;

	make(IPL_NONE);
	l = start(sleeper, KTHREAD_MUSTJOIN);
	wakeup(&woken);
	assert_int_equal(kthread_join(l), 0);
	assert_int_equal(woken, 1);
	assert_int_equal(
	    tsleep(&woken, PZERO | PCATCH, "test", 1), EWOULDBLOCK);
}

static void
returner(void *unused)
{
}

static void
exiter(void *unused)
{
	kthread_exit(0);
}

static void
netbsd_kthread_must_exit(void **state)
{
	start(returner, 0);
	assert_findings(1);
	assert_contains(m9_finding(0)->message, "must end with kthread_exit");
	m9_reset();
}

static void
netbsd_kthread_join_needs_mustjoin(void **state)
{
	m9_assert_finding(M9_BAD_FLAGS, kthread_join(start(exiter, 0)));
}

static void
netbsd_cv_needs_a_name(void **state)
{
	m9_assert_panics_with("wmesg != NULL", cv_init(&cv, NULL));
}

#define ROUNDS 200

/* Yielding invites the other side to send its wakeup too early. */
static void
take_turns(int parity)
{
	for (int i = 0; i < ROUNDS; i++) {
		while (woken % 2 != parity) {
			sched_yield();
			tsleep(&woken, PRIBIO, "turn", 0);
		}
		woken++;
		wakeup(&woken);
		sched_yield();
	}
}

static void
odd_turns(void *unused)
{
	take_turns(1);
	kthread_exit(0);
}

static void
netbsd_code_under_the_kernel_lock_loses_no_wakeup(void **state)
{
	woken = 0;
	kthread_create(PRI_NONE, 0, NULL, odd_turns, NULL, NULL, "odd");
	take_turns(0);
	m9_settle();
	assert_int_equal(woken, 2 * ROUNDS);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(netbsd_cv_signals_one_and_broadcasts_to_all),
		m9_unit_test(netbsd_cv_times_out_on_the_virtual_clock),
		m9_unit_test(netbsd_cv_wait_needs_its_mutex),
		m9_unit_test(netbsd_cv_that_nobody_signals_is_a_deadlock),
		m9_unit_test(netbsd_cv_has_one_mutex_and_outlives_its_waiters),
		m9_unit_test(netbsd_cv_must_be_destroyed_once_before_free),
		m9_unit_test(netbsd_sleep_is_legal_under_an_adaptive_mutex),
		m9_unit_test(netbsd_sleep_under_a_spin_mutex_panics),
		m9_unit_test(netbsd_sleep_in_an_interrupt_panics),
		m9_unit_test(netbsd_sleep_returns_at_once_when_cold),
		m9_unit_test(netbsd_kpause_needs_a_timeout),
		m9_unit_test(netbsd_wakeup_ends_mtsleep),
		m9_unit_test(netbsd_kthread_must_exit),
		m9_unit_test(netbsd_kthread_join_needs_mustjoin),
		m9_unit_test(netbsd_cv_needs_a_name),
		m9_unit_test(netbsd_code_under_the_kernel_lock_loses_no_wakeup),
	};

	return RUN_TESTS(tests);
}
