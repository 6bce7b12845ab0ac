/* mutex(9), sx(9), rwlock(9), rmlock(9) and what WITNESS sees. */
#include "release.h"

#include <sys/refcount.h>
#include <sys/rmlock.h>
#include <sys/rwlock.h>
#include <sys/sx.h>

static struct mtx a, b;
static struct sx sx;
static struct rwlock rw;
static struct rmlock rm;
MTX_SYSINIT(a, &a, "a", MTX_DEF);
MTX_SYSINIT(b, &b, "b", MTX_DEF);
SX_SYSINIT(sx, &sx, "config");
RW_SYSINIT(rw, &rw, "table");
RM_SYSINIT(rm, &rm, "routes");

static void
take_both(struct mtx *first, struct mtx *second)
{
	mtx_lock(first);
	mtx_lock(second);
	mtx_unlock(second);
	mtx_unlock(first);
}

static void
freebsd_mutex_recurses_only_if_made_to(void **state)
{
	static struct mtx m;

	mtx_init(&m, "recursive", NULL, MTX_DEF | MTX_RECURSE);
	mtx_lock(&m);
	mtx_lock(&m);
	assert_true(mtx_recursed(&m));
	mtx_unlock(&m);
	mtx_unlock(&m);
	assert_kernel_panics(M9_LOCK_MISUSE,
	    "recursed on non-recursive mutex a", take_both(&a, &a));
}

static void
unlock_a(void *arg)
{
	assert_false(mtx_owned(&a));
	assert_false(mtx_trylock(&a));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "(sleep mutex) a not locked", mtx_unlock(&a));
}

static void
freebsd_only_the_owner_may_unlock(void **state)
{
	mtx_lock(&a);
	assert_null(m9_thread_join(m9_thread_start(unlock_a, NULL)));
	assert_true(mtx_owned(&a));
	mtx_unlock(&a);
}

static void
freebsd_witness_sees_a_reversal(void **state)
{
	take_both(&a, &b);
	take_both(&a, &b);
	assert_no_finding();
	assert_kernel_prints(
	    M9_LOCK_ORDER, "lock order reversal:\n 1st", take_both(&b, &a));
}

static void
freebsd_witness_classes_are_by_type(void **state)
{
	static struct mtx em0, em1, dup0, dup1, quiet;

	mtx_init(&em0, "em0", MTX_NETWORK_LOCK, MTX_DEF);
	mtx_init(&em1, "em1", MTX_NETWORK_LOCK, MTX_DEF);
	mtx_init(&dup0, "dup", NULL, MTX_DUPOK);
	mtx_init(&dup1, "dup", NULL, MTX_DUPOK);
	mtx_init(&quiet, "quiet", NULL, MTX_NOWITNESS);
	take_both(&dup0, &dup1);
	take_both(&quiet, &a);
	take_both(&a, &quiet);
	take_both(&a, &em0);
	assert_no_finding();
	m9_assert_finding(M9_LOCK_ORDER, take_both(&em1, &a));
	assert_kernel_prints(M9_LOCK_ORDER, "duplicate lock of same type",
	    take_both(&em0, &em1));
}

static void
freebsd_spin_and_sleep_mutexes_do_not_mix(void **state)
{
	static struct mtx spin;

	mtx_init(&spin, "spin", NULL, MTX_SPIN);
	mtx_lock(&a);
	assert_true(mtx_trylock_spin(&spin));
	mtx_unlock_spin(&spin);
	mtx_unlock(&a);
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "mtx_lock() of spin mutex spin", mtx_lock(&spin));
	assert_kernel_panics(M9_LOCK_MISUSE, "mtx_lock_spin() of sleep mutex a",
	    mtx_lock_spin(&a));
	assert_kernel_panics(
	    M9_BAD_CONTEXT, "blockable sleep lock", mtx_lock_spin(&spin);
	    mtx_lock(&a));
}

static void
freebsd_sx_comes_before_a_mutex(void **state)
{
	sx_xlock(&sx);
	take_both(&a, &b);
	sx_xunlock(&sx);
	assert_no_finding();
	mtx_lock(&a);
	assert_kernel_prints(M9_BAD_CONTEXT, "sleepable after non-sleepable",
	    (void)M9_EXPECT(M9_LOCK_ORDER, sx_slock(&sx)));
	sx_sunlock(&sx);
	mtx_unlock(&a);
}

static void
freebsd_assertions_know_the_holder(void **state)
{
	mtx_assert(&a, MA_NOTOWNED);
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "mutex a not owned at", mtx_assert(&a, MA_OWNED));
	assert_kernel_panics(M9_LOCK_MISUSE, "mutex a owned at", mtx_lock(&a);
			     mtx_assert(&a, MA_NOTOWNED));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "Lock config not exclusively locked", sx_slock(&sx);
	    sx_assert(&sx, SA_XLOCKED));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "Lock table not locked", rw_assert(&rw, RA_LOCKED));
	assert_kernel_panics(M9_LOCK_MISUSE, "Lock routes not locked",
	    rm_assert(&rm, RA_WLOCKED));
}

static void
freebsd_sx_upgrades_and_downgrades(void **state)
{
	assert_true(sx_try_slock(&sx));
	assert_null(sx_xholder(&sx));
	assert_true(sx_try_upgrade(&sx));
	assert_ptr_equal(sx_xholder(&sx), curthread);
	assert_false(sx_try_xlock(&sx));
	sx_downgrade(&sx);
	sx_assert(&sx, SA_SLOCKED);
	sx_unlock(&sx);
	assert_kernel_panics(M9_LOCK_MISUSE, "share->excl", sx_slock(&sx);
			     sx_xlock(&sx));
}

