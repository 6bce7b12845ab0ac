/* Mutexes and rwlocks, and what WITNESS says of them. */
#include "checks.h"

static struct mutex mtx = MUTEX_INITIALIZER(IPL_HIGH);
static struct rwlock rwl = RWLOCK_INITIALIZER("first");
static struct rwlock other = RWLOCK_INITIALIZER("second");

static void
add_often(void *total)
{
	for (int i = 0; i < 500; i++) {
		mtx_enter(&mtx);
		++*(int *)total;
		mtx_leave(&mtx);
	}
}

static void
openbsd_mutex_excludes(void **state)
{
	int total = 0;
	struct m9_thread *thread = m9_thread_start(add_often, &total);

	add_often(&total);
	assert_null(m9_thread_join(thread));
	assert_int_equal(total, 1000);
}

static void
try_mutex(void *taken)
{
	if ((*(int *)taken = mtx_enter_try(&mtx)) != 0)
		mtx_leave(&mtx);
}

static void
openbsd_mutex_try_fails_while_it_is_held(void **state)
{
	int taken;

	mtx_enter(&mtx);
	elsewhere(try_mutex, &taken);
	assert_false(taken);
	mtx_leave(&mtx);
	elsewhere(try_mutex, &taken);
	assert_true(taken);
}

static void
openbsd_mutex_raises_the_ipl(void **state)
{
	mtx_enter(&mtx);
	assert_int_equal(current_ipl(), IPL_HIGH);
	mtx_leave(&mtx);
	assert_int_equal(current_ipl(), IPL_NONE);
}

static void
openbsd_mutex_recursion_panics(void **state)
{
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "locking against myself", mtx_enter(&mtx);
	    mtx_enter(&mtx));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "locking against myself", mtx_enter(&mtx);
	    mtx_enter_try(&mtx));
}

static void
leave_foreign_mutex(void *found)
{
	*(const struct m9_finding **)found =
	    M9_EXPECT(M9_LOCK_MISUSE, mtx_leave(&mtx));
}

static void
openbsd_only_the_owner_leaves_a_mutex(void **state)
{
	const struct m9_finding *f = NULL;

	mtx_enter(&mtx);
	elsewhere(leave_foreign_mutex, &f);
	mtx_leave(&mtx);
	assert_non_null(f);
	check_words(f, 1, "not locked");
	assert_contains(f->message, "another thread");
}

static void
openbsd_mutex_assertions_check_the_owner(void **state)
{
	MUTEX_ASSERT_UNLOCKED(&mtx);
	assert_kernel_panics(M9_LOCK_MISUSE, "not held in openbsd_mutex_assert",
	    MUTEX_ASSERT_LOCKED(&mtx));
	mtx_enter(&mtx);
	MUTEX_ASSERT_LOCKED(&mtx);
	assert_kernel_panics(
	    M9_LOCK_MISUSE, " held in", MUTEX_ASSERT_UNLOCKED(&mtx));
}

static void
openbsd_waitok_is_refused_under_a_mutex(void **state)
{
	mtx_enter(&mtx);
	kfree(kalloc(8, M_NOWAIT));
	assert_kernel_panics(M9_BAD_CONTEXT,
	    "assertwaitok: non-zero mutex count: 1", allocate_waiting(NULL));
}

static void
openbsd_waitok_is_legal_under_an_rwlock(void **state)
{
	rw_enter_write(&rwl);
	allocate_waiting(NULL);
	rw_exit_write(&rwl);
	assert_no_finding();
}

static void
openbsd_uninitialised_lock_is_named(void **state)
{
	struct mutex *zeroed = kalloc(sizeof(*zeroed), M_WAITOK | M_ZERO);
	struct rwlock *junk = kalloc(sizeof(*junk), M_WAITOK);

	assert_kernel_prints(M9_LOCK_MISUSE,
	    "witness: lock_object uninitialized", mtx_enter(zeroed));
	mtx_leave(zeroed);
	m9_assert_finding_with(
	    M9_LOCK_MISUSE, "never initialised", rw_enter_write(junk));
	rw_init(junk, "fixed");
	rw_enter_write(junk);
	rw_exit_write(junk);
}

static void
openbsd_lock_may_be_freed_only_when_it_is_not_held(void **state)
{
	struct mutex *m = kalloc(sizeof(*m), M_WAITOK);

	mtx_init(m, IPL_NET);
	kfree(m);
	m9_assert_finding(M9_USE_AFTER_FREE, mtx_enter(m));
	m = kalloc(sizeof(*m), M_WAITOK);
	mtx_init(m, IPL_NET);
	mtx_enter(m);
	assert_kernel_misses(M9_LOCK_MISUSE, kfree(m));
}

