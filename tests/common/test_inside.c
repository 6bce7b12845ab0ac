/* Looking inside: statistics, vmstat -m, show malloc and deeper stacks. */
#include "support/bugs.h"
#include "support/child.h"

static void
a_type_counts_its_blocks(void **state)
{
	void *a = kalloc(20, M_WAITOK), *b = kalloc(100, M_WAITOK);
	void *large = kalloc(10000, M_WAITOK);
	const struct m9_type_stats *s;

	kfree(b);
	m9_fail_nth(1);
	assert_null(kalloc(20, M_NOWAIT));
	s = m9_type_stats("devbuf");
	assert_string_equal(s->name, "devbuf");
	assert_int_equal(s->in_use, 2);
	assert_int_equal(s->requests, 3);
	assert_int_equal(s->failures, 1);
	assert_int_equal(s->sleeps, 0);
	assert_int_equal(s->bytes, 32 + 12288);
	assert_int_equal(s->peak_bytes, 32 + 128 + 12288);
	assert_int_equal(s->sizes, 32 + 128);
	assert_int_equal(m9_type_stats("temp")->requests, 0);
	kfree(a);
	kfree(large);
}

static void
a_type_is_found_by_name_or_symbol_in_either_case(void **state)
{
	assert_string_equal(m9_type_stats("M_TEMP")->name, "temp");
	assert_string_equal(m9_type_stats("DevBuf")->name, "devbuf");
	assert_null(m9_type_stats("no such type"));
}

static void
the_total_has_a_peak_of_its_own(void **state)
{
	void *p = kalloc(1024, M_WAITOK);
	const struct m9_type_stats *s;

	kfree(p);
	p = kalloc_as(512, M_TEMP, M_WAITOK);
	s = m9_type_stats(NULL);
	assert_int_equal(s->requests, 2);
	assert_int_equal(s->in_use, 1);
	assert_int_equal(s->bytes, 512);
	assert_int_equal(s->peak_bytes, 1024);
	kfree_as(p, M_TEMP);
}

static void
allocate_a_page(void *unused)
{
	kfree(kalloc(PAGE_SIZE, M_WAITOK));
}

static void
limits_and_sleeps_are_counted(void **state)
{
	void *p = kalloc(PAGE_SIZE, M_WAITOK);
	struct m9_thread *t;

	m9_set_limit("devbuf", PAGE_SIZE);
	t = m9_thread_start(allocate_a_page, NULL);
	m9_wait_asleep(1);
	kfree(p);
	assert_null(m9_thread_join(t));
	assert_int_equal(m9_type_stats("devbuf")->limit, PAGE_SIZE);
	assert_int_equal(m9_type_stats("devbuf")->sleeps, 1);
}

static void
a_bucket_counts_the_blocks_of_every_type(void **state)
{
	const struct m9_bucket_stats *s;

	kfree(kalloc(33, M_WAITOK));
	m9_keep(kalloc_as(64, M_TEMP, M_WAITOK));
	m9_keep(kalloc(10000, M_WAITOK));
	m9_keep(kalloc(1 << 20, M_WAITOK));
	s = m9_bucket_stats(50);
	assert_int_equal(s->size, 64);
	assert_int_equal(s->requests, 2);
	assert_int_equal(s->in_use, 1);
	assert_int_equal(m9_bucket_stats(65)->requests, 0);
	s = m9_bucket_stats(SIZE_MAX);
	assert_int_equal(s->size, 0);
	assert_int_equal(s->in_use, 2);
}

static void
a_reset_clears_the_statistics(void **state)
{
	assert_non_null(kalloc(64, M_WAITOK));
	m9_reset();
	assert_int_equal(m9_type_stats(NULL)->requests, 0);
	assert_int_equal(m9_type_stats("devbuf")->peak_bytes, 0);
	assert_int_equal(m9_bucket_stats(64)->in_use, 0);
}

static void
use_devbuf(void)
{
	kfree(kalloc(64, M_WAITOK));
}

static void
vmstat_lists_the_types_that_were_used(void **state)
{
	use_devbuf();
	assert_contains(m9_vmstat(), " devbuf ");
	assert_null(strstr(m9_vmstat(), " temp "));
}

