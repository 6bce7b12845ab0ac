/* Assertions and edge values from the kernel's source, with their legal twins.
 */
#include "support/bugs.h"

#include <sys/bitops.h>
#include <sys/callout.h>
#include <sys/condvar.h>
#include <sys/cprng.h>
#include <sys/intr.h>
#include <sys/kmem.h>
#include <sys/kthread.h>
#include <sys/pool.h>
#include <sys/workqueue.h>

#define assert_panics(kind, words, ...) \
	assert_contains(                \
	    m9_assert_finding(kind, __VA_ARGS__)->kernel_text, words)

static kmutex_t mutex;
static krwlock_t rwlock;
static struct pool pool;

static void
do_nothing(void *unused)
{
}

static void
netbsd_unsupported_has_two_numbers(void **state)
{
	assert_int_not_equal(ENOTSUP, EOPNOTSUPP);
	assert_true(ERESTART < 0);
	assert_int_not_equal(ERESTART, EPASSTHROUGH);
}

static void
netbsd_uptime_starts_at_one(void **state)
{
	struct timeval up, last = { 0, 0 }, minute = { 60, 0 };

	getmicrouptime(&up);
	assert_int_equal(time_uptime, 1);
	assert_int_equal(up.tv_sec, 1);
	assert_true(ratecheck(&last, &minute));
	assert_int_equal(last.tv_sec, 1);
}

static void
try_mutex(void *unused)
{
	if (mutex_tryenter(&mutex))
		mutex_exit(&mutex);
}

static void
try_rwlock(void *unused)
{
	if (rw_tryenter(&rwlock, RW_READER))
		rw_exit(&rwlock);
}

static void
netbsd_interrupt_may_try_only_a_spin_mutex(void **state)
{
	mutex_init(&mutex, MUTEX_DEFAULT, IPL_VM);
	m9_interrupt(M9_INTR_FAST, try_mutex, NULL);
	mutex_destroy(&mutex);
	mutex_init(&mutex, MUTEX_DEFAULT, IPL_NONE);
	rw_init(&rwlock);
	m9_interrupt(M9_INTR_THREAD, try_mutex, NULL);
	m9_interrupt(M9_INTR_THREAD, try_rwlock, NULL);
	assert_panics(M9_BAD_CONTEXT, "sleep lock from interrupt",
	    m9_interrupt(M9_INTR_FAST, try_mutex, NULL));
	assert_panics(M9_BAD_CONTEXT, "Reader / writer lock error",
	    m9_interrupt(M9_INTR_FAST, try_rwlock, NULL));
}

static void
get_under_spin(int ipl)
{
	pool_init(&pool, 64, 0, 0, 0, "items", NULL, ipl);
	mutex_enter(&mutex);
	pool_put(&pool, pool_get(&pool, PR_NOWAIT));
	mutex_exit(&mutex);
	pool_destroy(&pool);
}

static void
netbsd_pool_under_a_spin_mutex_needs_ipl_vm(void **state)
{
	void *item;

	mutex_init(&mutex, MUTEX_DEFAULT, IPL_VM);
	get_under_spin(IPL_VM);
	assert_panics(
	    M9_BAD_CONTEXT, "spin lock held", get_under_spin(IPL_SOFTNET));
	item = pool_get(&pool, PR_NOWAIT);
	assert_panics(M9_BAD_CONTEXT, "spin lock held",
	    (mutex_enter(&mutex), pool_put(&pool, item)));
	pool_put(&pool, item);
}

static void
destroy_cache_under_spin(pool_cache_t cache)
{
	mutex_enter(&mutex);
	pool_cache_destroy(cache);
}

static void
netbsd_cache_destroy_may_sleep(void **state)
{
	pool_cache_t cache =
	    pool_cache_init(8, 0, 0, 0, "c", NULL, IPL_VM, NULL, NULL, NULL);

	mutex_init(&mutex, MUTEX_DEFAULT, IPL_VM);
	m9_assert_finding(M9_BAD_CONTEXT, destroy_cache_under_spin(cache));
	pool_cache_destroy(cache);
}

static int drains;

static void
drain(void *spare, int flags)
{
	drains++;
	if (*(void **)spare != NULL)
		kmem_free(*(void **)spare, 4096);
	*(void **)spare = NULL;
}

static void
reclaim(void *unused)
{
	pool_reclaim(&pool);
}