static void
enter_mutex(void *unused)
{
	mtx_enter(&mtx);
}

static void
openbsd_lock_left_held_is_named(void **state)
{
	m9_assert_finding_with(M9_LOCK_MISUSE, "its handler returned",
	    m9_interrupt(M9_INTR_FAST, enter_mutex, NULL));
	rw_enter_read(&rwl);
	m9_assert_finding_with(
	    M9_LOCK_MISUSE, "\"first\" was still held", m9_check());
}

static void
openbsd_static_lock_is_free_after_a_reset(void **state)
{
	mtx_enter(&mtx);
	m9_reset();
	assert_false(mtx_owned(&mtx));
	assert_true(mtx_enter_try(&mtx));
	mtx_leave(&mtx);
}

static void
nest(struct rwlock *outer, struct rwlock *inner)
{
	rw_enter_write(outer);
	rw_enter_write(inner);
	rw_exit_write(inner);
	rw_exit_write(outer);
}

static void
openbsd_reversal_is_named(void **state)
{
	nest(&rwl, &other);
	nest(&rwl, &other);
	assert_no_finding();
	assert_kernel_prints(
	    M9_LOCK_ORDER, "witness: lock order reversal:", nest(&other, &rwl));
}

static void
init_unit(struct rwlock *unit, int flags)
{
	rw_init_flags(unit, "unit", flags);
}

static void
openbsd_locks_from_one_line_share_an_order(void **state)
{
	static struct rwlock units[2];

	init_unit(&units[0], 0);
	init_unit(&units[1], 0);
	nest(&rwl, &units[0]);
	assert_kernel_prints(M9_LOCK_ORDER, "reversal", nest(&units[1], &rwl));
	assert_kernel_prints(M9_LOCK_ORDER,
	    "duplicate lock of same type: \"unit\"",
	    nest(&units[0], &units[1]));
}

static void
openbsd_dupok_and_nowitness_are_silent(void **state)
{
	static struct rwlock units[2];

	init_unit(&units[0], RWL_DUPOK);
	init_unit(&units[1], RWL_DUPOK);
	nest(&units[0], &units[1]);
	init_unit(&units[0], RWL_NOWITNESS);
	nest(&rwl, &units[0]);
	nest(&units[0], &rwl);
	assert_no_finding();
}

static void
read_lock(void *unused)
{
	rw_enter_read(&rwl);
	rw_exit_read(&rwl);
}

static void
openbsd_rwlock_is_refused_under_a_mutex_and_in_interrupts(void **state)
{
	assert_kernel_misses(
	    M9_BAD_CONTEXT, m9_interrupt(M9_INTR_THREAD, read_lock, NULL));
	mtx_enter(&mtx);
	assert_int_equal(rw_enter(&rwl, RW_READ | RW_NOSLEEP), 0);
	rw_exit(&rwl);
	assert_kernel_panics(
	    M9_BAD_CONTEXT, "acquiring blockable sleep lock", read_lock(NULL));
}

static void
find_it_written(void *result)
{
	*(bool *)result = rw_status(&rwl) == RW_WRITE_OTHER &&
	    rw_enter(&rwl, RW_READ | RW_NOSLEEP) == EBUSY;
}

static void
openbsd_rwlock_is_shared_by_readers_only(void **state)
{
	bool refused = false;

	rw_enter_read(&rwl);
	assert_null(elsewhere(read_lock, NULL));
	assert_int_equal(rw_enter(&rwl, RW_UPGRADE | RW_NOSLEEP), 0);
	elsewhere(find_it_written, &refused);
	assert_true(refused);
	assert_int_equal(rw_enter(&rwl, RW_DOWNGRADE), 0);
	assert_true(rw_read_held(&rwl));
	rw_exit(&rwl);
	assert_int_equal(rw_status(&rwl), 0);
}

static void
openbsd_rwlock_recursion_is_named(void **state)
{
	assert_kernel_misses(M9_LOCK_MISUSE, rw_enter_read(&rwl);
			     read_lock(NULL));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "share->excl", rw_enter_write(&rwl));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "excl->share", rw_enter_write(&rwl);
	    rw_enter_read(&rwl));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "enter write deadlock", nest(&rwl, &rwl));
}

static void
openbsd_rwlock_is_released_as_it_was_taken(void **state)
{
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "lock (rwlock) first not locked", rw_exit(&rwl));
	assert_kernel_panics(M9_LOCK_MISUSE, "upgrade on unowned lock",
	    rw_enter(&rwl, RW_UPGRADE | RW_NOSLEEP));
	assert_kernel_panics(M9_LOCK_MISUSE, "downgrade when lock not held",
	    rw_enter(&rwl, RW_DOWNGRADE));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "excl->ushare", rw_enter_write(&rwl);
	    rw_exit_read(&rwl));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "share->uexcl", rw_enter_read(&rwl);
	    rw_exit_write(&rwl));
}

