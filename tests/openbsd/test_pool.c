/* pool(9), dma_alloc(9) and hashinit(9). */
#include "checks.h"

#define ITEM 200

static struct pool pool, other;

static void
init(int ipl, int flags)
{
	pool_init(&pool, ITEM, 64, ipl, flags, "itempl", NULL);
}

static void
get_and_put(void *flags)
{
	pool_put(&pool, pool_get(&pool, *(const int *)flags));
}

static void
openbsd_pool_gives_aligned_items(void **state)
{
	void *item;

	init(IPL_NET, 0);
	pool_setlowat(&pool, 1);
	assert_int_equal(pool_prime(&pool, 4), 0);
	item = pool_get(&pool, PR_WAITOK | PR_ZERO);
	assert_int_equal((uintptr_t)item % 64, 0);
	assert_true(is_filled(item, ITEM, 0));
	assert_int_equal(m9_type_stats("itempl")->in_use, 1);
	pool_put(&pool, item);
	pool_destroy(&pool);
}

static void
openbsd_pool_items_have_red_zones(void **state)
{
	void *item;

	init(IPL_NET, 0);
	poke(item = pool_get(&pool, PR_WAITOK), ITEM);
	assert_kernel_misses(M9_OVERFLOW, pool_put(&pool, item));
}

static void
openbsd_item_goes_back_to_its_own_pool(void **state)
{
	init(IPL_NET, 0);
	pool_init(&other, ITEM, 0, IPL_NET, 0, "otherpl", NULL);
	assert_kernel_misses(
	    M9_WRONG_TYPE, pool_put(&other, pool_get(&pool, PR_WAITOK)));
	assert_kernel_misses(
	    M9_WRONG_TYPE, pool_put(&pool, kalloc(ITEM, M_WAITOK)));
	assert_kernel_panics(M9_WRONG_TYPE, "free: non-malloced addr",
	    kfree(pool_get(&pool, PR_WAITOK)));
}

static void
openbsd_pool_put_refuses_null_and_a_free_item(void **state)
{
	void *item;

	init(IPL_NET, 0);
	pool_put(&pool, item = pool_get(&pool, PR_WAITOK));
	assert_kernel_panics(
	    M9_DOUBLE_FREE, "itempl: double pool_put", pool_put(&pool, item));
	assert_kernel_panics(
	    M9_NULL_FREE, "pool_put: NULL item", pool_put(&pool, NULL));
}

static void
openbsd_write_to_a_free_item_is_named(void **state)
{
	void *item;

	init(IPL_NET, 0);
	pool_put(&pool, item = pool_get(&pool, PR_WAITOK));
	poke(item, 20);
	assert_contains(
	    m9_assert_finding(M9_USE_AFTER_FREE, m9_check())->kernel_text,
	    "itempl free list modified");
}

static void
openbsd_busy_pool_cannot_be_destroyed(void **state)
{
	const struct m9_finding *f;
	int line;

	init(IPL_NET, 0);
	ON_LINE(line, pool_get(&pool, PR_NOWAIT));
	f = m9_assert_finding(M9_LEAK, pool_destroy(&pool));
	check_words(f, 1, "pool_destroy: pool busy: still out: 1");
	assert_site(f->allocated, line);
}

static void
openbsd_pool_is_initialised_once_and_before_use(void **state)
{
	init(IPL_NET, 0);
	assert_kernel_panics(
	    M9_BAD_TYPE, "pool itempl already on list", init(IPL_NET, 0));
	pool_destroy(&pool);
	m9_assert_finding_with(
	    M9_BAD_TYPE, "has been destroyed", pool_get(&pool, PR_NOWAIT));
	init(IPL_NET, 0);
}

static void
openbsd_static_pool_outlives_a_reset(void **state)
{
	int flags = PR_WAITOK;

	init(IPL_NET, 0);
	pool_get(&pool, PR_WAITOK);
	m9_reset();
	get_and_put(&flags);
	m9_reset();
	init(IPL_NET, 0);
	get_and_put(&flags);
	assert_int_equal(m9_type_stats("itempl")->in_use, 0);
}

static void
openbsd_hard_limit_fails_or_sleeps(void **state)
{
	int flags = PR_WAITOK;
	struct m9_thread *sleeper;
	void *item;

	init(IPL_NET, 0);
	item = pool_get(&pool, PR_NOWAIT);
	assert_int_equal(pool_sethardlimit(&pool, 0), EINVAL);
	assert_int_equal(pool_sethardlimit(&pool, 1), 0);
	assert_null(pool_get(&pool, PR_NOWAIT));
	assert_null(pool_get(&pool, PR_WAITOK | PR_LIMITFAIL));
	sleeper = m9_thread_start(get_and_put, &flags);
	m9_wait_asleep(1);
	pool_put(&pool, item);
	assert_null(m9_thread_join(sleeper));
	assert_int_equal(pool_sethardlimit(&pool, 0), 0);
	assert_null(pool_get(&pool, PR_NOWAIT));
	m9_assert_finding(M9_OUT_OF_SPACE, pool_get(&pool, PR_WAITOK));
}

static void
openbsd_injection_fails_only_gets_that_may_fail(void **state)
{
	int flags = PR_WAITOK | PR_LIMITFAIL;

	init(IPL_NET, 0);
	m9_rule_add(&(struct m9_rule){ .type = "itempl" });
	assert_null(pool_get(&pool, PR_NOWAIT));
	get_and_put(&flags);
	pool_sethardlimit(&pool, 100);
	assert_null(pool_get(&pool, flags));
	assert_int_equal(m9_injected(), 2);
}

