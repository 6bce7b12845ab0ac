/* The DESCRIPTION of NetBSD's malloc(9). */
#include <sys/mallocvar.h>

/* As a driver's header would, before anything includes <sys/malloc.h>. */
MALLOC_DECLARE(M_WIDGET);

static struct malloc_type *const declared = M_WIDGET;

#include "support/bugs.h"

#define TOO_LARGE (65535UL * PAGE_SIZE + 1)

MALLOC_DEFINE(M_WIDGET, "widget", "only a comment");
static MALLOC_DEFINE(M_PRIVATE, "private", "of this file alone");
MALLOC_JUSTDEFINE(M_MODULE, "module", "attached by hand");
MALLOC_JUSTDEFINE(M_NEVER, "never", "nobody attaches this");

static void
netbsd_malloc_is_uninitialised(void **state)
{
	char *p = malloc(64, M_TEMP, M_WAITOK);

	assert_false(is_filled(p, 64, 0));
	free(p, M_TEMP);
}

static void
netbsd_malloc_is_aligned_for_any_object(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		void *p = malloc(size, M_TEMP, M_WAITOK);

		assert_int_equal((uintptr_t)p % _Alignof(max_align_t), 0);
		free(p, M_TEMP);
	}
}

static void
netbsd_zero_clears_the_block(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		void *p = malloc(size, M_TEMP, M_ZERO);

		assert_true(is_filled(p, size, 0));
		free(p, M_TEMP);
	}
}

static void
netbsd_free_releases_for_reuse(void **state)
{
	m9_set_budget(PAGE_SIZE);
	for (int i = 0; i < 3; i++) {
		void *p = malloc(PAGE_SIZE, M_TEMP, M_NOWAIT);

		assert_non_null(p);
		free(p, M_TEMP);
	}
}

static void
netbsd_free_refuses_null(void **state)
{
	assert_true(
	    m9_assert_finding(M9_NULL_FREE, free(NULL, M_TEMP))->panicked);
}

static void
netbsd_malloc_and_free_have_macros(void **state)
{
	int *p;

	MALLOC(p, int *, sizeof(*p), M_TEMP, M_ZERO);
	assert_int_equal(*p, 0);
	FREE(p, M_TEMP);
	assert_int_equal(m9_type_stats("temp")->in_use, 0);
}

static void
netbsd_realloc_keeps_the_lesser_size(void **state)
{
	char *p = malloc(10, M_TEMP, M_WAITOK);

	memset(p, 'a', 10);
	p = realloc(p, 20000, M_TEMP, M_WAITOK);
	assert_true(is_filled(p, 10, 'a'));
	assert_false(is_filled(p + 16, 100, 0));
	p = realloc(p, 3, M_TEMP, M_WAITOK);
	assert_true(is_filled(p, 3, 'a'));
	free(p, M_TEMP);
}

static void
netbsd_realloc_failure_leaves_the_block(void **state)
{
	char *p = malloc(10, M_TEMP, M_WAITOK);

	memset(p, 'a', 10);
	m9_fail_nth(1);
	assert_null(realloc(p, 100, M_TEMP, M_NOWAIT));
	assert_null(realloc(p, TOO_LARGE, M_TEMP, M_CANFAIL));
	assert_true(is_filled(p, 10, 'a'));
	free(p, M_TEMP);
}

static void
netbsd_realloc_of_null_allocates(void **state)
{
	char *p = realloc(NULL, 10, M_TEMP, M_ZERO);

	assert_true(is_filled(p, 10, 0));
	free(p, M_TEMP);
}

static void
netbsd_realloc_to_zero_frees(void **state)
{
	assert_null(realloc(malloc(10, M_TEMP, M_WAITOK), 0, M_TEMP, M_WAITOK));
	assert_int_equal(m9_type_stats("temp")->in_use, 0);
}

static void
netbsd_realloc_within_the_bucket_cannot_fail(void **state)
{
	void *p = malloc(20, M_TEMP, M_WAITOK);

	m9_set_budget(32);
	m9_fail_nth(1);
	p = realloc(p, malloc_roundup(20), M_TEMP, M_NOWAIT);
	assert_non_null(p);
	free(p, M_TEMP);
}

static void
netbsd_realloc_moves_only_under_strict_checks(void **state)
{
	void *p = malloc(20, M_TEMP, M_WAITOK);
	void *q = realloc(p, 30, M_TEMP, M_WAITOK);

	assert_ptr_not_equal(p, q);
	free(q, M_TEMP);
	assert_configured("checks=kernel");
	p = malloc(20, M_TEMP, M_WAITOK);
	assert_ptr_equal(realloc(p, 30, M_TEMP, M_WAITOK), p);
	free(p, M_TEMP);
}