static void
netbsd_drain_hook_runs_in_a_shortage(void **state)
{
	void *spare = kmem_alloc(4096, KM_SLEEP), *item;

	pool_init(&pool, 64, 0, 0, 0, "items", NULL, IPL_VM);
	pool_set_drain_hook(&pool, drain, &spare);
	assert_configured("budget=4096");
	assert_non_null(item = pool_get(&pool, PR_NOWAIT));
	assert_int_equal(drains, 1);
	pool_put(&pool, item);
	m9_fail_nth(1);
	assert_null(pool_get(&pool, PR_NOWAIT));
	assert_int_equal(drains, 2);
	reclaim(NULL);
	assert_int_equal(drains, 3);
	assert_panics(M9_BAD_CONTEXT, "!cpu_softintr_p()",
	    m9_interrupt(M9_INTR_THREAD, reclaim, NULL));
}

static void
netbsd_pool_item_must_fit_a_page(void **state)
{
	assert_panics(M9_TOO_LARGE, "pool item size (4097) too large",
	    pool_init(&pool, 4097, 0, 0, 0, "items", NULL, IPL_NONE));
	pool_init(&pool, 4096, 0, 0, 0, "items", NULL, IPL_NONE);
	pool_destroy(&pool);
}

static void
ignore_work(struct work *wk, void *unused)
{
}

static void
netbsd_workqueue_enqueue_has_the_kernels_rules(void **state)
{
	struct cpu_info *cpu = (struct cpu_info *)&pool;
	struct workqueue *plain, *spinning;
	struct work wk;

	mutex_init(&mutex, MUTEX_DEFAULT, IPL_VM);
	workqueue_create(&plain, "a", ignore_work, NULL, 0, IPL_NONE, 0);
	workqueue_create(
	    &spinning, "b", ignore_work, NULL, 0, IPL_VM, WQ_PERCPU);
	assert_panics(
	    M9_BAD_FLAGS, "WQ_PERCPU", workqueue_enqueue(plain, &wk, cpu));
	assert_panics(M9_BAD_CONTEXT, "spin lock held",
	    (mutex_enter(&mutex), workqueue_enqueue(plain, &wk, NULL)));
	mutex_enter(&mutex);
	workqueue_enqueue(spinning, &wk, cpu);
	mutex_exit(&mutex);
	m9_settle();
	workqueue_destroy(plain);
	workqueue_destroy(spinning);
}

static void
netbsd_deferred_work_checks_its_arguments(void **state)
{
	callout_t c;

	assert_panics(M9_BAD_FLAGS, "CALLOUT_FLAGMASK", callout_init(&c, 1));
	callout_init(&c, CALLOUT_MPSAFE);
	assert_panics(
	    M9_PANIC, "func != NULL", callout_setfunc(&c, NULL, NULL));
	callout_setfunc(&c, do_nothing, NULL);
	callout_destroy(&c);
	assert_panics(M9_BAD_FLAGS, "SOFTINT_COUNT",
	    softint_establish(IPL_SOFTNET, do_nothing, NULL));
	assert_panics(M9_PANIC, "offset != 0", softint_disestablish(NULL));
	softint_disestablish(
	    softint_establish(SOFTINT_NET | SOFTINT_MPSAFE, do_nothing, NULL));
	assert_panics(M9_BAD_FLAGS, "lp != NULL",
	    kthread_create(
		PRI_NONE, KTHREAD_MUSTJOIN, NULL, do_nothing, NULL, NULL, "t"));
}

static void
netbsd_timeouts_must_be_in_range(void **state)
{
	assert_panics(M9_PANIC, "to_ticks >= 0", tsleep(&pool, 0, "w", -1));
	assert_int_equal(tsleep(&pool, 0, "w", 1), EWOULDBLOCK);
	assert_panics(M9_PANIC, "usec < 1000000",
	    tvtohz(&(struct timeval){ 0, 1000000 }));
	assert_int_equal(tvtohz(&(struct timeval){ 0, 999999 }), 101);
}

static void
netbsd_freed_lock_object_cannot_be_held(void **state)
{
	kmutex_t *mtx = mutex_obj_alloc(MUTEX_DEFAULT, IPL_NONE);
	krwlock_t *rw = rw_obj_alloc();

	mutex_obj_hold(mtx);
	assert_false(mutex_obj_free(mtx));
	assert_true(mutex_obj_free(mtx));
	rw_obj_free(rw);
	m9_assert_finding(M9_USE_AFTER_FREE, mutex_obj_hold(mtx));
	m9_assert_finding(M9_USE_AFTER_FREE, rw_obj_hold(rw));
}

