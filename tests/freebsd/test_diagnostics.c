/* What an INVARIANTS kernel says of a damaged heap, and what it misses. */
#include "release.h"

static void
use_kernel_checks(void)
{
	assert_configured("checks=kernel");
}

static void
freebsd_kernel_notices_a_duplicate_free(void **state)
{
	void *small, *large;

	use_kernel_checks();
	free(small = malloc(64, M_TEMP, M_WAITOK), M_TEMP);
	assert_kernel_panics(M9_DOUBLE_FREE,
	    BY_RELEASE("Duplicate free of item 0x", "Duplicate free of 0x"),
	    free(small, M_TEMP));
	free(large = malloc(20000, M_TEMP, M_WAITOK), M_TEMP);
	m9_assert_panics_with("has not been allocated", free(large, M_TEMP));
}

static void
freebsd_kernel_notices_a_stray_pointer(void **state)
{
	static char never_allocated;
	char *p;

	use_kernel_checks();
	p = malloc(64, M_TEMP, M_WAITOK);
	assert_kernel_panics(M9_INVALID_FREE, "has not been allocated",
	    free(&never_allocated, M_TEMP));
	assert_kernel_panics(M9_INVALID_FREE, "out of range",
	    realloc(&never_allocated, 8, M_TEMP, M_WAITOK));
	assert_kernel_panics(
	    M9_INVALID_FREE, "Unaligned free", free(p + 8, M_TEMP));
	free(p, M_TEMP);
}

static void
freebsd_kernel_notices_a_write_after_free(void **state)
{
	const struct m9_finding *f;
	void *p;

	use_kernel_checks();
	free(p = malloc(256, M_TEMP, M_WAITOK), M_TEMP);
	poke(p, 200);
	f = m9_assert_finding(M9_USE_AFTER_FREE, churn(256));
	assert_contains(f->kernel_text, "Memory modified after free");
	assert_contains(f->kernel_text, "Most recently used by temp");
	assert_true(f->panicked);
}

static void
freebsd_kernel_notices_a_bad_type(void **state)
{
	static struct malloc_type undefined[1];

	use_kernel_checks();
	assert_kernel_panics(M9_BAD_TYPE, "malloc: bad malloc type magic",
	    malloc(8, undefined, M_WAITOK));
	assert_kernel_panics(
	    M9_BAD_TYPE, "free: bad malloc type magic", free(NULL, NULL));
}

static void
freebsd_kernel_panics_when_kmem_is_too_small(void **state)
{
	assert_configured("checks=kernel,kmem_size=1M");
	assert_kernel_panics(M9_TOO_LARGE,
	    "kmem_malloc(2097152): kmem_map too small: 0 total allocated",
	    malloc(2 << 20, M_TEMP, M_WAITOK));
}

static void
overflow_and_mistype(void)
{
	void *p = malloc(20, M_TEMP, M_WAITOK);

	poke(p, 20);
	free(p, M_TEMP);
	free(malloc(20, M_TEMP, M_WAITOK), M_DEVBUF);
}

static void
freebsd_kernel_misses_slack_and_types(void **state)
{
	use_kernel_checks();
	overflow_and_mistype();
	assert_int_equal(m9_check(), 0);
}

static void
freebsd_strict_names_what_the_kernel_misses(void **state)
{
	m9_assert_finding(M9_OVERFLOW,
	    m9_assert_finding(M9_WRONG_TYPE, overflow_and_mistype()));
}

static void
freebsd_kassert_panics_with_its_message(void **state)
{
	volatile int unit = 3;

	KASSERT(unit == 3, ("unit %d", unit));
	assert_kernel_panics(
	    M9_PANIC, "bad unit 3", KASSERT(unit == 0, ("bad unit %d", unit)));
	assert_kernel_panics(
	    M9_PANIC, "Assertion unit == 0 failed at", MPASS(unit == 0));
}

static void
freebsd_flags_in_the_place_of_the_type_are_a_bad_type(void **state)
{
	m9_assert_finding(M9_BAD_TYPE,
	    malloc(8, (struct malloc_type *)(uintptr_t)M_NOWAIT, M_NOWAIT));
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(freebsd_kernel_notices_a_duplicate_free),
		m9_unit_test(freebsd_kernel_notices_a_stray_pointer),
		m9_unit_test(freebsd_kernel_notices_a_write_after_free),
		m9_unit_test(freebsd_kernel_notices_a_bad_type),
		m9_unit_test(freebsd_kernel_panics_when_kmem_is_too_small),
		m9_unit_test(freebsd_kernel_misses_slack_and_types),
		m9_unit_test(freebsd_strict_names_what_the_kernel_misses),
		m9_unit_test(freebsd_kassert_panics_with_its_message),
		m9_unit_test(
		    freebsd_flags_in_the_place_of_the_type_are_a_bad_type),
	};

	return RUN_TESTS(tests);
}
