/* malloc(9): what its two manuals say each function and flag does. */
#include "release.h"

#include <stdio.h>

MALLOC_DECLARE(M_FOOBUF);
MALLOC_DEFINE(M_FOOBUF, "foobuffers", "Buffers of foo data");
static MALLOC_DEFINE(M_PRIVATE, "private", "Known to this file alone");

static void
freebsd_malloc_is_uninitialised_unless_zeroed(void **state)
{
	char *raw = malloc(100, M_FOOBUF, M_WAITOK);
	char *zeroed = malloc(100, M_FOOBUF, M_NOWAIT | M_ZERO);

	assert_false(is_filled(raw, 100, 0));
	assert_true(is_filled(zeroed, 100, 0));
	free(raw, M_FOOBUF);
	free(zeroed, M_FOOBUF);
}

static void
freebsd_malloc_is_aligned_for_any_object(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		void *p = malloc(size, M_FOOBUF, M_NOWAIT);

		assert_non_null(p);
		assert_int_equal((uintptr_t)p % _Alignof(max_align_t), 0);
		free(p, M_FOOBUF);
	}
}

static void
freebsd_chunks_are_powers_of_two_then_pages(void **state)
{
	static const size_t charges[][2] = { { 1, 16 }, { 65, 128 },
		{ 4096, 4096 }, { 4097, 8192 }, { 8193, 12288 } };

	for (size_t i = 0; i < nitems(charges); i++) {
		void *p = malloc(charges[i][0], M_FOOBUF, M_WAITOK);

		assert_int_equal(
		    m9_type_stats("foobuffers")->bytes, charges[i][1]);
		free(p, M_FOOBUF);
	}
}

static void
freebsd_free_of_null_does_nothing(void **state)
{
	free(NULL, M_FOOBUF);
	zfree(NULL, M_FOOBUF);
	assert_no_finding();
}

static void
freebsd_free_does_not_zero_but_zfree_does(void **state)
{
	char *p;

	assert_configured("checks=none");
	p = memset(malloc(64, M_FOOBUF, M_WAITOK), 'x', 64);
	free(p, M_FOOBUF);
	assert_int_equal(peek(p, 32), 'x');
	p = memset(malloc(64, M_FOOBUF, M_WAITOK), 'x', 64);
	zfree(p, M_FOOBUF);
	assert_int_equal(peek(p, 32), 0);
	assert_int_equal(in_use("foobuffers"), 0);
}

static void
freebsd_realloc_keeps_the_contents(void **state)
{
	char *p = memset(malloc(40, M_FOOBUF, M_WAITOK), 'x', 40);

	p = realloc(p, 9000, M_FOOBUF, M_WAITOK);
	assert_true(is_filled(p, 40, 'x'));
	p = realloc(p, 10, M_FOOBUF, M_WAITOK);
	assert_true(is_filled(p, 10, 'x'));
	free(p, M_FOOBUF);
}

static void
freebsd_realloc_of_null_is_malloc(void **state)
{
	char *p = realloc(NULL, 24, M_FOOBUF, M_NOWAIT | M_ZERO);

	assert_true(is_filled(p, 24, 0));
	assert_int_equal(in_use("foobuffers"), 1);
	free(p, M_FOOBUF);
}

static void
freebsd_failed_realloc_leaves_the_block(void **state)
{
	char *p = memset(malloc(40, M_FOOBUF, M_WAITOK), 'x', 40);

	m9_fail_nth(1);
	assert_null(realloc(p, 400, M_FOOBUF, M_NOWAIT));
	assert_true(is_filled(p, 40, 'x'));
	free(p, M_FOOBUF);
}

static void
freebsd_realloc_within_its_chunk_cannot_fail(void **state)
{
	char *p = malloc(40, M_FOOBUF, M_WAITOK);

	m9_fail_nth(1);
	assert_non_null(p = realloc(p, 60, M_FOOBUF, M_NOWAIT));
	assert_int_equal(m9_injected(), 0);
	free(p, M_FOOBUF);
}

static void
freebsd_failed_reallocf_frees_the_block(void **state)
{
	char *p =
	    reallocf(malloc(40, M_FOOBUF, M_WAITOK), 400, M_FOOBUF, M_NOWAIT);

	assert_int_equal(in_use("foobuffers"), 1);
	m9_fail_nth(1);
	assert_null(reallocf(p, 4000, M_FOOBUF, M_NOWAIT));
	assert_int_equal(in_use("foobuffers"), 0);
}

