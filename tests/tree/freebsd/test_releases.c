/* What differs from one release of FreeBSD to the next, on each of them. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/kernel.h>
#include <sys/lock.h>
#include <sys/malloc.h>
#include <sys/mutex.h>
#include <sys/priv.h>
#include <sys/proc.h>
#include <sys/rwlock.h>
#include <sys/sx.h>
#include <sys/taskqueue.h>

#include <vm/uma.h>

#include <malloc9/cmocka.h>

#define TICKS(n) ((n)*M9_MSEC)

#define in_use(type)	       (m9_type_stats(type)->in_use)
#define contiguous(size, type) contigmalloc(size, type, M_WAITOK, 0, ~0UL, 1, 0)

struct softc {
	struct mtx mtx;
	struct callout callout;
	struct task task;
	int runs;
};

static void
count_timeout(void *arg)
{
	struct softc *sc = arg;

	mtx_assert(&sc->mtx, MA_OWNED);
	sc->runs++;
}

static void
freebsd_tree_locks_are_reached_by_this_releases_names(void **state)
{
	struct mtx m = { 0 };
	struct rwlock rw = { 0 };
	struct sx sx = { 0 };

	mtx_init(&m, "m", NULL, MTX_DEF);
	mtx_lock(&m);
	assert_true(mtx_owned(&m));
	mtx_unlock(&m);
	m9_assert_finding(M9_LOCK_MISUSE, mtx_assert(&m, MA_OWNED));
	mtx_destroy(&m);

	rw_init(&rw, "rw");
	rw_rlock(&rw);
	assert_false(rw_wowned(&rw));
	assert_true(rw_try_upgrade(&rw));
	assert_true(rw_wowned(&rw));
	rw_wunlock(&rw);
	rw_destroy(&rw);

	sx_init(&sx, "sx");
	assert_true(sx_try_xlock(&sx));
	assert_ptr_equal(sx_xholder(&sx), curthread);
	sx_xunlock(&sx);
	sx_destroy(&sx);

	thread_lock(curthread);
	assert_true(mtx_owned(curthread->td_lock));
	thread_unlock(curthread);
}

static void
freebsd_tree_sleeps_last_their_ticks(void **state)
{
	pause("nap", 3);
	assert_int_equal(ticks, 3);
	assert_int_equal(tsleep(&hz, 0, "nap", 4), EWOULDBLOCK);
	assert_int_equal(m9_clock_now(), TICKS(7));
}

static void
freebsd_tree_callout_runs_on_time_unless_stopped(void **state)
{
	struct softc sc = { 0 };

	mtx_init(&sc.mtx, "softc", NULL, MTX_DEF);
	callout_init_mtx(&sc.callout, &sc.mtx, 0);
	mtx_lock(&sc.mtx);
	callout_reset(&sc.callout, 2, count_timeout, &sc);
	assert_int_equal(callout_stop(&sc.callout), 1);
	callout_reset(&sc.callout, 5, count_timeout, &sc);
	mtx_unlock(&sc.mtx);
	m9_clock_advance(TICKS(4));
	assert_int_equal(sc.runs, 0);
	m9_clock_advance(TICKS(1));
	assert_int_equal(sc.runs, 1);
	assert_int_equal(
	    callout_drain(&sc.callout), __FreeBSD_version < 1100000 ? 0 : -1);
	mtx_destroy(&sc.mtx);
}

static void
freebsd_tree_only_root_has_a_privilege(void **state)
{
	struct ucred user = { .cr_uid = 7 };

	assert_int_equal(priv_check(curthread, PRIV_DRIVER), 0);
#if __FreeBSD_version >= 1300000
	assert_int_equal(priv_check_cred(&user, PRIV_DRIVER), EPERM);
#else
	assert_int_equal(priv_check_cred(&user, PRIV_DRIVER, 0), EPERM);
#endif
}

static void
freebsd_tree_rate_is_limited(void **state)
{
	struct timeval last = { 0 };
	int count = 0;

	assert_true(ppsratecheck(&last, &count, 1));
	assert_false(ppsratecheck(&last, &count, 1));
	m9_clock_advance(M9_SEC);
	assert_true(ppsratecheck(&last, &count, 1));
}

static void
freebsd_tree_zone_is_aligned_to_cache_lines(void **state)
{
	uma_zone_t zone =
	    uma_zcreate("lines", 8, NULL, NULL, NULL, NULL, UMA_ALIGN_CACHE, 0);
	void *a = uma_zalloc(zone, M_WAITOK), *b = uma_zalloc(zone, M_WAITOK);

	assert_int_equal(((uintptr_t)a | (uintptr_t)b) % CACHE_LINE_SIZE, 0);
	uma_zfree(zone, a);
	uma_zfree(zone, b);
	uma_zdestroy(zone);
}

static void
freebsd_tree_free_takes_contiguous_memory_from_14_2(void **state)
{
	void *p = contiguous(100, M_DEVBUF);

#if __FreeBSD_version >= 1402000
	free(p, M_DEVBUF);
	assert_int_equal(in_use("devbuf"), 0);
	m9_assert_finding(M9_DOUBLE_FREE, free(p, M_DEVBUF));
	p = contiguous(100, M_TEMP);
#endif
	m9_assert_finding_with(
	    M9_WRONG_TYPE, "contigmalloc", free(p, M_DEVBUF));
	m9_keep_all();
}

static void
freebsd_tree_contigfree_ignores_the_size_from_15(void **state)
{
	void *p = contiguous(8192, M_DEVBUF);

#if __FreeBSD_version >= 1500000
	contigfree(p, 1, M_DEVBUF);
	assert_int_equal(in_use("devbuf"), 0);
#else
	m9_assert_finding(M9_WRONG_SIZE, contigfree(p, 1, M_DEVBUF));
	m9_keep_all();
#endif
}

#if __FreeBSD_version >= 1400000
static void
freebsd_tree_malloc_aligns_and_multiplies(void **state)
{
	void *p = malloc_aligned(24, 512, M_TEMP, M_WAITOK);
	char *array =
	    mallocarray_domainset(3, 8, M_TEMP, NULL, M_WAITOK | M_ZERO);

	assert_int_equal((uintptr_t)p % 512, 0);
	assert_int_equal(array[23], 0);
	free(p, M_TEMP);
	free(array, M_TEMP);
	m9_assert_finding(M9_TOO_LARGE,
	    p = mallocarray_domainset(
		(size_t)hz << 53, 8, M_TEMP, NULL, M_WAITOK));
}

static void
wake(void *channel, int pending)
{
	wakeup(channel);
}

static void
freebsd_tree_pnolock_allows_a_sleep_without_a_lock(void **state)
{
	struct softc sc = { 0 };

	TASK_INIT(&sc.task, 0, wake, &sc);
	taskqueue_enqueue(taskqueue_bus, &sc.task);
	assert_int_equal(tsleep(&sc, PNOLOCK, "bare", 0), 0);
	taskqueue_drain(taskqueue_bus, &sc.task);
	m9_assert_panics_with(
	    "sleeping without a lock", tsleep(&sc, 0, "bare", 0));
}

static void
slow_task(void *arg, int pending)
{
	struct softc *sc = arg;

	sc->runs += pending;
	pause("slow", 10);
}

static void
freebsd_tree_enqueue_can_refuse_a_pending_task(void **state)
{
	struct taskqueue *const q = taskqueue_thread;
	struct softc sc = { 0 };

	TASK_INIT(&sc.task, 0, slow_task, &sc);
	assert_int_equal(
	    taskqueue_enqueue_flags(q, &sc.task, TASKQUEUE_FAIL_IF_PENDING), 0);
	assert_int_equal(
	    taskqueue_enqueue_flags(q, &sc.task, TASKQUEUE_FAIL_IF_PENDING),
	    EEXIST);
	assert_int_equal(taskqueue_enqueue_flags(q, &sc.task, 0), 0);
	taskqueue_drain(q, &sc.task);
	assert_int_equal(sc.runs, 2);
}

static void
freebsd_tree_enqueue_can_refuse_a_task_being_cancelled(void **state)
{
	const int flag = TASKQUEUE_FAIL_IF_CANCELING;
	struct taskqueue *const q = taskqueue_thread;
	struct softc sc = { 0 };

	TASK_INIT(&sc.task, 0, slow_task, &sc);
	/* The second run shows that the first one's cancellation has lapsed. */
	for (int run = 1; run <= 2; run++) {
		assert_int_equal(taskqueue_enqueue_flags(q, &sc.task, flag), 0);
		m9_settle();
		assert_int_equal(taskqueue_enqueue_flags(q, &sc.task, flag), 0);
		assert_int_equal(taskqueue_cancel(q, &sc.task, NULL), EBUSY);
		assert_int_equal(
		    taskqueue_enqueue_flags(q, &sc.task, flag), ECANCELED);
		taskqueue_drain(q, &sc.task);
		assert_int_equal(sc.runs, run);
	}
}
#endif

