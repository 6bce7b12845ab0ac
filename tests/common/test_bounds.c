/* Red zones: writes past either end of a block. */
#include "support/bugs.h"
#include "support/capture.h"

/* Three blocks in a row, so that the middle one has live neighbours. */
struct row {
	char *before, *middle, *after;
};

static struct row
row_of(size_t size)
{
	struct row row;

	row.before = kalloc(size, M_WAITOK);
	row.middle = kalloc(size, M_WAITOK);
	row.after = kalloc(size, M_WAITOK);
	m9_keep_all();
	return row;
}

static void
check_one_byte(enum m9_kind kind, size_t size, ptrdiff_t offset)
{
	const struct m9_finding *f;
	int allocated, freed;
	char *p;

	m9_reset();
	p = ON_LINE(allocated, kalloc(size, M_WAITOK));
	poke(p, offset);
	freed = __LINE__ + 1;
	f = m9_assert_finding(kind, kfree(p));
	assert_ptr_equal(f->address, p);
	assert_int_equal(f->size, size);
	assert_string_equal(f->type, "devbuf");
	assert_site(f->allocated, allocated);
	assert_site(f->site, freed);
	assert_int_equal(m9_check(), 0);
	assert_findings(1);
}

static void
one_byte_past_the_end_is_an_overflow(void **state)
{
	FOREACH_SIZE(size, size_classes)
		check_one_byte(M9_OVERFLOW, size, (ptrdiff_t)size);
	for (size_t size = 0; size <= 272; size++)
		check_one_byte(M9_OVERFLOW, size, (ptrdiff_t)size);
}

static void
one_byte_before_the_start_is_an_underflow(void **state)
{
	FOREACH_SIZE(size, size_classes)
		check_one_byte(M9_UNDERFLOW, size, -1);
}

static void
red_zones_are_sixteen_bytes_at_least(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		check_one_byte(M9_OVERFLOW, size, (ptrdiff_t)size + 15);
		check_one_byte(M9_UNDERFLOW, size, -16);
	}
}

static void
writing_every_byte_is_silent(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		const struct row row = row_of(size);

		memset(row.before, STRAY, size);
		memset(row.middle, STRAY, size);
		memset(row.after, STRAY, size);
		kfree(row.middle);
		kfree(row.before);
		kfree(row.after);
	}
	assert_int_equal(m9_check(), 0);
}

static void
neighbours_are_not_blamed(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		const struct m9_finding *f;
		struct row row = row_of(size);

		poke(row.middle, (ptrdiff_t)size);
		f = m9_assert_finding(M9_OVERFLOW, kfree(row.after);
				      kfree(row.middle));
		assert_ptr_equal(f->address, row.middle);

		row = row_of(size);
		poke(row.middle, -1);
		f = m9_assert_finding(M9_UNDERFLOW, kfree(row.before);
				      kfree(row.middle));
		assert_ptr_equal(f->address, row.middle);
	}
	assert_findings(2 * nitems(size_classes));
}

static void
damage_to_a_block_never_freed_is_found_at_the_end(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		char *p = kalloc(size, M_WAITOK);

		m9_keep(p);
		poke(p, (ptrdiff_t)size);
		assert_ptr_equal(
		    m9_assert_finding(M9_OVERFLOW, m9_check())->address, p);
		poke(p, -1);
		assert_ptr_equal(
		    m9_assert_finding(M9_UNDERFLOW, m9_check())->address, p);
	}
}

static void
a_long_overflow_is_one_finding(void **state)
{
	const struct m9_finding *f;
	char *blocks[12];

	for (size_t i = 0; i < nitems(blocks); i++)
		blocks[i] = kalloc(40, M_WAITOK);
	m9_keep_all();
	kfree(blocks[3]);
	kfree(blocks[4]);
	scribble(blocks[1], (size_t)(blocks[10] - blocks[1]) + 5);
	f = m9_assert_finding(M9_OVERFLOW, kfree(blocks[7]); m9_check());
	assert_ptr_equal(f->address, blocks[1]);
	assert_contains(f->message, "at offset 40");
	m9_check();
	assert_findings(1);
}

static void
the_simulator_survives_a_megabyte_of_scribbling(void **state)
{
	char *p = kalloc(8, M_WAITOK), *large = kalloc(1 << 20, M_WAITOK);

	m9_keep_all();
	scribble(p, (size_t)(large - p) + (1 << 20));
	m9_assert_finding(M9_ANY_KIND, m9_check());
	assert_ptr_equal(m9_finding(0)->address, p);
	kfree(p);
	kfree(large);
	assert_int_equal(m9_type_stats("devbuf")->bytes, 0);
}

static void
the_sentence_gives_size_and_offset(void **state)
{
	char *p = kalloc(1, M_WAITOK), *q = kalloc(300, M_WAITOK);

	m9_keep_all();
	poke(p, 1);
	m9_assert_finding_with(M9_OVERFLOW,
	    "a block of 1 byte was written past its end, at offset 1",
	    kfree(p));
	poke(q, -3);
	m9_assert_finding_with(M9_UNDERFLOW,
	    "a block of 300 bytes was written 3 bytes before its start",
	    kfree(q));
}

static void
damage_found_by_freeing_another_block_says_so(void **state)
{
	const struct row row = row_of(16);
	const char *report;

	poke(row.middle, 16);
	report = STDERR_OF(kfree(row.after));
	m9_reset();
	assert_contains(report, "\n    noticed ");
	assert_null(strstr(report, "\n    freed "));
}

static void
damage_between_two_blocks_names_both(void **state)
{
	const struct row row = row_of(16);
	const char *report;

	poke(row.middle, 26);
	report = STDERR_OF(m9_check());
	m9_reset();
	assert_contains(report, "\n    allocated  row_of ");
	assert_contains(report, "\n    neighbour  row_of ");
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(one_byte_past_the_end_is_an_overflow),
		m9_unit_test(one_byte_before_the_start_is_an_underflow),
		m9_unit_test(red_zones_are_sixteen_bytes_at_least),
		m9_unit_test(writing_every_byte_is_silent),
		m9_unit_test(neighbours_are_not_blamed),
		m9_unit_test(damage_to_a_block_never_freed_is_found_at_the_end),
		m9_unit_test(a_long_overflow_is_one_finding),
		m9_unit_test(the_simulator_survives_a_megabyte_of_scribbling),
		m9_unit_test(the_sentence_gives_size_and_offset),
		m9_unit_test(damage_found_by_freeing_another_block_says_so),
		m9_unit_test(damage_between_two_blocks_names_both),
	};

	return RUN_TESTS(tests);
}