static void
openbsd_pool_checks_its_flags(void **state)
{
	assert_kernel_panics(
	    M9_BAD_FLAGS, "flags & PR_WAITOK", init(IPL_NONE, PR_RWLOCK));
	init(IPL_NONE, PR_RWLOCK | PR_WAITOK);
	assert_kernel_panics(
	    M9_BAD_FLAGS, "PR_WAITOK | PR_NOWAIT", pool_get(&pool, PR_ZERO));
	assert_kernel_panics(
	    M9_BAD_FLAGS, "flags & PR_WAITOK", pool_get(&pool, PR_NOWAIT));
}

static void
openbsd_interrupt_needs_nowait_and_a_pool_of_its_level(void **state)
{
	int nowait = PR_NOWAIT, waitok = PR_WAITOK;

	init(IPL_NET, 0);
	m9_interrupt(M9_INTR_FAST, get_and_put, &nowait);
	assert_kernel_prints(M9_BAD_CONTEXT, "splassert: assertwaitok",
	    m9_interrupt(M9_INTR_FAST, get_and_put, &waitok));
	pool_destroy(&pool);
	init(IPL_NONE, 0);
	assert_kernel_prints(M9_BAD_CONTEXT, "splassert: pool_do_get: want 0",
	    m9_interrupt(M9_INTR_FAST, get_and_put, &nowait));
}

static void
openbsd_dma_free_takes_any_size_of_the_bucket(void **state)
{
	assert_null(dma_alloc(65537, PR_WAITOK));
	dma_free(dma_alloc(100, PR_WAITOK), 128);
	assert_int_equal(m9_type_stats("dma")->requests, 1);
	assert_kernel_misses(
	    M9_WRONG_SIZE, dma_free(dma_alloc(100, PR_WAITOK), 64));
	m9_assert_finding(M9_WRONG_TYPE, kfree(dma_alloc(100, PR_WAITOK)));
}

static void
openbsd_hashinit_rounds_up_to_empty_chains(void **state)
{
	LIST_HEAD(, entry) *table;
	u_long mask = 0;

	m9_fail_nth(1);
	assert_null(hashinit(5, M_PCB, M_NOWAIT, &mask));
	table = hashinit(5, M_PCB, M_NOWAIT, &mask);
	assert_int_equal(mask, 7);
	assert_true(LIST_EMPTY(&table[0]) && LIST_EMPTY(&table[7]));
	hashfree(table, 5, M_PCB);
	m9_assert_finding(M9_WRONG_SIZE,
	    hashfree(hashinit(5, M_PCB, M_WAITOK, &mask), 4, M_PCB));
	assert_kernel_panics(
	    M9_PANIC, "hashinit: bad cnt", hashinit(0, M_PCB, M_WAITOK, &mask));
}

static void
openbsd_pool_wakeup_needs_a_pool(void **state)
{
	struct pool own;

	pool_init(&own, 8, 0, IPL_NONE, 0, "own", NULL);
	pool_wakeup(&own);
	pool_destroy(&own);
	m9_assert_finding_with(M9_BAD_TYPE, "pool_wakeup", pool_wakeup(&own));
}

static void
put_in_an_interrupt(void *pool)
{
	pool_put(pool, *(void **)((struct pool *)pool + 1));
}

static void
openbsd_pool_with_an_rwlock_may_sleep_to_put(void **state)
{
	static struct {
		struct pool pool;
		void *item;
	} it;

	pool_init(&it.pool, 64, 0, IPL_NONE, PR_RWLOCK | PR_WAITOK, "rw", NULL);
	it.item = pool_get(&it.pool, PR_WAITOK);
	m9_assert_finding_with(M9_BAD_CONTEXT, "PR_RWLOCK",
	    m9_interrupt(M9_INTR_THREAD, put_in_an_interrupt, &it));
	pool_put(&it.pool, pool_get(&it.pool, PR_WAITOK));
	pool_destroy(&it.pool);
}

static void
openbsd_pool_cache_needs_room_for_its_lists(void **state)
{
	static struct pool small, large;

	pool_init(&small, 24, 0, IPL_NONE, 0, "small", NULL);
	pool_init(&large, 25, 0, IPL_NONE, 0, "large", NULL);
	assert_kernel_panics(
	    M9_PANIC, "pool_cache_item", pool_cache_init(&small));
	pool_cache_init(&large);
	pool_destroy(&small);
	pool_destroy(&large);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(openbsd_pool_gives_aligned_items),
		m9_unit_test(openbsd_pool_items_have_red_zones),
		m9_unit_test(openbsd_item_goes_back_to_its_own_pool),
		m9_unit_test(openbsd_pool_put_refuses_null_and_a_free_item),
		m9_unit_test(openbsd_write_to_a_free_item_is_named),
		m9_unit_test(openbsd_busy_pool_cannot_be_destroyed),
		m9_unit_test(openbsd_pool_is_initialised_once_and_before_use),
		m9_unit_test(openbsd_static_pool_outlives_a_reset),
		m9_unit_test(openbsd_hard_limit_fails_or_sleeps),
		m9_unit_test(openbsd_injection_fails_only_gets_that_may_fail),
		m9_unit_test(openbsd_pool_checks_its_flags),
		m9_unit_test(
		    openbsd_interrupt_needs_nowait_and_a_pool_of_its_level),
		m9_unit_test(openbsd_dma_free_takes_any_size_of_the_bucket),
		m9_unit_test(openbsd_hashinit_rounds_up_to_empty_chains),
		m9_unit_test(openbsd_pool_wakeup_needs_a_pool),
		m9_unit_test(openbsd_pool_with_an_rwlock_may_sleep_to_put),
		m9_unit_test(openbsd_pool_cache_needs_room_for_its_lists),
	};

	return RUN_TESTS(tests);
}
