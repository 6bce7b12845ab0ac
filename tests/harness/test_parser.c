/* The spellings that options take, and the messages for those they do not. */
#include "harness/requests.h"
#include "support/child.h"

static void
check_refused(const char *options, const char *message)
{
	assert_contains(
	    STDERR_OF(assert_int_equal(m9_configure(options), -1)), message);
}

static size_t
memory(void)
{
	return m9_type_stats(NULL)->limit;
}

static void
every_spelling_means_the_same(void **state)
{
	static const char *const spellings[] = {
		"kmem_size=8M,fail_nth=2",
		"KMEM_SIZE=8m,Fail_Nth=2",
		"kmem-size=8MB;fail-nth=2;",
		"  kmem_size = 8 MiB , fail_nth = 2  ",
		"kmem_size=8 MiB:fail_nth=2",
		"kmem_size=8192K fail_nth=2",
		"kmem_size:8M,fail_nth:2",
		"kmem_size: 8 M fail_nth: 2",
		"kmem_size=\"8 MiB\",fail_nth='2'",
		"\"kmem_size=8M,fail_nth=2\"",
		"'kmem_size'=8M,\"fail_nth\"=2",
		"kmem_size=8388608\r\nfail_nth=2\r\n",
		"\xef\xbb\xbfkmem_size=0x800000\tfail_nth=02",
		"kmem_size=0.0078125G,,fail_nth=2",
		"kmem_size=1M,fail_nth=2,kmem_size=8M",
		"fail_type= kmem_size=8M fail_nth=2",
		"limit=temp:1 KiB:kmem_size=8M:console:fail_nth=2",
	};

	for (size_t i = 0; i < nitems(spellings); i++) {
		m9_reset();
		if (m9_configure(spellings[i]) != 0 || memory() != 8 << 20 ||
		    strcmp(outcomes(3), ".x.") != 0)
			fail_msg("misread: %s", spellings[i]);
	}
}

static void
nothing_means_the_defaults(void **state)
{
	assert_configured("");
	assert_configured(" , ");
	assert_configured("\"\"");
	assert_configured(NULL);
	assert_int_equal(memory(), 1 << 30);
}

static void
an_unknown_key_is_named_with_the_nearest(void **state)
{
	check_refused("kmemsize=1M",
	    "unknown option \"kmemsize\"; did you mean \"kmem_size\"?");
	check_refused("seed=1,wait=1", "did you mean \"wait_timeout\"?");
	check_refused("fail_prob=0,5", "unknown option \"5\"");
}

static void
a_bad_value_is_named_with_what_would_do(void **state)
{
	static const char *const cases[][2] = {
		{ "checks=strikt", "did you mean \"strict\"?" },
		{ "checks", "checks needs a value" },
		{ "checks=", "expected strict, kernel or none" },
		{ "console=maybe", "expected 1 or 0" },
		{ "kmem_size=8Q", "bad value \"8Q\" for kmem_size" },
		{ "kmem_size=8\xc2\xa0MiB", "no-break space" },
		{ "kmem_size=-1", "expected a size" },
		{ "kmem_size=4095", "from 4096 to 274877906944" },
		{ "kmem_size=257G", "from 4096 to 274877906944" },
		{ "budget=16777216T", "expected a size" },
		{ "budget=1.5", "expected a size" },
		{ "seed=18446744073709551616", "expected a whole number" },
		{ "fail_nth=1.5", "expected a whole number" },
		{ "fail_prob=1.01", "from 0 to 1" },
		{ "fail_prob=nan", "from 0 to 1" },
		{ "fail_size=9-8", "a range such as" },
		{ "fail_size=0", "a size above 0" },
		{ "fail_flags=nowiat", "did you mean \"nowait\"?" },
		{ "wait_timeout=0", "of 1ms or more" },
		{ "minbucket=24", "a power of two" },
		{ "limit=devbuf", "TYPE:SIZE" },
		{ "guard=devbuf:big", "TYPE:MIN-MAX" },
		{ "replay=once:0", "once:N, from:N or order:" },
		{ "replay=once:1", "only in MALLOC9_OPTIONS" },
		{ "trace='open", "never closed" },
		{ "trace=/dev/null/t", "cannot write the trace" },
	};

	for (size_t i = 0; i < nitems(cases); i++)
		check_refused(cases[i][0], cases[i][1]);
}

static void
a_refused_string_changes_nothing(void **state)
{
	check_refused("kmem_size=8M,fail_nth=1,limit=devbuf:0,oops=1", "oops");
	assert_int_equal(memory(), 1 << 30);
	assert_pattern("..");
}

static const char *
padded(const char *start, char filler, size_t more)
{
	static char text[8300];
	const size_t length = strlcpy(text, start, sizeof(text));

	memset(text + length, filler, more);
	text[length + more] = '\0';
	return text;
}

static void
each_length_has_its_stated_limit(void **state)
{
	assert_configured(padded("", ',', 8191));
	check_refused(padded("", ',', 8192), "longer than 8191 bytes");
	assert_configured(padded("sweep_json=", 'a', 1023));
	check_refused(padded("sweep_json=", 'a', 1024), "longer than 1023");
	assert_configured(padded("fail_function=", 'a', 63));
	check_refused(padded("fail_function=", 'a', 64), "63 bytes at most");
	assert_configured(padded("fail_file=", 'a', 255));
	check_refused(padded("fail_file=", 'a', 256), "255 bytes at most");
}

static void
a_string_names_16_types_however_often(void **state)
{
	char same[512] = "", distinct[512] = "";

	for (int i = 0; i < 17; i++) {
		strlcat(same, "limit=devbuf:1K,", sizeof(same));
		snprintf(distinct + strlen(distinct), 16, "keep=t%d,", i);
	}
	assert_configured(same);
	assert_int_equal(m9_type_stats("devbuf")->limit, KIB);
	check_refused(distinct, "16 at most");
}

static void
show_what_outlives_a_reset(void)
{
	m9_configure("kmem_size=2M");
	printf("%zu ", memory() >> 20);
	m9_reset();
	printf("%zu %s ", memory() >> 20, outcomes(3));
	m9_reset();
	printf("%s", outcomes(3));
}

static void
defaults_return_with_each_reset(void **state)
{
	assert_string_equal(
	    run_child(show_what_outlives_a_reset, "kmem_size=8M,fail_nth=2")
		->out,
	    "2 8 .x. .x.");
}

static void
limit_65_types(void)
{
	char name[16];

	for (int i = 1; i <= 65; i++) {
		snprintf(name, sizeof(name), "t%d", i);
		m9_set_limit(name, 0);
	}
}

static void
the_65th_limited_type_stops_it(void **state)
{
	const struct child *c = run_child(limit_65_types, "");

	assert_contains(c->err, "cannot name \"t65\": at most 64 types");
	assert_int_equal(c->status, 2);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(every_spelling_means_the_same),
		m9_unit_test(nothing_means_the_defaults),
		m9_unit_test(an_unknown_key_is_named_with_the_nearest),
		m9_unit_test(a_bad_value_is_named_with_what_would_do),
		m9_unit_test(a_refused_string_changes_nothing),
		m9_unit_test(each_length_has_its_stated_limit),
		m9_unit_test(a_string_names_16_types_however_often),
		cmocka_unit_test(defaults_return_with_each_reset),
		cmocka_unit_test(the_65th_limited_type_stops_it),
	};

	return RUN_TESTS(tests);
}