static void
freebsd_nowait_fails_in_a_shortage(void **state)
{
	m9_set_budget(4096);
	assert_null(malloc(8192, M_FOOBUF, M_NOWAIT));
	assert_null(malloc(SIZE_MAX, M_FOOBUF, M_NOWAIT));
}

static void
allocate_page(void *result)
{
	*(void **)result = malloc(4096, M_FOOBUF, M_WAITOK);
}

static void
freebsd_waitok_sleeps_until_memory_is_freed(void **state)
{
	struct m9_thread *sleeper;
	void *hog, *got = NULL;

	m9_set_budget(4096);
	m9_set_reserve(0);
	hog = malloc(4096, M_FOOBUF, M_WAITOK);
	sleeper = m9_thread_start(allocate_page, &got);
	m9_wait_asleep(1);
	free(hog, M_FOOBUF);
	assert_null(m9_thread_join(sleeper));
	assert_non_null(got);
	free(got, M_FOOBUF);
}

static void
freebsd_waitok_never_returns_null(void **state)
{
	void *p;

	m9_rule_add(&(struct m9_rule){ .action = M9_FAIL });
	assert_non_null(p = malloc(8, M_FOOBUF, M_WAITOK));
	assert_non_null(p = realloc(p, 80, M_FOOBUF, M_WAITOK));
	assert_non_null(p = reallocf(p, 800, M_FOOBUF, M_WAITOK));
	free(p, M_FOOBUF);
}

static void
freebsd_use_reserve_digs_into_the_reserve(void **state)
{
	void *p;

	m9_set_budget(8192);
	m9_set_reserve(8192);
	assert_null(malloc(4096, M_FOOBUF, M_NOWAIT));
	assert_non_null(p = malloc(4096, M_FOOBUF, M_NOWAIT | M_USE_RESERVE));
	free(p, M_FOOBUF);
}

static bool
is_left_out_of_dumps(const void *p)
{
	FILE *maps = fopen("/proc/self/smaps", "r");
	bool inside = false, left_out = false;
	char line[512], *rest;

	assert_non_null(maps);
	while (fgets(line, sizeof(line), maps) != NULL) {
		const uintptr_t from = strtoul(line, &rest, 16);

		if (*rest == '-')
			inside = from <= (uintptr_t)p &&
			    (uintptr_t)p < strtoul(rest + 1, NULL, 16);
		else if (inside && strncmp(line, "VmFlags:", 8) == 0)
			left_out = strstr(line, " dd") != NULL;
	}
	fclose(maps);
	return left_out;
}

static void
freebsd_nodump_leaves_pages_out_of_dumps(void **state)
{
	void *secret = malloc(8192, M_FOOBUF, M_WAITOK | M_NODUMP);
	void *plain = malloc(8192, M_FOOBUF, M_WAITOK);

	/* qemu-user neither passes the advice on nor shows it. */
#ifdef __x86_64__
	assert_true(is_left_out_of_dumps(secret));
#endif
	assert_false(is_left_out_of_dumps(plain));
	free(secret, M_FOOBUF);
	free(plain, M_FOOBUF);
}

static void
freebsd_needs_exactly_one_wait_flag(void **state)
{
	void *volatile p = NULL;

	m9_rule_add(&(struct m9_rule){ .action = M9_FAIL });
	assert_kernel_prints(M9_BAD_FLAGS, "Bad malloc flags: 0",
	    p = malloc(8, M_FOOBUF, M_ZERO));
	assert_non_null(p);
	assert_kernel_prints(M9_BAD_FLAGS, "Bad malloc flags: 3",
	    p = realloc(p, 80, M_FOOBUF, M_WAITOK | M_NOWAIT));
	assert_non_null(p);
	free(p, M_FOOBUF);
}

static void
freebsd_types_are_known_by_name_and_symbol(void **state)
{
	void *p = malloc(8, M_PRIVATE, M_WAITOK);

	assert_int_equal(in_use("private"), 1);
	assert_int_equal(in_use("M_PRIVATE"), 1);
	assert_int_equal(in_use("M_FOOBUF"), 0);
	assert_int_equal(in_use("M_CACHE"), 0);
	free(p, M_PRIVATE);
}