static void
netbsd_cprng_strong_has_a_largest_request(void **state)
{
	static char buffer[600000];

	assert_int_equal(
	    cprng_strong(kern_cprng, buffer, sizeof(buffer), 0), 524288);
}

struct softc {
	long unit;
	kmutex_t mutex;
	krwlock_t rwlock;
	kcondvar_t cv;
};

/* The address of a member of a softc that a lookup did not find. */
#define IN_NULL(member) ((void *)offsetof(struct softc, member))

static void
netbsd_lock_of_a_null_softc_is_a_null_pointer(void **state)
{
	m9_assert_finding_with(M9_FAULT,
	    "the mutex is at offset 8 from a NULL pointer",
	    mutex_enter(IN_NULL(mutex)));
	m9_assert_finding(
	    M9_FAULT, mutex_init(IN_NULL(mutex), MUTEX_DEFAULT, IPL_NONE));
	m9_assert_finding(M9_FAULT, mutex_exit(IN_NULL(mutex)));
	m9_assert_finding(M9_FAULT, mutex_destroy(NULL));
	m9_assert_finding(M9_FAULT, rw_enter(IN_NULL(rwlock), RW_READER));
	m9_assert_finding(M9_FAULT, cv_signal(IN_NULL(cv)));
	m9_assert_finding(M9_FAULT, cv_destroy(IN_NULL(cv)));
	assert_false(mutex_owned(NULL));
	m9_assert_finding_with(
	    M9_LOCK_MISUSE, "never initialised", mutex_enter(&(kmutex_t){ 0 }));
}

static void
take_adaptive_under_spin(void *adaptive)
{
	mutex_enter(&mutex);
	mutex_enter(adaptive);
	mutex_exit(adaptive);
	mutex_exit(&mutex);
}

static void
netbsd_lockdebug_does_not_ask_a_soft_interrupt_what_it_holds(void **state)
{
	static kmutex_t adaptive;

	mutex_init(&mutex, MUTEX_DEFAULT, IPL_VM);
	mutex_init(&adaptive, MUTEX_DEFAULT, IPL_NONE);
	m9_assert_finding(M9_BAD_CONTEXT,
	    m9_interrupt(M9_INTR_THREAD, take_adaptive_under_spin, &adaptive));
	assert_configured("checks=kernel");
	m9_interrupt(M9_INTR_THREAD, take_adaptive_under_spin, &adaptive);
	assert_findings(1);
	assert_panics(M9_BAD_CONTEXT, "spin lock held",
	    take_adaptive_under_spin(&adaptive));
}

static void
netbsd_ilog2_goes_by_the_width_of_its_argument(void **state)
{
	volatile int negative = -1;

	assert_int_equal(ilog2(negative), 31);
	assert_int_equal(ilog2((long)negative), 63);
	assert_int_equal(ilog2(negative + 1), -1);
}

static void
netbsd_malloc_of_a_page_or_more_is_page_aligned(void **state)
{
	for (size_t size = PAGE_SIZE; size < 4 * PAGE_SIZE; size += 2048) {
		void *p = malloc(size, M_DEVBUF, M_WAITOK);

		assert_int_equal((uintptr_t)p % PAGE_SIZE, 0);
		free(p, M_DEVBUF);
	}
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(netbsd_unsupported_has_two_numbers),
		m9_unit_test(netbsd_uptime_starts_at_one),
		m9_unit_test(netbsd_interrupt_may_try_only_a_spin_mutex),
		m9_unit_test(netbsd_pool_under_a_spin_mutex_needs_ipl_vm),
		m9_unit_test(netbsd_cache_destroy_may_sleep),
		m9_unit_test(netbsd_drain_hook_runs_in_a_shortage),
		m9_unit_test(netbsd_pool_item_must_fit_a_page),
		m9_unit_test(netbsd_workqueue_enqueue_has_the_kernels_rules),
		m9_unit_test(netbsd_deferred_work_checks_its_arguments),
		m9_unit_test(netbsd_timeouts_must_be_in_range),
		m9_unit_test(netbsd_freed_lock_object_cannot_be_held),
		m9_unit_test(netbsd_cprng_strong_has_a_largest_request),
		m9_unit_test(netbsd_lock_of_a_null_softc_is_a_null_pointer),
		m9_unit_test(
		    netbsd_lockdebug_does_not_ask_a_soft_interrupt_what_it_holds),
		m9_unit_test(netbsd_ilog2_goes_by_the_width_of_its_argument),
		m9_unit_test(netbsd_malloc_of_a_page_or_more_is_page_aligned),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
