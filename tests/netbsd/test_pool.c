/* pool(9) and pool_cache(9). */
#include "support/bugs.h"

#include <sys/pool.h>

struct object {
	kmutex_t lock;
	int value;
};

static struct pool items, others;
static int constructed, refusal;

static void
make(struct pool *pp, int ipl)
{
	pool_init(
	    pp, 40, 0, 0, 0, pp == &items ? "items" : "others", NULL, ipl);
}

static void
get_and_put(void *unused)
{
	pool_put(&items, pool_get(&items, PR_NOWAIT));
}

static void
netbsd_pool_counts_its_items(void **state)
{
	void *p;

	make(&items, IPL_NONE);
	p = pool_get(&items, PR_WAITOK | PR_ZERO);
	assert_true(is_filled(p, 40, 0));
	assert_contains(
	    m9_vmstat(), "items           40        1    0        0\n");
	pool_put(&items, p);
	pool_destroy(&items);
}

static void
netbsd_pool_aligns_at_an_offset(void **state)
{
	char *p;

	pool_init(&items, 40, 64, 8, 0, "items", NULL, IPL_NONE);
	p = pool_get(&items, PR_WAITOK);
	assert_int_equal((uintptr_t)(p + 8) % 64, 0);
	scribble(p, 40);
	pool_put(&items, p);
}

static void
netbsd_pool_is_injected_unless_it_waits(void **state)
{
	make(&items, IPL_NONE);
	m9_fail_nth(1);
	pool_put(&items, pool_get(&items, PR_WAITOK));
	assert_null(pool_get(&items, PR_NOWAIT));
}

static void
drain(void *item, int flags)
{
	pool_put(&items, item);
}

static void
netbsd_pool_hard_limit_fails_warns_and_drains(void **state)
{
	void *p;

	make(&items, IPL_NONE);
	pool_sethardlimit(&items, 1, "out of items", 0);
	p = pool_get(&items, PR_NOWAIT);
	assert_null(pool_get(&items, PR_NOWAIT));
	assert_null(pool_get(&items, PR_WAITOK | PR_LIMITFAIL));
	assert_contains(m9_console(), "out of items");
	pool_set_drain_hook(&items, drain, p);
	get_and_put(NULL);
}

static void
netbsd_pool_put_to_another_pool_panics(void **state)
{
	make(&items, IPL_NONE);
	make(&others, IPL_NONE);
	m9_assert_finding_with(M9_WRONG_TYPE,
	    "pool_put: others: page header missing",
	    pool_put(&others, pool_get(&items, PR_WAITOK)));
	m9_assert_finding(M9_NULL_FREE, pool_put(&items, NULL));
}

static void
netbsd_pool_item_written_after_put_panics(void **state)
{
	void *p;

	make(&items, IPL_NONE);
	pool_put(&items, p = pool_get(&items, PR_WAITOK));
	poke(p, 0);
	m9_assert_finding_with(M9_USE_AFTER_FREE,
	    "pool_get(items): free list modified", m9_check());
}

static void
netbsd_pool_destroy_with_items_out_panics(void **state)
{
	make(&items, IPL_NONE);
	pool_get(&items, PR_WAITOK);
	m9_assert_finding_with(
	    M9_LEAK, "pool busy: still out: 1", pool_destroy(&items));
}

static void
netbsd_pool_must_be_initialised_once(void **state)
{
	make(&items, IPL_NONE);
	m9_assert_panics_with("already initialised", make(&items, IPL_NONE));
	pool_destroy(&items);
	m9_assert_finding(M9_BAD_TYPE, pool_get(&items, PR_NOWAIT));
}

static void
netbsd_pool_needs_the_ipl_of_its_interrupt(void **state)
{
	make(&items, IPL_VM);
	m9_interrupt(M9_INTR_FAST, get_and_put, NULL);
	pool_destroy(&items);
	make(&items, IPL_SOFTNET);
	m9_interrupt(M9_INTR_THREAD, get_and_put, NULL);
	assert_no_finding();
	m9_assert_finding(
	    M9_BAD_CONTEXT, m9_interrupt(M9_INTR_FAST, get_and_put, NULL));
	pool_destroy(&items);
	make(&items, IPL_NONE);
	m9_assert_panics_with("'items' is IPL_NONE",
	    m9_interrupt(M9_INTR_THREAD, get_and_put, NULL));
}

