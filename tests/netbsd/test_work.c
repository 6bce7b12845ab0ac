/* callout(9), workqueue(9) and softint(9). */
#include "support/bugs.h"

#include <sys/cpu.h>
#include <sys/kmem.h>
#include <sys/proc.h>
#include <sys/workqueue.h>

#define TICK (10 * M9_MSEC)

static callout_t timer;
static kmutex_t lock;

static void
count_softly(void *n)
{
	KASSERT(cpu_softintr_p());
	++*(int *)n;
}

static void
arm(callout_t *c, void (*fn)(void *), void *arg)
{
	callout_init(c, CALLOUT_MPSAFE);
	callout_reset(c, 2, fn, arg);
}

static void
netbsd_callout_fires_on_time_in_a_soft_interrupt(void **state)
{
	int n = 0;

	arm(&timer, count_softly, &n);
	m9_clock_advance(TICK);
	assert_true(callout_pending(&timer));
	assert_int_equal(n, 0);
	m9_clock_advance(TICK);
	assert_int_equal(n, 1);
	assert_true(callout_expired(&timer) && callout_active(&timer));
	assert_true(callout_invoking(&timer));
	callout_ack(&timer);
	assert_false(callout_invoking(&timer));
	assert_true(callout_stop(&timer));
	assert_false(callout_active(&timer));
	callout_destroy(&timer);
}

static void
netbsd_callout_stop_cancels(void **state)
{
	int n = 0;

	arm(&timer, count_softly, &n);
	assert_false(callout_stop(&timer));
	m9_clock_advance(M9_SEC);
	assert_int_equal(n, 0);
}

static void
allocate(void *unused)
{
	free(malloc(1, M_TEMP, M_WAITOK), M_TEMP);
}

static void
netbsd_callout_may_not_wait_for_memory(void **state)
{
	arm(&timer, allocate, NULL);
	m9_assert_panics_with(
	    "assert_sleepable: softint", m9_clock_advance(M9_SEC));
}

static void
netbsd_pending_callout_may_not_be_freed(void **state)
{
	callout_t *c = kmem_alloc(sizeof(*c), KM_SLEEP);

	arm(c, allocate, NULL);
	callout_halt(c, NULL);
	callout_destroy(c);
	kmem_free(c, sizeof(*c));
	assert_no_finding();
	c = kmem_alloc(sizeof(*c), KM_SLEEP);
	arm(c, allocate, NULL);
	m9_assert_finding(M9_USE_AFTER_FREE, kmem_free(c, sizeof(*c)));
}

static void
netbsd_pending_callout_may_not_be_destroyed(void **state)
{
	arm(&timer, allocate, NULL);
	m9_assert_panics_with("CALLOUT_PENDING", callout_destroy(&timer));
}

static void
netbsd_callout_checks_its_arguments(void **state)
{
	callout_init(&timer, 0);
	m9_assert_panics_with("c_func != NULL", callout_schedule(&timer, 1));
	callout_setfunc(&timer, allocate, NULL);
	m9_assert_panics_with("to_ticks >= 0", callout_schedule(&timer, -1));
	callout_destroy(&timer);
	m9_assert_panics_with("CALLOUT_MAGIC", callout_schedule(&timer, 1));
}

static void
count_under_lock(void *n)
{
	mutex_enter(&lock);
	++*(int *)n;
	mutex_exit(&lock);
}

/* Leave the callout running, and waiting for the lock that the test holds. */
static void
block_callout(int *n)
{
	mutex_init(&lock, MUTEX_DEFAULT, IPL_SOFTCLOCK);
	arm(&timer, count_under_lock, n);
	mutex_enter(&lock);
	m9_clock_advance(M9_SEC);
}

static void
netbsd_callout_halt_drops_the_interlock_and_waits(void **state)
{
	int n = 0;

	block_callout(&n);
	assert_true(callout_halt(&timer, &lock));
	assert_int_equal(n, 1);
	mutex_exit(&lock);
	callout_destroy(&timer);
}

static void
netbsd_running_callout_may_not_be_destroyed(void **state)
{
	static int n;

	block_callout(&n);
	callout_stop(&timer);
	m9_assert_finding_with(
	    M9_USE_AFTER_FREE, "running callout", callout_destroy(&timer));
}

static void
netbsd_callout_halt_may_not_hold_a_spin_mutex(void **state)
{
	mutex_init(&lock, MUTEX_DEFAULT, IPL_VM);
	callout_init(&timer, 0);
	mutex_enter(&lock);
	callout_halt(&timer, &lock);
	assert_no_finding();
	m9_assert_finding(M9_BAD_CONTEXT, callout_halt(&timer, NULL));
}

