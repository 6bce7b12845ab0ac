/* Leaks, and the ways to say that a block is none. */
#include "support/bugs.h"
#include "support/child.h"

static void *still_pointed_to;

static void *
wrapper(size_t size)
{
	return kalloc(size, M_WAITOK);
}

static void
a_leak_is_named_whether_or_not_a_pointer_remains(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		const struct m9_finding *f;
		int line;

		still_pointed_to = ON_LINE(line, kalloc(size, M_WAITOK));
		f = m9_assert_finding(M9_LEAK, m9_check());
		assert_ptr_equal(f->address, still_pointed_to);
		assert_int_equal(f->size, size);
		assert_string_equal(f->type, "devbuf");
		assert_site(f->allocated, line);

		(void)!ON_LINE(line, kalloc(size, M_WAITOK));
		f = m9_assert_finding(M9_LEAK, m9_check());
		assert_site(f->allocated, line);
	}
	assert_findings(2 * nitems(size_classes));
}

static void
a_freed_block_is_no_leak(void **state)
{
	FOREACH_SIZE(size, size_classes)
		kfree(wrapper(size));
	assert_int_equal(m9_check(), 0);
}

static void
leaks_are_grouped_by_site_and_type(void **state)
{
	for (int i = 0; i < 5; i++)
		(void)!kalloc_as(10, i < 3 ? M_DEVBUF : M_TEMP, M_WAITOK);
	wrapper(1);
	m9_assert_finding(M9_LEAK, m9_check());
	assert_findings(3);
	assert_string_equal(m9_finding(0)->type, "devbuf");
	assert_contains(m9_finding(0)->message, "3 blocks, 30 bytes in all");
	assert_string_equal(m9_finding(1)->type, "temp");
	assert_contains(m9_finding(1)->message, "2 blocks, 20 bytes in all");
	assert_string_equal(m9_finding(2)->message,
	    "a block of 1 byte was still allocated when the test ended");
}

static void
m9_keep_excuses_one_block(void **state)
{
	void *kept = wrapper(8), *lost = wrapper(8);

	m9_keep(kept);
	m9_keep(NULL);
	assert_ptr_equal(
	    m9_assert_finding_with(M9_LEAK, "a block of", m9_check())->address,
	    lost);
}

static void
m9_keep_refuses_what_is_not_live(void **state)
{
	void *p = wrapper(8);

	kfree(p);
	m9_assert_panics_with("is not a live block", m9_keep(p));
}

static void
m9_keep_all_excuses_only_the_blocks_now_live(void **state)
{
	void *later;

	wrapper(8);
	wrapper(50000);
	m9_keep_all();
	later = wrapper(8);
	assert_ptr_equal(
	    m9_assert_finding_with(M9_LEAK, "a block of", m9_check())->address,
	    later);
	assert_findings(1);
}

static void
a_slot_does_not_stay_kept_for_its_next_block(void **state)
{
	void *kept, *p;

	assert_configured("quarantine=0");
	m9_keep(kept = wrapper(2000));
	kfree(kept);
	p = wrapper(2000);
	assert_ptr_equal(p, kept);
	m9_assert_finding(M9_LEAK, m9_check());
}

static void
m9_keep_type_excuses_a_type_until_the_reset(void **state)
{
	wrapper(8);
	m9_keep_type("M_DEVBUF");
	wrapper(8);
	(void)!kalloc_as(8, M_TEMP, M_WAITOK);
	assert_string_equal(
	    m9_assert_finding(M9_LEAK, m9_check())->type, "temp");
	assert_findings(1);
	m9_reset();
	wrapper(8);
	m9_assert_finding(M9_LEAK, m9_check());
}

static void
a_caught_panic_excuses_what_was_live(void **state)
{
	m9_assert_panics(wrapper(8); panic("half way"));
	assert_int_equal(m9_check(), 0);
}

static void
leak(void)
{
	wrapper(24);
}

static void
tidy(void)
{
	kfree(wrapper(24));
}

static void
leak_in_a_test(void)
{
	m9_test_begin("leaky");
	leak();
	printf("%zu", m9_test_end(1));
	m9_test_begin("cut short");
	leak();
	printf("%zu", m9_test_end(0));
}

static void
leak_from_two_callers(void)
{
	wrapper(24);
	leak();
}

static void
a_leak_at_exit_fails_the_program(void **state)
{
	const struct child *c = run_child(leak, "");

	assert_int_equal(c->status, 1);
	assert_contains(c->err,
	    "malloc9: leak: a block of 24 bytes was still allocated when the "
	    "program ended\n"
	    "    type       devbuf\n"
	    "    size       24\n"
	    "    allocated  wrapper ");
	assert_contains(c->err, "test_leaks.c:");
}

static void
a_clean_program_prints_nothing(void **state)
{
	const struct child *c = run_child(tidy, "");

	assert_int_equal(c->status, 0);
	assert_string_equal(c->out, "");
	assert_string_equal(c->err, "");
}

static void
the_keep_option_excuses_a_type(void **state)
{
	assert_int_equal(run_child(leak, "keep=devbuf")->status, 0);
	assert_int_equal(run_child(leak, "keep=temp")->status, 1);
}

static void
a_leak_fails_a_test_that_ran_to_its_end(void **state)
{
	const struct child *c = run_child(leak_in_a_test, "");

	assert_string_equal(c->out, "10");
	assert_contains(c->err, "when the test ended");
}

static void
stack_depth_tells_the_callers_of_a_wrapper_apart(void **state)
{
	const struct child *c = run_child(leak_from_two_callers, "");

	assert_contains(c->err, "2 blocks");
	assert_null(strstr(c->err, "from"));
	c = run_child(leak_from_two_callers, "stack_depth=2");
	assert_contains(c->err, "\n      from     leak_from_two_callers ");
	assert_contains(c->err, "\n      from     leak ");
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(a_leak_is_named_whether_or_not_a_pointer_remains),
		m9_unit_test(a_freed_block_is_no_leak),
		m9_unit_test(leaks_are_grouped_by_site_and_type),
		m9_unit_test(m9_keep_excuses_one_block),
		m9_unit_test(m9_keep_refuses_what_is_not_live),
		m9_unit_test(m9_keep_all_excuses_only_the_blocks_now_live),
		m9_unit_test(a_slot_does_not_stay_kept_for_its_next_block),
		m9_unit_test(m9_keep_type_excuses_a_type_until_the_reset),
		m9_unit_test(a_caught_panic_excuses_what_was_live),
		cmocka_unit_test(a_leak_at_exit_fails_the_program),
		cmocka_unit_test(a_clean_program_prints_nothing),
		cmocka_unit_test(the_keep_option_excuses_a_type),
		cmocka_unit_test(a_leak_fails_a_test_that_ran_to_its_end),
		cmocka_unit_test(
		    stack_depth_tells_the_callers_of_a_wrapper_apart),
	};

	return RUN_TESTS(tests);
}
