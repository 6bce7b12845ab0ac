/* Behaviour that no manual page states, as the kernel's source has it. */
#include "checks.h"

#include <sys/lock.h>
#include <sys/queue.h>

static void
openbsd_each_mutex_restores_the_level_that_it_found(void **state)
{
	struct mutex a = MUTEX_INITIALIZER(IPL_HIGH);
	struct mutex b = MUTEX_INITIALIZER(IPL_HIGH);

	mtx_enter(&a);
	mtx_enter(&b);
	mtx_leave(&b);
	assert_int_equal(current_ipl(), IPL_HIGH);
	mtx_enter(&b);
	mtx_leave(&a);
	assert_int_equal(current_ipl(), IPL_NONE);
	mtx_leave(&b);
	assert_int_equal(spl0(), IPL_HIGH);
}

static void
nest_locks_named(const char *outer, const char *inner)
{
	static struct rwlock locks[2];

	for (int i = 0; i < 2; i++)
		rw_init(&locks[i], i == 0 ? outer : inner);
	rw_enter(&locks[0], LK_EXCLUSIVE);
	rw_enter(&locks[1], LK_EXCLUSIVE);
	rw_exit(&locks[1]);
	rw_exit(&locks[0]);
}

static void
openbsd_lock_class_goes_by_the_address_of_its_name(void **state)
{
	static const char names[2][4] = { "mux", "mux" };

	nest_locks_named(names[0], names[1]);
	assert_no_finding();
	m9_assert_finding(M9_LOCK_ORDER, nest_locks_named(names[0], names[0]));
}

static void
stop_timeout(void *timeout)
{
	timeout_del_barrier(timeout);
}

static void
openbsd_timeout_may_wait_for_another_but_not_itself(void **state)
{
	static struct timeout first, second;

	timeout_set(&first, stop_timeout, &second);
	timeout_set(&second, stop_timeout, &second);
	timeout_add(&first, 1);
	timeout_add(&second, 5);
	m9_clock_advance(M9_SEC);
	assert_no_finding();
	timeout_add(&second, 1);
	m9_assert_finding(M9_BAD_CONTEXT, m9_clock_advance(M9_SEC));
	m9_reset();
}

struct item {
	TAILQ_ENTRY(item) tail;
	LIST_ENTRY(item) list;
	SLIST_ENTRY(item) single;
	STAILQ_ENTRY(item) queue;
};

static void
openbsd_removed_element_has_poison_for_links(void **state)
{
	TAILQ_HEAD(, item) tail = TAILQ_HEAD_INITIALIZER(tail);
	LIST_HEAD(, item) list = LIST_HEAD_INITIALIZER(list);
	SLIST_HEAD(, item) single = SLIST_HEAD_INITIALIZER(single);
	STAILQ_HEAD(, item) queue = STAILQ_HEAD_INITIALIZER(queue);
	struct item items[3];

	for (size_t i = 0; i < nitems(items); i++) {
		TAILQ_INSERT_TAIL(&tail, &items[i], tail);
		LIST_INSERT_HEAD(&list, &items[i], list);
		SLIST_INSERT_HEAD(&single, &items[i], single);
		STAILQ_INSERT_TAIL(&queue, &items[i], queue);
	}
	TAILQ_REMOVE(&tail, &items[1], tail);
	LIST_REMOVE(&items[1], list);
	SLIST_REMOVE(&single, &items[1], item, single);
	STAILQ_REMOVE(&queue, &items[1], item, queue);
	assert_int_equal((intptr_t)TAILQ_NEXT(&items[1], tail), -1);
	assert_int_equal((intptr_t)LIST_NEXT(&items[1], list), -1);
	assert_int_equal((intptr_t)SLIST_NEXT(&items[1], single), -1);
	assert_ptr_equal(STAILQ_NEXT(&items[1], queue), &items[2]);
	assert_ptr_equal(STAILQ_NEXT(&items[0], queue), &items[2]);
	assert_ptr_equal(TAILQ_NEXT(&items[0], tail), &items[2]);
}

static void
openbsd_making_and_destroying_a_pool_may_sleep(void **state)
{
	static struct mutex mtx = MUTEX_INITIALIZER(IPL_NET);
	static struct pool pool, other;

	pool_init(&pool, 32, 0, IPL_NET, 0, "pool", NULL);
	mtx_enter(&mtx);
	m9_assert_finding(M9_BAD_CONTEXT,
	    pool_init(&other, 32, 0, IPL_NET, 0, "other", NULL));
	mtx_enter(&mtx);
	m9_assert_finding(M9_BAD_CONTEXT, pool_cache_init(&pool));
	mtx_enter(&mtx);
	m9_assert_finding(M9_BAD_CONTEXT, pool_destroy(&pool));
	pool_destroy(&pool);
}

static void
openbsd_sleep_needs_a_channel_and_msleep_a_mutex(void **state)
{
	assert_kernel_panics(
	    M9_PANIC, "sleep: no ident", sleep_setup(NULL, PWAIT, "none"));
	assert_kernel_panics(M9_LOCK_MISUSE, "mtx != NULL",
	    msleep(state, NULL, PWAIT, "none", 1));
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(
		    openbsd_each_mutex_restores_the_level_that_it_found),
		m9_unit_test(
		    openbsd_lock_class_goes_by_the_address_of_its_name),
		m9_unit_test(
		    openbsd_timeout_may_wait_for_another_but_not_itself),
		m9_unit_test(openbsd_removed_element_has_poison_for_links),
		m9_unit_test(openbsd_making_and_destroying_a_pool_may_sleep),
		m9_unit_test(openbsd_sleep_needs_a_channel_and_msleep_a_mutex),
	};

	return RUN_TESTS(tests);
}
