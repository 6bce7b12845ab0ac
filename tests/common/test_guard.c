/* Guard pages, by the option that every dialect has. */
#include "support/bugs.h"
#include "support/child.h"

static int access_line;

static UNWATCHED void
touch(char *p, size_t offset, bool write)
{
	volatile char *byte = p + offset;

	(void)ON_LINE(access_line, write ? *byte = STRAY : *byte);
}

static const struct m9_finding *
assert_stopped(enum m9_kind kind, char *p, size_t offset, bool write)
{
	const struct m9_finding *f =
	    m9_assert_finding(kind, touch(p, offset, write));

	assert_true(f->panicked);
	assert_ptr_equal(f->address, p);
	assert_string_equal(m9_locate(f->site).function, "touch");
	assert_int_equal(m9_locate(f->site).line, access_line);
#ifdef __x86_64__
	assert_contains(f->message, write ? "was written" : "was read");
#endif
	return f;
}

static bool
stops_a_read(const char *p, size_t size)
{
	return M9_EXPECT(M9_OVERFLOW, peek(p, (ptrdiff_t)size)) != NULL;
}

#define is_guarded(size, type)                              \
	({                                                  \
		void *p_ = kalloc_as(size, type, M_WAITOK); \
		const bool stops_ = stops_a_read(p_, size); \
                                                            \
		kfree_as(p_, type);                         \
		stops_;                                     \
	})

static void
an_access_past_the_end_stops_at_the_instruction(void **state)
{
	assert_configured("guard=all");
	FOREACH_SIZE(size, size_classes) {
		int line;
		char *p = ON_LINE(line, kalloc(size, M_WAITOK));
		const struct m9_finding *f;

		assert_stopped(M9_OVERFLOW, p, size, false);
		f = assert_stopped(M9_OVERFLOW, p, size, true);
		assert_int_equal(f->size, size);
		assert_site(f->allocated, line);
		assert_null(f->freed);
		kfree(p);
	}
}

static void
an_access_after_the_free_stops_with_the_history(void **state)
{
	assert_configured("guard=all");
	FOREACH_SIZE(size, size_classes) {
		int allocated, freed;
		char *p = ON_LINE(allocated, kalloc(size, M_WAITOK));
		const struct m9_finding *f;

		freed = __LINE__ + 1;
		kfree(p);
		assert_stopped(M9_USE_AFTER_FREE, p, 0, false);
		f = assert_stopped(M9_USE_AFTER_FREE, p, size / 2, true);
		assert_site(f->allocated, allocated);
		assert_site(f->freed, freed);
		m9_assert_finding(M9_DOUBLE_FREE, kfree(p));
	}
}

static void
an_underflow_is_still_found(void **state)
{
	const size_t page = (size_t)sysconf(_SC_PAGESIZE);
	char *small, *whole;

	assert_configured("guard=all");
	small = kalloc(100, M_WAITOK);
	poke(small, -1);
	m9_assert_finding(M9_UNDERFLOW, kfree(small));
	whole = kalloc(page, M_WAITOK);
	assert_true(m9_assert_finding(M9_UNDERFLOW, peek(whole, -1))->panicked);
}

static void
correct_use_of_guarded_blocks_is_silent(void **state)
{
	assert_configured("guard=all");
	FOREACH_SIZE(size, size_classes) {
		char *p = kalloc(size, M_WAITOK | M_ZERO);

		assert_true(is_filled(p, size, 0));
		if (size != 0 && powerof2(size))
			assert_int_equal(
			    (uintptr_t)p % MIN(size, PAGE_SIZE), 0);
		scribble(p, size);
		kfree(p);
	}
	assert_int_equal(m9_check(), 0);
}

static void
guard_pages_are_not_charged(void **state)
{
	void *p;

	assert_configured("guard=all");
	p = kalloc(20, M_WAITOK);
	assert_int_equal(m9_type_stats("devbuf")->bytes, 32);
	kfree(p);
}