static void
netbsd_static_callout_is_idle_after_a_reset(void **state)
{
	int n = 0;

	arm(&timer, count_softly, &n);
	m9_reset();
	assert_false(callout_active(&timer));
	callout_schedule(&timer, 0);
	m9_clock_advance(TICK);
	assert_int_equal(n, 1);
}

static struct work item;

static void
work(struct work *wk, void *n)
{
	KASSERT(wk == &item);
	allocate(NULL);
	++*(int *)n;
}

static struct workqueue *
make_queue(int *n, int ipl)
{
	struct workqueue *wq;

	assert_int_equal(
	    workqueue_create(&wq, "test", work, n, PRI_NONE, ipl, WQ_MPSAFE),
	    0);
	return wq;
}

static void
enqueue(void *wq)
{
	workqueue_enqueue(wq, &item, NULL);
}

static void
netbsd_workqueue_runs_in_thread_context(void **state)
{
	int n = 0;
	struct workqueue *wq = make_queue(&n, IPL_VM);

	m9_interrupt(M9_INTR_FAST, enqueue, wq);
	workqueue_wait(wq, &item);
	assert_int_equal(n, 1);
	enqueue(wq);
	m9_settle();
	assert_int_equal(n, 2);
	workqueue_destroy(wq);
}

static void
netbsd_workqueue_misuse_is_named(void **state)
{
	static int n;
	struct workqueue *wq = make_queue(&n, IPL_NONE);

	m9_assert_finding(
	    M9_BAD_CONTEXT, m9_interrupt(M9_INTR_FAST, enqueue, wq));
	enqueue(wq);
	m9_assert_finding_with(M9_LOCK_MISUSE, "enqueued again", enqueue(wq));
	m9_assert_panics_with("work still on it", workqueue_destroy(wq));
}

static void
netbsd_softint_runs_once_when_scheduled_twice(void **state)
{
	int n = 0;
	void *si = softint_establish(SOFTINT_NET, count_softly, &n);

	kpreempt_disable();
	softint_schedule(si);
	softint_schedule(si);
	kpreempt_enable();
	softint_disestablish(si);
	assert_int_equal(n, 1);
}

static void
netbsd_softint_schedule_needs_preemption_off(void **state)
{
	void *si = softint_establish(SOFTINT_NET, count_softly, NULL);

	m9_assert_panics_with("kpreempt_disabled()", softint_schedule(si));
}

static void
netbsd_freed_callout_or_condvar_is_a_use_after_free(void **state)
{
	struct {
		callout_t callout;
		kcondvar_t cv;
	} *sc = kmem_alloc(sizeof(*sc), KM_SLEEP);

	callout_init(&sc->callout, 0);
	cv_init(&sc->cv, "doomed");
	callout_destroy(&sc->callout);
	cv_destroy(&sc->cv);
	kmem_free(sc, sizeof(*sc));
	assert_no_finding();
	m9_assert_finding(M9_USE_AFTER_FREE, callout_stop(&sc->callout));
	m9_assert_finding(M9_USE_AFTER_FREE, cv_signal(&sc->cv));
}

static void
wait_for_self(struct work *wk, void *queue)
{
	workqueue_wait(*(struct workqueue **)queue, wk);
}

static void
netbsd_work_need_not_wait_for_itself_and_runs_at_a_yield(void **state)
{
	struct workqueue *wq;
	struct work wk;

	workqueue_create(&wq, "self", wait_for_self, &wq, 0, IPL_NONE, 0);
	workqueue_enqueue(wq, &wk, NULL);
	yield();
	workqueue_destroy(wq);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(netbsd_callout_fires_on_time_in_a_soft_interrupt),
		m9_unit_test(netbsd_callout_stop_cancels),
		m9_unit_test(netbsd_callout_may_not_wait_for_memory),
		m9_unit_test(netbsd_pending_callout_may_not_be_freed),
		m9_unit_test(netbsd_pending_callout_may_not_be_destroyed),
		m9_unit_test(netbsd_callout_checks_its_arguments),
		m9_unit_test(netbsd_callout_halt_drops_the_interlock_and_waits),
		m9_unit_test(netbsd_running_callout_may_not_be_destroyed),
		m9_unit_test(netbsd_callout_halt_may_not_hold_a_spin_mutex),
		m9_unit_test(netbsd_static_callout_is_idle_after_a_reset),
		m9_unit_test(netbsd_workqueue_runs_in_thread_context),
		m9_unit_test(netbsd_workqueue_misuse_is_named),
		m9_unit_test(netbsd_softint_runs_once_when_scheduled_twice),
		m9_unit_test(netbsd_softint_schedule_needs_preemption_off),
		m9_unit_test(
		    netbsd_freed_callout_or_condvar_is_a_use_after_free),
		m9_unit_test(
		    netbsd_work_need_not_wait_for_itself_and_runs_at_a_yield),
	};

	return RUN_TESTS(tests);
}
