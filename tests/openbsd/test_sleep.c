/* Sleep, kernel threads and reference counts. */
#include "checks.h"

static struct mutex mtx = MUTEX_INITIALIZER(IPL_BIO);
static struct rwlock rwl = RWLOCK_INITIALIZER("sleeper");
static int channel;

static void
openbsd_sleeps_time_out_on_the_virtual_clock(void **state)
{
	assert_int_equal(tsleep(&channel, PWAIT, "t", 2), EWOULDBLOCK);
	assert_int_equal(
	    tsleep_nsec(&nowake, PWAIT | PCATCH, "t", 7), EWOULDBLOCK);
	assert_int_equal(m9_clock_now(), 20 * M9_MSEC + 7);
}

static void
wake_channel(void *unused)
{
	wakeup(&channel);
}

static void
openbsd_timeout_wakes_a_sleeper(void **state)
{
	struct timeout to = TIMEOUT_INITIALIZER(wake_channel, NULL);
	const int s = splbio();

	timeout_add_sec(&to, 1);
	assert_int_equal(tsleep(&channel, PRIBIO, "t", 0), 0);
	assert_int_equal(current_ipl(), IPL_BIO);
	splx(s);
}

static void
openbsd_sleep_that_nothing_ends_is_a_deadlock(void **state)
{
	m9_assert_finding_with(M9_DEADLOCK, "\"never\"",
	    tsleep_nsec(&channel, PWAIT, "never", INFSLP));
	assert_kernel_panics(
	    M9_DEADLOCK, "ident != &nowake", tsleep(&nowake, PWAIT, "t", 0));
}

static void
openbsd_sleep_checks_its_arguments(void **state)
{
	assert_kernel_panics(M9_PANIC, "tsleep: negative timo -1",
	    tsleep(&channel, PWAIT, "t", -1));
	assert_kernel_panics(
	    M9_PANIC, "sleep: no ident", tsleep(NULL, PWAIT, "t", 1));
	assert_kernel_panics(
	    M9_BAD_FLAGS, "PRIMASK", tsleep(&channel, PNORELOCK, "t", 1));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "ident != rwl", rwsleep(&rwl, &rwl, PWAIT, "t", 1));
}

static void
sleep_cold(void *errors)
{
	*(int *)errors = tsleep(&channel, PWAIT, "t", 0);
	mtx_enter(&mtx);
	*(int *)errors |= msleep(&channel, &mtx, PWAIT | PNORELOCK, "t", 0);
}

static void
openbsd_sleeps_return_at_once_when_cold(void **state)
{
	int errors = -1;

	m9_autoconf(sleep_cold, &errors);
	assert_int_equal(errors, 0);
	assert_false(mtx_owned(&mtx));
}

static void
nap(void *unused)
{
	tsleep(&channel, PWAIT, "t", 1);
}

static void
openbsd_sleep_is_refused_under_a_mutex_and_in_interrupts(void **state)
{
	struct mutex inner = MUTEX_INITIALIZER(IPL_HIGH);

	assert_kernel_prints(M9_BAD_CONTEXT, "splassert: assertwaitok",
	    m9_interrupt(M9_INTR_FAST, nap, NULL));
	mtx_enter(&mtx);
	mtx_enter(&inner);
	assert_kernel_panics(M9_BAD_CONTEXT, "non-zero mutex count: 1",
	    msleep(&channel, &inner, PWAIT, "t", 1));
}

static void
openbsd_sleep_retakes_its_interlock_unless_pnorelock(void **state)
{
	mtx_enter(&mtx);
	assert_int_equal(
	    msleep_nsec(&channel, &mtx, PWAIT, "t", 1), EWOULDBLOCK);
	msleep(&channel, &mtx, PWAIT | PNORELOCK, "t", 1);
	assert_false(mtx_owned(&mtx));
	rw_enter_read(&rwl);
	assert_int_equal(
	    rwsleep_nsec(&channel, &rwl, PWAIT, "t", 1), EWOULDBLOCK);
	assert_true(rw_read_held(&rwl));
	rwsleep(&channel, &rwl, PWAIT | PNORELOCK, "t", 1);
	assert_int_equal(rw_status(&rwl), 0);
}

static void
openbsd_sleep_needs_its_interlock_held(void **state)
{
	assert_kernel_panics(M9_LOCK_MISUSE, "not locked",
	    msleep(&channel, &mtx, PWAIT, "t", 1));
	assert_kernel_panics(M9_LOCK_MISUSE, "sleeper not locked",
	    rwsleep(&channel, &rwl, PWAIT, "t", 1));
}

static void
openbsd_endless_tsleep_needs_the_kernel_lock(void **state)
{
	KERNEL_UNLOCK();
	nap(NULL);
	assert_kernel_panics(M9_LOCK_MISUSE, "_kernel_lock_held()",
	    tsleep(&channel, PWAIT, "t", 0));
}

static void
openbsd_sleep_setup_catches_an_early_wakeup(void **state)
{
	sleep_setup(&channel, PWAIT, "t");
	wakeup(&channel);
	assert_int_equal(sleep_finish(INFSLP, 1), 0);
	sleep_setup(&channel, PWAIT, "t");
	assert_int_equal(sleep_finish(INFSLP, 0), 0);
}

static void
sleep_then_count(void *counter)
{
	tsleep(&channel, PWAIT, "t", 0);
	count(counter);
	kthread_exit(0);
}