static void
freebsd_readers_share_rw_and_rm_locks(void **state)
{
	struct rm_priotracker tracker;

	rw_rlock(&rw);
	assert_true(rw_try_rlock(&rw));
	assert_false(rw_try_wlock(&rw));
	assert_false(rw_try_upgrade(&rw));
	rw_runlock(&rw);
	assert_true(rw_try_upgrade(&rw));
	assert_true(rw_wowned(&rw));
	rw_downgrade(&rw);
	rw_unlock(&rw);
	rm_wlock(&rm);
	assert_true(rm_wowned(&rm));
	assert_false(rm_try_rlock(&rm, &tracker));
	rm_wunlock(&rm);
	rm_rlock(&rm, &tracker);
	rm_runlock(&rm, &tracker);
	m9_assert_finding(M9_LOCK_MISUSE, rw_wlock(&rw); rw_runlock(&rw));
}

static void
freebsd_lock_is_initialised_once_and_destroyed_once(void **state)
{
	assert_kernel_panics(M9_LOCK_MISUSE, "already initialized",
	    mtx_init(&a, "a", NULL, MTX_DEF));
	mtx_init(&a, "a", NULL, MTX_NEW);
	mtx_lock(&a);
	mtx_destroy(&a);
	assert_false(mtx_initialized(&a));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "is not initialized", mtx_lock(&a));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "sx lock still held", sx_xlock(&sx);
	    sx_destroy(&sx));
}

static void
freebsd_held_lock_may_not_be_left_or_freed(void **state)
{
	struct mtx *m = malloc(sizeof(*m), M_TEMP, M_WAITOK | M_ZERO);

	m9_assert_finding_with(M9_LOCK_MISUSE, "still held", mtx_lock(&a);
			       m9_keep(m); m9_check());
	mtx_init(m, "softc", NULL, MTX_DEF);
	m9_assert_finding_with(
	    M9_LOCK_MISUSE, "freed while it was held", mtx_lock(m);
	    free(m, M_TEMP));
}

static void
freebsd_static_lock_is_unheld_after_a_reset(void **state)
{
	static struct mtx once, each_time;

	mtx_init(&once, "once", NULL, MTX_DEF);
	mtx_init(&each_time, "each time", NULL, MTX_DEF);
	mtx_lock(&once);
	m9_reset();
	assert_false(mtx_owned(&once));
	mtx_init(&each_time, "each time", NULL, MTX_DEF);
	take_both(&once, &each_time);
}

static void
freebsd_refcount_panics_on_wraparound(void **state)
{
	static volatile u_int count;

	refcount_init(&count, 1);
	refcount_acquire(&count);
	assert_true(refcount_release_if_not_last(&count));
	assert_false(refcount_release_if_not_last(&count));
	assert_true(refcount_release(&count));
	assert_false(refcount_acquire_if_not_zero(&count));
	m9_assert_panics_with("wraparound", (void)refcount_release(&count));
}

static void
freebsd_atomics_update_their_word(void **state)
{
	volatile u_int word = 5;

	atomic_add_int(&word, 3);
	atomic_clear_rel_int(&word, 8);
	atomic_set_32(&word, 6);
	assert_false(atomic_cmpset_acq_int(&word, 5, 1));
	assert_int_equal(atomic_fetchadd_int(&word, 2), 6);
	assert_true(atomic_testandclear_int(&word, 3));
	assert_false(atomic_testandset_int(&word, 0));
	assert_int_equal(atomic_readandclear_int(&word), 1);
	assert_int_equal(atomic_load_acq_int(&word), 0);
}

static void
read_twice(struct rmlock *lock)
{
	struct rm_priotracker outer, inner;

	rm_rlock(lock, &outer);
	rm_rlock(lock, &inner);
	rm_runlock(lock, &inner);
	rm_runlock(lock, &outer);
}

static void
freebsd_rm_reader_recurses_only_if_made_to(void **state)
{
	static struct rmlock recursive;

	rm_init_flags(&recursive, "recursive", RM_RECURSE);
	read_twice(&recursive);
	assert_kernel_panics(M9_LOCK_MISUSE,
	    "recursed on non-recursive rmlock routes", read_twice(&rm));
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(freebsd_mutex_recurses_only_if_made_to),
		m9_unit_test(freebsd_only_the_owner_may_unlock),
		m9_unit_test(freebsd_witness_sees_a_reversal),
		m9_unit_test(freebsd_witness_classes_are_by_type),
		m9_unit_test(freebsd_spin_and_sleep_mutexes_do_not_mix),
		m9_unit_test(freebsd_sx_comes_before_a_mutex),
		m9_unit_test(freebsd_assertions_know_the_holder),
		m9_unit_test(freebsd_sx_upgrades_and_downgrades),
		m9_unit_test(freebsd_readers_share_rw_and_rm_locks),
		m9_unit_test(
		    freebsd_lock_is_initialised_once_and_destroyed_once),
		m9_unit_test(freebsd_held_lock_may_not_be_left_or_freed),
		m9_unit_test(freebsd_static_lock_is_unheld_after_a_reset),
		m9_unit_test(freebsd_refcount_panics_on_wraparound),
		m9_unit_test(freebsd_atomics_update_their_word),
		m9_unit_test(freebsd_rm_reader_recurses_only_if_made_to),
	};

	return RUN_TESTS(tests);
}
