/* What a tree of NetBSD 10 calls, and where its rules differ from 7.99's. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/atomic.h>
#include <sys/callout.h>
#include <sys/condvar.h>
#include <sys/cprng.h>
#include <sys/cpu.h>
#include <sys/device_impl.h>
#include <sys/errno.h>
#include <sys/intr.h>
#include <sys/kernel.h>
#include <sys/kmem.h>
#include <sys/malloc.h>
#include <sys/mutex.h>
#include <sys/once.h>
#include <sys/percpu.h>
#include <sys/pool.h>
#include <sys/proc.h>
#include <sys/rwlock.h>
#include <sys/workqueue.h>

#include <malloc9/cmocka.h>

#define OLD_M_CANFAIL 4

static void
netbsd_10_malloc_has_no_canfail(void **state __unused)
{
	m9_fail_nth(1);
	assert_null(malloc(1, M_TEMP, M_NOWAIT));
	m9_assert_panics_with("allocation too large",
	    malloc(1UL << 40, M_TEMP, M_WAITOK | OLD_M_CANFAIL));
}

static void
netbsd_10_tmpbuf_allocates_only_what_does_not_fit(void **state __unused)
{
	char room[8];
	void *p = kmem_tmpbuf_alloc(8, room, sizeof(room), KM_SLEEP);

	assert_ptr_equal(p, room);
	kmem_tmpbuf_free(p, 8, room);
	p = kmem_tmpbuf_alloc(9, room, sizeof(room), KM_SLEEP);
	assert_int_equal(m9_type_stats("kmem")->in_use, 1);
	kmem_tmpbuf_free(p, 9, room);
}

static void
netbsd_10_pool_prime_sets_the_whole_reserve(void **state __unused)
{
	struct pool pool;
	void *item;

	pool_init(&pool, 8, 0, 0, 0, "primed", NULL, IPL_NONE);
	pool_prime(&pool, 1);
	pool_prime(&pool, 1);
	m9_fail_nth(1);
	assert_non_null(item = pool_get(&pool, PR_NOWAIT));
	assert_null(pool_get(&pool, PR_NOWAIT));
	assert_int_equal(pool_nget(&pool), 1);
	assert_int_equal(pool_nput(&pool), 0);
	pool_put(&pool, item);
	assert_int_equal(pool_nput(&pool), 1);
	pool_destroy(&pool);
}

static void
netbsd_10_cache_is_primed_and_needs_a_wait_flag(void **state __unused)
{
	pool_cache_t cache = pool_cache_init(
	    8, 0, 0, 0, "primed", NULL, IPL_NONE, NULL, NULL, NULL);
	void *object;

	pool_cache_prime(cache, 1);
	m9_fail_nth(1);
	assert_non_null(object = pool_cache_get(cache, PR_NOWAIT));
	assert_int_equal(pool_cache_nget(cache) - pool_cache_nput(cache), 1);
	pool_cache_put(cache, object);
	m9_assert_finding(M9_BAD_FLAGS, pool_cache_get(cache, 0));
}

static void
netbsd_10_mutex_spins_by_its_ipl_alone(void **state __unused)
{
	kmutex_t low, high;

	mutex_init(&low, MUTEX_SPIN, IPL_NONE);
	mutex_enter(&low);
	assert_int_equal(kpause("nap", false, 1, NULL), EWOULDBLOCK);
	mutex_exit(&low);
	_mutex_init(&high, MUTEX_ADAPTIVE, IPL_VM, 0);
	mutex_enter(&high);
	m9_assert_panics_with("spin lock held", kpause("nap", false, 1, NULL));
}

static void
netbsd_10_mutex_is_ownable_unless_held(void **state __unused)
{
	kmutex_t mtx;

	mutex_init(&mtx, MUTEX_DEFAULT, IPL_NONE);
	assert_true(mutex_ownable(&mtx));
	mutex_enter(&mtx);
	m9_assert_panics_with("locking against myself", mutex_ownable(&mtx));
}

static void
netbsd_10_rw_lock_op_tells_the_hold(void **state __unused)
{
	krwlock_t rw;

	_rw_init(&rw, 0);
	rw_enter(&rw, RW_WRITER);
	assert_int_equal(rw_lock_op(&rw), RW_WRITER);
	rw_downgrade(&rw);
	assert_int_equal(rw_lock_op(&rw), RW_READER);
	rw_exit(&rw);
	m9_assert_finding(M9_LOCK_MISUSE, rw_lock_op(&rw));
}

static void
netbsd_10_lock_objects_can_fail_and_are_counted(void **state __unused)
{
	kmutex_t *mtx = mutex_obj_tryalloc(MUTEX_DEFAULT, IPL_NONE);
	krwlock_t *rw = rw_obj_tryalloc();

	mutex_obj_hold(mtx);
	assert_int_equal(mutex_obj_refcnt(mtx), 2);
	assert_int_equal(rw_obj_refcnt(rw), 1);
	assert_false(mutex_obj_free(mtx));
	assert_true(mutex_obj_free(mtx));
	assert_true(rw_obj_free(rw));
	m9_fail_nth(1);
	assert_null(mutex_obj_tryalloc(MUTEX_DEFAULT, IPL_NONE));
	m9_fail_nth(1);
	assert_null(rw_obj_tryalloc());
}

static void
netbsd_10_cv_may_be_initialised_twice_and_never_destroyed(void **state __unused)
{
	kcondvar_t *cv = kmem_alloc(sizeof(*cv), KM_SLEEP);

	assert_false(cv_is_valid(cv));
	cv_init(cv, "first");
	cv_init(cv, "second");
	assert_true(cv_is_valid(cv));
	kmem_free(cv, sizeof(*cv));
	assert_null(m9_finding(0));
}

static kmutex_t interlock;
static kcondvar_t condition;

static void
wait_for_condition(void *unused __unused)
{
	mutex_enter(&interlock);
	cv_wait(&condition, &interlock);
	mutex_exit(&interlock);
}

static void
netbsd_10_cv_is_destroyed_only_without_waiters(void **state __unused)
{
	struct m9_thread *waiter;

	mutex_init(&interlock, MUTEX_DEFAULT, IPL_NONE);
	cv_init(&condition, "test");
	waiter = m9_thread_start(wait_for_condition, NULL);
	kpause("nap", false, 1, NULL);
	m9_assert_panics_with("!cv_has_waiters(cv)", cv_destroy(&condition));
	cv_signal(&condition);
	assert_null(m9_thread_join(waiter));
	cv_destroy(&condition);
	m9_assert_panics_with("cv_is_valid(cv)", cv_signal(&condition));
}

#define QUARTER_SECOND (1UL << 62)

static void
signal_condition(void *unused __unused)
{
	cv_signal(&condition);
}

static void
netbsd_10_bintime_wait_deducts_the_time_slept(void **state __unused)
{
	const struct bintime epsilon = { 0, 0 };
	struct bintime left = { 2, QUARTER_SECOND };
	callout_t timer;

	mutex_init(&interlock, MUTEX_DEFAULT, IPL_NONE);
	cv_init(&condition, "test");
	callout_init(&timer, CALLOUT_MPSAFE);
	callout_reset(&timer, hz / 2, signal_condition, NULL);
	mutex_enter(&interlock);
	assert_int_equal(
	    cv_timedwaitbt(&condition, &interlock, &left, &epsilon), 0);
	assert_int_equal(left.sec, 1);
	assert_true(left.frac == 3 * QUARTER_SECOND);
	for (int i = 0; i < 2; i++) {
		assert_int_equal(
		    cv_timedwaitbt_sig(&condition, &interlock, &left, &epsilon),
		    EWOULDBLOCK);
		assert_true(left.sec == 0 && left.frac == 0);
		assert_int_equal(getticks(), 2 * hz + hz / 4);
	}
	left.frac = 1;
	cv_timedwaitbt(&condition, &interlock, &left, &epsilon);
	assert_int_equal(getticks(), 2 * hz + hz / 4 + 1);
	assert_true(left.sec == 0 && left.frac == 0);
	mutex_exit(&interlock);
}

static int runs;
static void *table;

static int
make_table(void)
{
	runs++;
	table = kmem_alloc(8, KM_SLEEP);
	return 0;
}

static void
free_table(void)
{
	kmem_free(table, 8);
}

static void
netbsd_10_run_once_runs_once_a_boot(void **state __unused)
{
	static ONCE_DECL(once);

	runs = 0;
	for (int boot = 1; boot <= 3; boot++) {
		RUN_ONCE(&once, make_table);
		RUN_ONCE(&once, make_table);
		assert_int_equal(runs, boot);
		assert_int_equal(m9_check(), 0);
		m9_reset();
	}
}

static void
netbsd_10_last_fini_once_undoes_the_first_init(void **state __unused)
{
	static ONCE_DECL(once);

	runs = 0;
	for (int round = 1; round <= 2; round++) {
		INIT_ONCE(&once, make_table);
		INIT_ONCE(&once, make_table);
		assert_int_equal(runs, round);
		FINI_ONCE(&once, free_table);
		assert_int_equal(m9_type_stats("kmem")->in_use, 1);
		FINI_ONCE(&once, free_table);
		assert_int_equal(m9_type_stats("kmem")->in_use, 0);
	}
	m9_assert_panics_with("o_refcnt != 0", FINI_ONCE(&once, free_table));
}

static void
netbsd_10_init_once_without_fini_leaks(void **state __unused)
{
	static ONCE_DECL(once);

	INIT_ONCE(&once, make_table);
	m9_assert_finding(M9_LEAK, m9_check());
}

static struct workqueue *queue;
static struct work items[2];

static void
wait_for_second(struct work *item __unused, void *unused __unused)
{
	workqueue_wait(queue, &items[1]);
	runs++;
}

static void
netbsd_10_worker_does_not_wait_for_its_queue(void **state __unused)
{
	runs = 0;
	workqueue_create(&queue, "test", wait_for_second, NULL, 0, IPL_NONE, 0);
	workqueue_enqueue(queue, &items[0], NULL);
	workqueue_enqueue(queue, &items[1], NULL);
	workqueue_wait(queue, &items[1]);
	assert_int_equal(runs, 2);
	workqueue_destroy(queue);
}

static void
count_run(void *unused __unused)
{
	runs++;
}

static void
netbsd_10_softint_is_scheduled_on_a_cpu(void **state __unused)
{
	void *cookie = softint_establish(SOFTINT_NET, count_run, NULL);
	const int s = splvm();

	runs = 0;
	softint_schedule_cpu(cookie, curcpu());
	spllower(s);
	softint_disestablish(cookie);
	assert_int_equal(runs, 1);
}

static void
netbsd_10_seconds_follow_the_clock(void **state __unused)
{
	const time_t booted = time_second;

	m9_clock_advance(3 * M9_SEC);
	assert_int_equal(time_uptime, 4);
	assert_int_equal(time_second, booted + 3);
}

static void
netbsd_10_opaque_device_is_named(void **state __unused)
{
	struct device dev = { .dv_xname = "tally0" };

	device_printf(&dev, "ready\n");
	assert_string_equal(m9_console(), "tally0: ready\n");
}

static void
netbsd_10_has_its_atomics_and_random_numbers(void **state __unused)
{
	char bytes[4], *p = bytes;
	uint8_t small = 1;

	membar_acquire();
	assert_int_equal(atomic_cas_8(&small, 1, 2), 1);
	assert_int_equal(atomic_cas_8(&small, 1, 3), 2);
	assert_ptr_equal(atomic_add_ptr_nv(&p, 3), &bytes[3]);
	atomic_dec_ptr(&p);
	assert_ptr_equal(atomic_cas_ptr_ni(&p, &bytes[2], NULL), &bytes[2]);
	assert_null(p);
	membar_release();
	assert_int_not_equal(cprng_strong32(), cprng_strong32());
	assert_int_not_equal(cprng_strong64(), cprng_strong64());
}

static void
add_up(void *counter, void *sum, struct cpu_info *ci __unused)
{
	*(int *)sum += *(int *)counter;
}

static void
sum_percpu(void *pc)
{
	int sum = 0;

	percpu_foreach(pc, add_up, &sum);
	assert_int_equal(sum, 7);
}

static void
free_percpu(void *pc)
{
	percpu_free(pc, sizeof(int));
}

static void
netbsd_10_percpu_may_sleep_except_in_getref(void **state __unused)
{
	percpu_t *pc = percpu_alloc(sizeof(int));

	*(int *)percpu_getref(pc) += 7;
	percpu_putref(pc);
	sum_percpu(pc);
	m9_assert_finding(
	    M9_BAD_CONTEXT, m9_interrupt(M9_INTR_THREAD, sum_percpu, pc));
	m9_assert_finding(
	    M9_BAD_CONTEXT, m9_interrupt(M9_INTR_THREAD, free_percpu, pc));
	free_percpu(pc);
	m9_assert_finding(M9_USE_AFTER_FREE, percpu_getref(pc));
}

static void
note_section(void *inside, void *unused __unused)
{
	const int s = pserialize_read_enter();

	*(bool *)inside = pserialize_in_read_section();
	pserialize_read_exit(s);
}

static void
netbsd_10_cross_call_needs_a_processor(void **state __unused)
{
	bool inside = false;

	m9_assert_finding(
	    M9_PANIC, xc_unicast(0, note_section, &inside, NULL, NULL));
	assert_false(inside);
	xc_unicast(0, note_section, &inside, NULL, curcpu());
	assert_true(inside);
	assert_false(pserialize_in_read_section());
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(netbsd_10_malloc_has_no_canfail),
		m9_unit_test(netbsd_10_tmpbuf_allocates_only_what_does_not_fit),
		m9_unit_test(netbsd_10_pool_prime_sets_the_whole_reserve),
		m9_unit_test(netbsd_10_cache_is_primed_and_needs_a_wait_flag),
		m9_unit_test(netbsd_10_mutex_spins_by_its_ipl_alone),
		m9_unit_test(netbsd_10_mutex_is_ownable_unless_held),
		m9_unit_test(netbsd_10_rw_lock_op_tells_the_hold),
		m9_unit_test(netbsd_10_lock_objects_can_fail_and_are_counted),
		m9_unit_test(
		    netbsd_10_cv_may_be_initialised_twice_and_never_destroyed),
		m9_unit_test(netbsd_10_cv_is_destroyed_only_without_waiters),
		m9_unit_test(netbsd_10_bintime_wait_deducts_the_time_slept),
		m9_unit_test(netbsd_10_run_once_runs_once_a_boot),
		m9_unit_test(netbsd_10_last_fini_once_undoes_the_first_init),
		m9_unit_test(netbsd_10_init_once_without_fini_leaks),
		m9_unit_test(netbsd_10_worker_does_not_wait_for_its_queue),
		m9_unit_test(netbsd_10_softint_is_scheduled_on_a_cpu),
		m9_unit_test(netbsd_10_seconds_follow_the_clock),
		m9_unit_test(netbsd_10_percpu_may_sleep_except_in_getref),
		m9_unit_test(netbsd_10_cross_call_needs_a_processor),
		m9_unit_test(netbsd_10_opaque_device_is_named),
		m9_unit_test(netbsd_10_has_its_atomics_and_random_numbers),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