static void
openbsd_rw_enter_checks_its_flags(void **state)
{
	assert_kernel_panics(
	    M9_BAD_FLAGS, "unexpected op 0x0", rw_enter(&rwl, RW_INTR));
	assert_kernel_panics(
	    M9_BAD_FLAGS, "RW_NOSLEEP", rw_enter(&rwl, RW_UPGRADE));
}

static void
openbsd_rwlock_assertions_check_the_mode(void **state)
{
	rw_assert_unlocked(&rwl);
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "first not locked", rw_assert_anylock(&rwl));
	rw_enter_read(&rwl);
	rw_assert_rdlock(&rwl);
	rw_assert_anylock(&rwl);
	assert_kernel_panics(M9_LOCK_MISUSE, "first not exclusively locked",
	    rw_assert_wrlock(&rwl));
	rw_enter_write(&rwl);
	rw_assert_wrlock(&rwl);
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "first exclusively locked", rw_assert_rdlock(&rwl));
	rw_enter_write(&rwl);
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "first locked", rw_assert_unlocked(&rwl));
}

static void
openbsd_rrwlock_recurses(void **state)
{
	static struct rrwlock rrwl;

	rrw_init(&rrwl, "inode");
	assert_int_equal(rrw_enter(&rrwl, RW_WRITE), 0);
	assert_int_equal(rrw_enter(&rrwl, RW_READ), 0);
	assert_int_equal(rrw_enter(&rrwl, RW_WRITE | RW_RECURSEFAIL), EDEADLK);
	rrw_exit(&rrwl);
	assert_int_equal(rrw_status(&rrwl), RW_WRITE);
	rrw_exit(&rrwl);
	assert_int_equal(rrw_status(&rrwl), 0);
}

static void
openbsd_net_lock_assertions_check_the_mode(void **state)
{
	NET_ASSERT_UNLOCKED();
	assert_kernel_prints(
	    M9_BAD_CONTEXT, "want 2 have 0", NET_ASSERT_LOCKED());
	NET_LOCK_SHARED();
	NET_ASSERT_LOCKED();
	assert_kernel_prints(
	    M9_BAD_CONTEXT, "want 1 have 2", NET_ASSERT_LOCKED_EXCLUSIVE());
	NET_UNLOCK_SHARED();
	NET_LOCK();
	NET_ASSERT_LOCKED_EXCLUSIVE();
	assert_kernel_prints(
	    M9_BAD_CONTEXT, "want 0 have 1", NET_ASSERT_UNLOCKED());
	NET_UNLOCK();
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(openbsd_mutex_excludes),
		m9_unit_test(openbsd_mutex_try_fails_while_it_is_held),
		m9_unit_test(openbsd_mutex_raises_the_ipl),
		m9_unit_test(openbsd_mutex_recursion_panics),
		m9_unit_test(openbsd_only_the_owner_leaves_a_mutex),
		m9_unit_test(openbsd_mutex_assertions_check_the_owner),
		m9_unit_test(openbsd_waitok_is_refused_under_a_mutex),
		m9_unit_test(openbsd_waitok_is_legal_under_an_rwlock),
		m9_unit_test(openbsd_uninitialised_lock_is_named),
		m9_unit_test(
		    openbsd_lock_may_be_freed_only_when_it_is_not_held),
		m9_unit_test(openbsd_lock_left_held_is_named),
		m9_unit_test(openbsd_static_lock_is_free_after_a_reset),
		m9_unit_test(openbsd_reversal_is_named),
		m9_unit_test(openbsd_locks_from_one_line_share_an_order),
		m9_unit_test(openbsd_dupok_and_nowitness_are_silent),
		m9_unit_test(
		    openbsd_rwlock_is_refused_under_a_mutex_and_in_interrupts),
		m9_unit_test(openbsd_rwlock_is_shared_by_readers_only),
		m9_unit_test(openbsd_rwlock_recursion_is_named),
		m9_unit_test(openbsd_rwlock_is_released_as_it_was_taken),
		m9_unit_test(openbsd_rw_enter_checks_its_flags),
		m9_unit_test(openbsd_rwlock_assertions_check_the_mode),
		m9_unit_test(openbsd_rrwlock_recurses),
		m9_unit_test(openbsd_net_lock_assertions_check_the_mode),
	};

	return RUN_TESTS(tests);
}