static void
netbsd_static_pool_survives_a_reset(void **state)
{
	make(&items, IPL_NONE);
	pool_get(&items, PR_WAITOK);
	m9_reset();
	get_and_put(NULL);
	make(&items, IPL_NONE);
	pool_destroy(&items);
	assert_no_finding();
}

static int
construct(void *arg, void *p, int flags)
{
	struct object *o = p;

	if (refusal != 0)
		return refusal;
	mutex_init(&o->lock, MUTEX_DEFAULT, IPL_NONE);
	o->value = 7;
	++*(int *)arg;
	return 0;
}

static void
destruct(void *arg, void *p)
{
	mutex_destroy(&((struct object *)p)->lock);
	--*(int *)arg;
}

static pool_cache_t
make_cache(void)
{
	constructed = refusal = 0;
	return pool_cache_init(sizeof(struct object), 0, 0, 0, "objects", NULL,
	    IPL_NONE, construct, destruct, &constructed);
}

static void
netbsd_pool_cache_constructs_and_destructs(void **state)
{
	pool_cache_t pc = make_cache();
	struct object *o = pool_cache_get(pc, PR_WAITOK);

	assert_int_equal(o->value, 7);
	assert_int_equal(constructed, 1);
	pool_cache_put(pc, o);
	pool_cache_invalidate(pc);
	assert_int_equal(constructed, 0);
	pool_cache_destroy(pc);
}

static void
netbsd_pool_cache_fails_with_its_constructor(void **state)
{
	pool_cache_t pc = make_cache();

	refusal = ENOMEM;
	assert_null(pool_cache_get(pc, PR_WAITOK));
	assert_int_equal(m9_type_stats("objects")->in_use, 0);
}

static void
netbsd_pool_cache_second_put_is_not_destructed(void **state)
{
	pool_cache_t pc = make_cache();
	void *o = pool_cache_get(pc, PR_WAITOK);

	pool_cache_put(pc, o);
	m9_assert_finding(M9_DOUBLE_FREE, pool_cache_put(pc, o));
	assert_int_equal(constructed, 0);
}

static void
netbsd_pool_cache_survives_a_reset(void **state)
{
	pool_cache_t pc = make_cache();

	m9_reset();
	pool_cache_put(pc, pool_cache_get(pc, PR_WAITOK));
	pool_cache_destroy(pc);
	assert_no_finding();
}

static void
netbsd_primed_items_cannot_fail(void **state)
{
	void *first, *second;

	make(&items, IPL_NONE);
	assert_int_equal(pool_prime(&items, 2), 0);
	m9_rule_add(&(struct m9_rule){ .action = M9_FAIL });
	assert_non_null(first = pool_get(&items, PR_NOWAIT));
	assert_non_null(second = pool_get(&items, PR_NOWAIT));
	assert_null(pool_get(&items, PR_NOWAIT));
	pool_put(&items, second);
	pool_sethardlimit(&items, 1, NULL, 0);
	assert_null(pool_get(&items, PR_NOWAIT));
	pool_put(&items, first);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(netbsd_pool_counts_its_items),
		m9_unit_test(netbsd_pool_aligns_at_an_offset),
		m9_unit_test(netbsd_pool_is_injected_unless_it_waits),
		m9_unit_test(netbsd_pool_hard_limit_fails_warns_and_drains),
		m9_unit_test(netbsd_pool_put_to_another_pool_panics),
		m9_unit_test(netbsd_pool_item_written_after_put_panics),
		m9_unit_test(netbsd_pool_destroy_with_items_out_panics),
		m9_unit_test(netbsd_pool_must_be_initialised_once),
		m9_unit_test(netbsd_pool_needs_the_ipl_of_its_interrupt),
		m9_unit_test(netbsd_static_pool_survives_a_reset),
		m9_unit_test(netbsd_pool_cache_constructs_and_destructs),
		m9_unit_test(netbsd_pool_cache_fails_with_its_constructor),
		m9_unit_test(netbsd_pool_cache_second_put_is_not_destructed),
		m9_unit_test(netbsd_pool_cache_survives_a_reset),
		m9_unit_test(netbsd_primed_items_cannot_fail),
	};

	return RUN_TESTS(tests);
}