static void
the_option_picks_types_and_sizes(void **state)
{
	assert_false(is_guarded(64, M_DEVBUF));
	assert_configured("guard=temp");
	assert_true(is_guarded(64, M_TEMP));
	assert_false(is_guarded(64, M_DEVBUF));
	assert_configured("guard=M_DEVBUF");
	assert_false(is_guarded(64, M_TEMP));
	assert_true(is_guarded(64, M_DEVBUF));
	assert_configured("guard=64");
	assert_true(is_guarded(64, M_TEMP));
	assert_false(is_guarded(65, M_TEMP));
	assert_configured("guard=64-1K");
	assert_false(is_guarded(63, M_TEMP));
	assert_true(is_guarded(64, M_DEVBUF));
	assert_true(is_guarded(1024, M_TEMP));
	assert_false(is_guarded(1025, M_TEMP));
	assert_configured("guard=temp:64-128");
	assert_true(is_guarded(100, M_TEMP));
	assert_false(is_guarded(200, M_TEMP));
	assert_false(is_guarded(100, M_DEVBUF));
	assert_configured("guard=none");
	assert_false(is_guarded(100, M_TEMP));
}

static void
guard_pages_work_at_every_checks_level(void **state)
{
	assert_configured("guard=all,checks=kernel");
	assert_true(is_guarded(100, M_DEVBUF));
	assert_configured("checks=none");
	assert_true(is_guarded(100, M_DEVBUF));
}

static void
a_reset_makes_guarded_pages_plain_again(void **state)
{
	void *p;

	assert_configured("guard=all");
	assert_true(is_guarded(100, M_DEVBUF));
	assert_non_null(kalloc(100, M_WAITOK));
	m9_reset();
	p = kalloc(100000, M_WAITOK);
	scribble(p, 100000);
	kfree(p);
}

static size_t
mapping_limit(void)
{
	static char text[CAPTURE_MAX];
	FILE *f = fopen("/proc/sys/vm/max_map_count", "r");

	assert_non_null(f);
	return strtoul(capture_read(f, text), NULL, 10);
}

static void
outgrow_the_mappings(void)
{
	char *first = kalloc(8, M_WAITOK), *last = NULL;

	for (size_t i = mapping_limit() / 2 + 100; i != 0; i--)
		last = kalloc(8, M_WAITOK);
	m9_keep_all();
	printf("first %d, last %d, ", stops_a_read(first, 8),
	    stops_a_read(last, 8));
	poke(last, 8);
	printf("red zone %d", M9_EXPECT(M9_OVERFLOW, kfree(last)) != NULL);
}

static void
near_the_limit_on_mappings_red_zones_take_over(void **state)
{
	const struct child *c;
	const char *warning;

	/* Where it has been raised, reaching it takes gigabytes. */
	if (mapping_limit() > 100000)
		skip();
	c = run_child(outgrow_the_mappings, "guard=all");
	assert_string_equal(c->out, "first 1, last 0, red zone 1");
	assert_int_equal(c->status, 0);
	assert_non_null(warning = strstr(c->err, "vm.max_map_count"));
	assert_null(strstr(warning + 1, "vm.max_map_count"));
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(an_access_past_the_end_stops_at_the_instruction),
		m9_unit_test(an_access_after_the_free_stops_with_the_history),
		m9_unit_test(an_underflow_is_still_found),
		m9_unit_test(correct_use_of_guarded_blocks_is_silent),
		m9_unit_test(guard_pages_are_not_charged),
		m9_unit_test(the_option_picks_types_and_sizes),
		m9_unit_test(guard_pages_work_at_every_checks_level),
		m9_unit_test(a_reset_makes_guarded_pages_plain_again),
		cmocka_unit_test(
		    near_the_limit_on_mappings_red_zones_take_over),
	};

	return RUN_TESTS(tests);
}