static void
freebsd_vmstat_lists_types_and_sizes(void **state)
{
	void *a = malloc(20, M_FOOBUF, M_WAITOK),
	     *b = malloc(2000, M_FOOBUF, M_WAITOK);

	assert_string_equal(m9_vmstat(),
	    "         Type InUse MemUse HighUse Requests  Size(s)\n"
	    "   foobuffers     2     3K       -        2  32,2048\n");
	free(a, M_FOOBUF);
	free(b, M_FOOBUF);
}

static void
freebsd_mallocarray_panics_on_overflow(void **state)
{
	char *p = mallocarray(10, 12, M_FOOBUF, M_WAITOK | M_ZERO);

	assert_true(is_filled(p, 120, 0));
	free(p, M_FOOBUF);
	assert_kernel_panics(M9_TOO_LARGE, "* 4 overflowed",
	    mallocarray(SIZE_MAX / 2, 4, M_FOOBUF, M_NOWAIT));
}

static void
freebsd_usable_size_may_be_used(void **state)
{
	char *p = malloc(40, M_FOOBUF, M_WAITOK);

	assert_in_range(malloc_usable_size(p), 40, 64);
	scribble(p, malloc_usable_size(p));
	free(p, M_FOOBUF);
	assert_int_equal(malloc_usable_size(NULL), 0);
}

static void
freebsd_strdup_allocates_from_a_type(void **state)
{
	char *whole = strdup("ether", M_FOOBUF),
	     *part = strndup("ether", 3, M_FOOBUF);

	assert_string_equal(whole, "ether");
	assert_string_equal(part, "eth");
	m9_fail_nth(1);
	assert_null(strdup_flags("ether", M_FOOBUF, M_NOWAIT));
	free(whole, M_FOOBUF);
	free(part, M_FOOBUF);
}

#ifdef M9_FREEBSD_LEGACY
static void
freebsd_legacy_macros_are_malloc_and_free(void **state)
{
	long *buf;

	MALLOC(buf, long *, sizeof(*buf), M_FOOBUF, M_NOWAIT | M_ZERO);
	assert_int_equal(*buf, 0);
	assert_int_equal(in_use("foobuffers"), 1);
	FREE(buf, M_FOOBUF);
	assert_int_equal(in_use("foobuffers"), 0);
}
#endif

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(freebsd_malloc_is_uninitialised_unless_zeroed),
		m9_unit_test(freebsd_malloc_is_aligned_for_any_object),
		m9_unit_test(freebsd_chunks_are_powers_of_two_then_pages),
		m9_unit_test(freebsd_free_of_null_does_nothing),
		m9_unit_test(freebsd_free_does_not_zero_but_zfree_does),
		m9_unit_test(freebsd_realloc_keeps_the_contents),
		m9_unit_test(freebsd_realloc_of_null_is_malloc),
		m9_unit_test(freebsd_failed_realloc_leaves_the_block),
		m9_unit_test(freebsd_realloc_within_its_chunk_cannot_fail),
		m9_unit_test(freebsd_failed_reallocf_frees_the_block),
		m9_unit_test(freebsd_nowait_fails_in_a_shortage),
		m9_unit_test(freebsd_waitok_sleeps_until_memory_is_freed),
		m9_unit_test(freebsd_waitok_never_returns_null),
		m9_unit_test(freebsd_use_reserve_digs_into_the_reserve),
		m9_unit_test(freebsd_nodump_leaves_pages_out_of_dumps),
		m9_unit_test(freebsd_needs_exactly_one_wait_flag),
		m9_unit_test(freebsd_types_are_known_by_name_and_symbol),
		m9_unit_test(freebsd_vmstat_lists_types_and_sizes),
		m9_unit_test(freebsd_mallocarray_panics_on_overflow),
		m9_unit_test(freebsd_usable_size_may_be_used),
		m9_unit_test(freebsd_strdup_allocates_from_a_type),
#ifdef M9_FREEBSD_LEGACY
		m9_unit_test(freebsd_legacy_macros_are_malloc_and_free),
#endif
	};

	return RUN_TESTS(tests);
}