static void
netbsd_roundup_gives_buckets_then_pages(void **state)
{
	assert_int_equal(malloc_roundup(1), 16);
	assert_int_equal(malloc_roundup(4097), 8192);
	assert_int_equal(malloc_roundup(8193), 12288);
}

static void
netbsd_nowait_fails_in_a_shortage(void **state)
{
	m9_set_budget(0);
	assert_null(malloc(1, M_TEMP, M_NOWAIT));
}

static void
netbsd_waitok_never_returns_null(void **state)
{
	void *p;

	m9_rule_add(&(struct m9_rule){ .from = 1 });
	assert_non_null(p = malloc(1, M_TEMP, M_WAITOK));
	free(p, M_TEMP);
}

static void
allocate_and_free(void *flags)
{
	free(malloc(PAGE_SIZE, M_TEMP, *(int *)flags), M_TEMP);
}

static void
wait_for_a_page(int flags)
{
	struct m9_thread *t;
	void *p;

	m9_set_budget(PAGE_SIZE);
	p = malloc(PAGE_SIZE, M_TEMP, M_WAITOK);
	t = m9_thread_start(allocate_and_free, &flags);
	m9_wait_asleep(1);
	free(p, M_TEMP);
	assert_null(m9_thread_join(t));
	assert_int_equal(m9_type_stats("temp")->requests, 2);
}

static void
netbsd_waitok_is_zero_and_waits(void **state)
{
	assert_int_equal(M_WAITOK, 0);
	wait_for_a_page(0);
}

static void
netbsd_canfail_still_waits(void **state)
{
	wait_for_a_page(M_CANFAIL);
}

static void
netbsd_canfail_fails_what_can_never_fit(void **state)
{
	assert_null(malloc(TOO_LARGE, M_TEMP, M_CANFAIL));
	assert_null(malloc(SIZE_MAX, M_TEMP, M_CANFAIL));
	assert_configured("max_request=100");
	assert_null(malloc(101, M_TEMP, M_CANFAIL));
	m9_assert_finding(M9_TOO_LARGE, malloc(101, M_TEMP, M_WAITOK));
}

static void
netbsd_canfail_is_not_injected(void **state)
{
	void *p;

	m9_fail_nth(1);
	assert_non_null(p = malloc(1, M_TEMP, M_CANFAIL));
	free(p, M_TEMP);
}

static void
netbsd_built_in_types_exist(void **state)
{
	struct malloc_type *const types[] = { M_DEVBUF, M_DMAMAP, M_FREE, M_PCB,
		M_SOFTINTR, M_TEMP };
	static const char *const names[] = { "M_DEVBUF", "M_DMAMAP", "M_FREE",
		"M_PCB", "M_SOFTINTR", "M_TEMP" };

	for (size_t i = 0; i < nitems(types); i++) {
		free(malloc(1, types[i], M_WAITOK), types[i]);
		assert_int_equal(m9_type_stats(names[i])->requests, 1);
	}
}

static void
netbsd_defined_types_are_counted_by_shortdesc(void **state)
{
	void *p = malloc(100, M_WIDGET, M_WAITOK);

	assert_int_equal(m9_type_stats("widget")->bytes, 128);
	assert_int_equal(m9_type_stats("private")->bytes, 0);
	assert_null(m9_type_stats("only a comment"));
	free(p, M_WIDGET);
}

static void
netbsd_mallocvar_declares_a_type(void **state)
{
	free(malloc(1, declared, M_WAITOK), M_WIDGET);
	assert_int_equal(m9_type_stats("widget")->requests, 1);
}

static void
netbsd_default_limit_is_60_percent(void **state)
{
	assert_configured("kmem_size=10M");
	assert_int_equal(m9_type_stats("widget")->limit, 6 << 20);
}

static void
netbsd_a_limit_holds_until_the_reset(void **state)
{
	void *p = malloc(64, M_PRIVATE, M_WAITOK);

	malloc_type_setlimit(M_PRIVATE, 64);
	assert_null(malloc(1, M_PRIVATE, M_NOWAIT));
	free(p, M_PRIVATE);
	m9_reset();
	assert_int_equal(
	    m9_type_stats("private")->limit, m9_type_stats("temp")->limit);
}