static void
openbsd_wakeup_one_wakes_one_and_wakeup_all(void **state)
{
	int woken = 0;

	for (int i = 0; i < 3; i++)
		assert_int_equal(
		    kthread_create(sleep_then_count, &woken, NULL, "t"), 0);
	m9_settle();
	wakeup_one(&channel);
	m9_settle();
	assert_int_equal(woken, 1);
	wakeup(&channel);
	m9_settle();
	assert_int_equal(woken, 3);
}

/* Nothing but the kernel lock guards the turn. */
static void
take_turns(int *turn, int parity)
{
	for (int round = 0; round < 20; round++) {
		while (*turn % 2 != parity)
			tsleep(turn, PWAIT, "turn", 0);
		wakeup(turn);
		++*turn;
	}
}

static void
take_odd_turns(void *turn)
{
	take_turns(turn, 1);
	kthread_exit(0);
}

static void
openbsd_kernel_lock_loses_no_wakeup(void **state)
{
	int turn = 0;

	kthread_create(take_odd_turns, &turn, NULL, "odd");
	take_turns(&turn, 0);
	m9_settle();
	assert_int_equal(turn, 40);
}

static void
note_self(void *self)
{
	*(struct proc **)self = curproc;
	KERNEL_LOCK();
	kthread_exit(3);
}

static void
openbsd_kthread_is_its_own_proc(void **state)
{
	struct proc *created = NULL, *self = NULL;

	kthread_create(note_self, &self, &created, "worker");
	assert_null(self);
	while (self == NULL)
		yield();
	assert_ptr_equal(self, created);
	assert_ptr_not_equal(self, curproc);
	assert_contains(m9_console(), "WARNING: thread `worker'");
}

static void
defer(void *counter)
{
	kthread_create_deferred(count, counter);
}

static void
openbsd_deferred_creation_waits_for_the_end_of_autoconf(void **state)
{
	int calls = 0;

	m9_autoconf(defer, &calls);
	assert_int_equal(calls, 0);
	m9_settle();
	assert_int_equal(calls, 1);
	defer(&calls);
	assert_int_equal(calls, 2);
}

static void
openbsd_cond_waits_only_until_signalled(void **state)
{
	struct cond c = COND_INITIALIZER();
	struct timeout to = TIMEOUT_INITIALIZER(cond_signal_handler, &c);

	cond_signal(&c);
	cond_wait(&c, "early");
	cond_init(&c);
	timeout_add_sec(&to, 3);
	cond_wait(&c, "late");
	assert_int_equal(getuptime(), 3);
}

static void
release(void *refs)
{
	refcnt_rele_wake(refs);
}

static void
openbsd_refcnt_finalize_waits_for_the_last_reference(void **state)
{
	struct refcnt refs = REFCNT_INITIALIZER();
	struct timeout to = TIMEOUT_INITIALIZER(release, &refs);

	refcnt_take(&refs);
	assert_true(refcnt_shared(&refs));
	timeout_add_sec(&to, 1);
	refcnt_finalize(&refs, "refs");
	assert_int_equal(getuptime(), 1);
}

static void
openbsd_refcnt_is_dead_at_zero(void **state)
{
	struct refcnt refs;

	refcnt_init(&refs);
	assert_true(refcnt_rele(&refs));
	assert_kernel_panics(M9_PANIC, "refs > 1", refcnt_take(&refs));
	assert_true(refcnt_rele(&refs));
	assert_kernel_panics(M9_PANIC, "refs != ~0", refcnt_rele(&refs));
}

static void
openbsd_sleep_of_zero_nanoseconds_warns_and_takes_a_tick(void **state)
{
	assert_kernel_prints(M9_BAD_FLAGS,
	    "poll: trying to sleep zero nanoseconds",
	    tsleep_nsec(&channel, PWAIT, "poll", 0));
	assert_int_equal(m9_clock_now(), tick_nsec);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(openbsd_sleeps_time_out_on_the_virtual_clock),
		m9_unit_test(openbsd_timeout_wakes_a_sleeper),
		m9_unit_test(openbsd_sleep_that_nothing_ends_is_a_deadlock),
		m9_unit_test(openbsd_sleep_checks_its_arguments),
		m9_unit_test(openbsd_sleeps_return_at_once_when_cold),
		m9_unit_test(
		    openbsd_sleep_is_refused_under_a_mutex_and_in_interrupts),
		m9_unit_test(
		    openbsd_sleep_retakes_its_interlock_unless_pnorelock),
		m9_unit_test(openbsd_sleep_needs_its_interlock_held),
		m9_unit_test(openbsd_endless_tsleep_needs_the_kernel_lock),
		m9_unit_test(openbsd_sleep_setup_catches_an_early_wakeup),
		m9_unit_test(openbsd_wakeup_one_wakes_one_and_wakeup_all),
		m9_unit_test(openbsd_kernel_lock_loses_no_wakeup),
		m9_unit_test(openbsd_kthread_is_its_own_proc),
		m9_unit_test(
		    openbsd_deferred_creation_waits_for_the_end_of_autoconf),
		m9_unit_test(openbsd_cond_waits_only_until_signalled),
		m9_unit_test(
		    openbsd_refcnt_finalize_waits_for_the_last_reference),
		m9_unit_test(openbsd_refcnt_is_dead_at_zero),
		m9_unit_test(
		    openbsd_sleep_of_zero_nanoseconds_warns_and_takes_a_tick),
	};

	return RUN_TESTS(tests);
}