static void
the_stats_option_prints_vmstat_at_exit(void **state)
{
	const struct child *c = run_child(use_devbuf, "stats=1");

	assert_int_equal(c->status, 0);
	m9_reset();
	use_devbuf();
	assert_string_equal(c->err, m9_vmstat());
	assert_string_equal(run_child(use_devbuf, "stats=0")->err, "");
}

static void
show_malloc_describes_an_address(void **state)
{
	char *p = kalloc(100, M_WAITOK);
	const char *shown = STDERR_OF(m9_show_malloc(p + 10));

	assert_contains(shown, "offset 10 of an allocated block of 100 bytes");
	assert_contains(
	    shown, "type devbuf\n    allocated  show_malloc_describes");
	assert_null(strstr(shown, "freed"));
	kfree(p);
	shown = STDERR_OF(m9_show_malloc(p));
	assert_contains(shown, "offset 0 of a freed block");
	assert_contains(shown, "\n    freed      show_malloc_describes");
	assert_contains(STDERR_OF(m9_show_malloc(state)), "is in no block");
}

static void
show_malloc_lists_live_and_guarded_blocks(void **state)
{
	const char *shown;

	assert_contains(STDERR_OF(m9_show_malloc(NULL)), "0 of ");
	assert_configured("guard=333");
	m9_keep(kalloc(111, M_WAITOK));
	m9_keep(kalloc_as(22222, M_TEMP, M_WAITOK));
	kfree(kalloc(333, M_WAITOK));
	kfree(kalloc(444, M_WAITOK));
	shown = STDERR_OF(m9_show_malloc(NULL));
	assert_contains(shown, " 111 devbuf           allocated show_malloc_");
	assert_contains(shown, " 22222 temp ");
	assert_contains(shown, " 333 devbuf           freed ");
	assert_contains(shown, " (guarded)\n");
	assert_null(strstr(shown, " 444 devbuf"));
}

static void *
inner_alloc(void)
{
	return kalloc(8, M_WAITOK);
}

static void
inner_free(void *p)
{
	kfree(p);
}

static void
outer(void)
{
	void *p = inner_alloc();

	inner_free(p);
	inner_free(p);
}

static size_t
occurrences(const char *text, const char *part)
{
	size_t count = 0;

	for (; (text = strstr(text, part)) != NULL; text++)
		count++;
	return count;
}

static void
stack_depth_adds_callers_to_every_site(void **state)
{
	const char *report = STDERR_OF(outer());

	assert_int_equal(occurrences(report, "      from "), 0);
	assert_configured("stack_depth=2");
	report = STDERR_OF(outer());
	assert_int_equal(occurrences(report, "      from     outer "), 3);
	assert_int_equal(occurrences(report, "      from "), 3);
	assert_string_equal(
	    m9_locate(m9_finding(1)->allocated).function, "inner_alloc");
}

static void
deep_stacks_show_only_the_programs_frames(void **state)
{
	const char *report;

	assert_configured("stack_depth=64");
	report = STDERR_OF(outer());
	assert_int_equal(occurrences(report, "      from     main "), 3);
	assert_null(strstr(report, "src/"));
	assert_null(strstr(report, "libc"));
	assert_null(strstr(report, "_start"));
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(a_type_counts_its_blocks),
		m9_unit_test(a_type_is_found_by_name_or_symbol_in_either_case),
		m9_unit_test(the_total_has_a_peak_of_its_own),
		m9_unit_test(limits_and_sleeps_are_counted),
		m9_unit_test(a_bucket_counts_the_blocks_of_every_type),
		m9_unit_test(a_reset_clears_the_statistics),
		m9_unit_test(vmstat_lists_the_types_that_were_used),
		cmocka_unit_test(the_stats_option_prints_vmstat_at_exit),
		m9_unit_test(show_malloc_describes_an_address),
		m9_unit_test(show_malloc_lists_live_and_guarded_blocks),
		m9_unit_test(stack_depth_adds_callers_to_every_site),
		m9_unit_test(deep_stacks_show_only_the_programs_frames),
	};

	return RUN_TESTS(tests);
}