#if __FreeBSD_version >= 1500000
static void
fall_due_under_the_lock(struct softc *sc)
{
	mtx_lock(&sc->mtx);
	callout_reset(&sc->callout, 1, count_timeout, sc);
	m9_clock_advance(TICKS(3));
	assert_true(callout_pending(&sc->callout));
}

static void
freebsd_tree_trylock_callout_stays_pending_while_its_lock_is_held(void **state)
{
	struct softc *sc = malloc(sizeof(*sc), M_DEVBUF, M_WAITOK | M_ZERO);

	mtx_init(&sc->mtx, "softc", NULL, MTX_DEF);
	callout_init_mtx(&sc->callout, &sc->mtx, CALLOUT_TRYLOCK);
	fall_due_under_the_lock(sc);
	mtx_unlock(&sc->mtx);
	m9_clock_advance(TICKS(1));
	assert_int_equal(sc->runs, 1);

	/* So stopping it is enough, with no drain. */
	fall_due_under_the_lock(sc);
	assert_int_equal(callout_stop(&sc->callout), 1);
	mtx_destroy(&sc->mtx);
	free(sc, M_DEVBUF);
	m9_clock_advance(TICKS(5));
}

static void
freebsd_tree_long_tick_count_does_not_wrap(void **state)
{
	m9_clock_advance(TICKS((1ULL << 32) + 5));
	assert_int_equal(ticks, 5);
	assert_int_equal(ticksl, (1L << 32) + 5);
}