static void
netbsd_justdefine_needs_attach(void **state)
{
	m9_assert_finding_with(
	    M9_BAD_TYPE, "malloc - bogus type", malloc(1, M_NEVER, M_WAITOK));
	malloc_type_attach(M_MODULE);
	free(malloc(1, M_MODULE, M_WAITOK), M_MODULE);
	malloc_type_detach(M_MODULE);
	m9_assert_finding_with(
	    M9_BAD_TYPE, "has been detached", malloc(1, M_MODULE, M_WAITOK));
}

static void
netbsd_attach_twice_panics(void **state)
{
	malloc_type_attach(M_WIDGET);
	m9_assert_panics_with("already on list", malloc_type_attach(M_WIDGET));
}

static void
netbsd_detach_needs_attach(void **state)
{
	m9_assert_panics_with("not on list", malloc_type_detach(M_NEVER));
}

static void
netbsd_detach_reports_leaks(void **state)
{
	malloc_type_attach(M_MODULE);
	malloc(1, M_MODULE, M_WAITOK);
	m9_assert_finding(M9_LEAK, malloc_type_detach(M_MODULE));
}

static void
netbsd_attached_type_survives_a_reset(void **state)
{
	malloc_type_attach(M_MODULE);
	m9_reset();
	free(malloc(1, M_MODULE, M_WAITOK), M_MODULE);
	malloc_type_attach(M_MODULE);
	malloc_type_detach(M_MODULE);
	assert_no_finding();
}

static void
netbsd_reset_brings_a_defined_type_back(void **state)
{
	malloc_type_detach(M_WIDGET);
	m9_assert_finding(M9_BAD_TYPE, malloc(1, M_WIDGET, M_WAITOK));
	m9_reset();
	free(malloc(1, M_WIDGET, M_WAITOK), M_WIDGET);
	assert_no_finding();
}

static void
netbsd_vmstat_lists_buckets_and_types(void **state)
{
	void *p = malloc(2000, M_WIDGET, M_WAITOK);

	free(malloc(20, M_WIDGET, M_WAITOK), M_WIDGET);
	assert_contains(m9_vmstat(), "    2048        1          1\n");
	assert_contains(m9_vmstat(),
	    "widget      1       2K       3K  629146K        2     0 "
	    "32,2048\n");
	free(p, M_WIDGET);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(netbsd_malloc_is_uninitialised),
		m9_unit_test(netbsd_malloc_is_aligned_for_any_object),
		m9_unit_test(netbsd_zero_clears_the_block),
		m9_unit_test(netbsd_free_releases_for_reuse),
		m9_unit_test(netbsd_free_refuses_null),
		m9_unit_test(netbsd_malloc_and_free_have_macros),
		m9_unit_test(netbsd_realloc_keeps_the_lesser_size),
		m9_unit_test(netbsd_realloc_failure_leaves_the_block),
		m9_unit_test(netbsd_realloc_of_null_allocates),
		m9_unit_test(netbsd_realloc_to_zero_frees),
		m9_unit_test(netbsd_realloc_within_the_bucket_cannot_fail),
		m9_unit_test(netbsd_realloc_moves_only_under_strict_checks),
		m9_unit_test(netbsd_roundup_gives_buckets_then_pages),
		m9_unit_test(netbsd_nowait_fails_in_a_shortage),
		m9_unit_test(netbsd_waitok_never_returns_null),
		m9_unit_test(netbsd_waitok_is_zero_and_waits),
		m9_unit_test(netbsd_canfail_still_waits),
		m9_unit_test(netbsd_canfail_fails_what_can_never_fit),
		m9_unit_test(netbsd_canfail_is_not_injected),
		m9_unit_test(netbsd_built_in_types_exist),
		m9_unit_test(netbsd_defined_types_are_counted_by_shortdesc),
		m9_unit_test(netbsd_mallocvar_declares_a_type),
		m9_unit_test(netbsd_default_limit_is_60_percent),
		m9_unit_test(netbsd_a_limit_holds_until_the_reset),
		m9_unit_test(netbsd_justdefine_needs_attach),
		m9_unit_test(netbsd_attach_twice_panics),
		m9_unit_test(netbsd_detach_needs_attach),
		m9_unit_test(netbsd_detach_reports_leaks),
		m9_unit_test(netbsd_attached_type_survives_a_reset),
		m9_unit_test(netbsd_reset_brings_a_defined_type_back),
		m9_unit_test(netbsd_vmstat_lists_buckets_and_types),
	};

	return RUN_TESTS(tests);
}
