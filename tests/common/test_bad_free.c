/* Freeing what is no block, or as what it is not. */
#include <stdlib.h>

#include "support/bugs.h"

/* libc's own, which the kernel's headers have renamed. */
void libc_free(void *) __asm__("free");

static const struct m9_finding *
refused(void *p, const char *why)
{
	const struct m9_finding *f;
	const int line = __LINE__ + 2;

	f = m9_assert_finding(M9_INVALID_FREE, kfree(p));
	assert_contains(f->message, why);
	assert_ptr_equal(f->address, p);
	assert_site(f->site, line);
	return f;
}

static void
an_interior_pointer_is_refused(void **state)
{
	static const size_t sizes[] = { 2, 100, 4096, 8192, 50000 };

	FOREACH_SIZE(size, sizes) {
		int line;
		char *p = ON_LINE(line, kalloc(size, M_WAITOK));

		assert_site(refused(p + 1, "offset 1 of")->allocated, line);
		assert_site(refused(p + size / 2, "start")->allocated, line);
		assert_site(refused(p + size, "start")->allocated, line);
		assert_int_equal(m9_type_stats("devbuf")->in_use, 1);
		kfree(p);
	}
}

static void
a_pointer_just_before_a_block_names_that_block(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		char *before = kalloc(size, M_WAITOK);
		int line;
		char *p = ON_LINE(line, kalloc(size, M_WAITOK));

		assert_site(refused(p - 8, "offset -8 of")->allocated, line);
		kfree(before);
		kfree(p);
	}
}

static void
a_stack_pointer_is_refused(void **state)
{
	refused(__builtin_frame_address(0), "on the stack");
}

static void
a_static_pointer_is_refused(void **state)
{
	static char initialised[32] = "x", zeroed[32];

	refused(initialised, "in static data");
	refused(zeroed, "in static data");
}

static void
a_libc_pointer_is_refused(void **state)
{
	char *p = calloc(1, 32);

	refused(p, "libc");
	libc_free(p);
}

static void
an_unmapped_pointer_is_refused(void **state)
{
	refused((void *)0x1230, "in no mapped memory");
}

static UNWATCHED void *
pointer_in(void *const *block)
{
	return *block;
}

static void
a_pointer_from_junk_or_poison_is_explained(void **state)
{
	void **holder = kalloc(sizeof(*holder), M_WAITOK);

	refused(pointer_in(holder), "read from uninitialised memory");
	kfree(holder);
	refused(pointer_in(holder), "read from freed memory");
}

static void
a_pointer_from_before_a_reset_is_refused(void **state)
{
	void *p = kalloc(64, M_WAITOK);

	m9_reset();
	refused(p, "before a reset");
}

static void
freeing_with_another_type_is_named(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		const struct m9_finding *f;
		int allocated, freed;
		void *p = ON_LINE(allocated, kalloc_as(size, M_TEMP, M_WAITOK));

		freed = __LINE__ + 1;
		f = m9_assert_finding(M9_WRONG_TYPE, kfree_as(p, M_DEVBUF));
		assert_contains(f->message, "\"temp\"");
		assert_contains(f->message, "\"devbuf\"");
		assert_site(f->allocated, allocated);
		assert_site(f->site, freed);
		assert_int_equal(m9_type_stats("devbuf")->bytes, 0);
	}
}

static void
freeing_the_start_with_its_own_type_is_silent(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		void *p = kalloc_as(size, M_TEMP, M_WAITOK);

		kfree_as(p, M_TEMP);
	}
	assert_no_finding();
	assert_int_equal(m9_type_stats("temp")->in_use, 0);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(an_interior_pointer_is_refused),
		m9_unit_test(a_pointer_just_before_a_block_names_that_block),
		m9_unit_test(a_stack_pointer_is_refused),
		m9_unit_test(a_static_pointer_is_refused),
		m9_unit_test(a_libc_pointer_is_refused),
		m9_unit_test(an_unmapped_pointer_is_refused),
		m9_unit_test(a_pointer_from_junk_or_poison_is_explained),
		m9_unit_test(a_pointer_from_before_a_reset_is_refused),
		m9_unit_test(freeing_with_another_type_is_named),
		m9_unit_test(freeing_the_start_with_its_own_type_is_silent),
	};

	return RUN_TESTS(tests);
}