static void
freebsd_tree_reclaim_by_domain_needs_a_live_zone(void **state)
{
	uma_zone_t zone =
	    uma_zcreate("gone", 8, NULL, NULL, NULL, NULL, UMA_ALIGN_PTR, 0);

	uma_zone_reclaim_domain(zone, UMA_RECLAIM_DRAIN, 0);
	uma_zdestroy(zone);
	m9_assert_finding(
	    M9_BAD_TYPE, uma_zone_reclaim_domain(zone, UMA_RECLAIM_DRAIN, 0));
}

static void
freebsd_tree_assertion_macros_have_their_variables(void **state)
{
	volatile char *p = NULL;

	assert_false(SCHEDULER_STOPPED());
	DEBUG_POISON_POINTER(p);
	assert_non_null(p);
	m9_assert_finding(M9_FAULT, *p = 1);
}
#endif

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(
		    freebsd_tree_locks_are_reached_by_this_releases_names),
		m9_unit_test(freebsd_tree_sleeps_last_their_ticks),
		m9_unit_test(freebsd_tree_callout_runs_on_time_unless_stopped),
		m9_unit_test(freebsd_tree_only_root_has_a_privilege),
		m9_unit_test(freebsd_tree_rate_is_limited),
		m9_unit_test(freebsd_tree_zone_is_aligned_to_cache_lines),
		m9_unit_test(
		    freebsd_tree_free_takes_contiguous_memory_from_14_2),
		m9_unit_test(freebsd_tree_contigfree_ignores_the_size_from_15),
#if __FreeBSD_version >= 1400000
		m9_unit_test(freebsd_tree_malloc_aligns_and_multiplies),
		m9_unit_test(
		    freebsd_tree_pnolock_allows_a_sleep_without_a_lock),
		m9_unit_test(freebsd_tree_enqueue_can_refuse_a_pending_task),
		m9_unit_test(
		    freebsd_tree_enqueue_can_refuse_a_task_being_cancelled),
#endif
#if __FreeBSD_version >= 1500000
		m9_unit_test(
		    freebsd_tree_trylock_callout_stays_pending_while_its_lock_is_held),
		m9_unit_test(freebsd_tree_long_tick_count_does_not_wrap),
		m9_unit_test(freebsd_tree_reclaim_by_domain_needs_a_live_zone),
		m9_unit_test(
		    freebsd_tree_assertion_macros_have_their_variables),
#endif
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
