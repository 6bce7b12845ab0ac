/* printf(9), log(9) and panic(9): their formats, and where they go. */
#include "support/bugs.h"
#include "support/capture.h"

static char line[128];

#define assert_formats(expected, ...)                                       \
	do {                                                                \
		assert_int_equal(snprintf(line, sizeof(line), __VA_ARGS__), \
		    strlen(expected));                                      \
		assert_string_equal(line, expected);                        \
	} while (0)

static void
numbers_take_every_length_and_flag(void **state)
{
	assert_formats(
	    "-1 4294967295 ff FF 17", "%d %u %x %X %o", -1, ~0U, 255, 255, 15);
	assert_formats(
	    "-1 255 -2 65535", "%hhd %hhu %hd %hu", 255, -1, 65534, -1);
	assert_formats("-9223372036854775808", "%ld", LONG_MIN);
	assert_formats("ffffffffffffffff 100000000", "%zx %jx", SIZE_MAX,
	    (uintmax_t)1 << 32);
	assert_formats("-5 -6 -7", "%qd %lld %td", -5LL, -6LL, (ptrdiff_t)-7);
	assert_formats(
	    "0x002a|+7|7  |  007", "%#06x|%+d|%-3d|%5.3d", 42, 7, 7, 7);
	assert_formats("   1|2   |", "%*d|%*d|", 4, 1, -4, 2);
}

static void
strings_characters_and_pointers_print_as_in_a_kernel(void **state)
{
	const char unterminated[2] = { 'a', 'b' };

	assert_formats(
	    "ab| x|y |100%", "%.*s|%2c|%-2s|100%%", 2, unterminated, 'x', "y");
	assert_formats("(null)", "%s", (const char *)NULL);
	assert_formats("0x0|  0x1f|0x1f  |", "%p|%6p|%-6p|", NULL, (void *)0x1f,
	    (void *)0x1f);
	assert_formats("%w 50%", "%w 50%");
}

static void
percent_b_names_the_bits_that_are_set(void **state)
{
	assert_formats("3<BITTWO,BITONE>", "%b", 3, "\10\2BITTWO\1BITONE");
	assert_formats(
	    "80000004<TOP,RDY>!", "%b!", 0x80000004, "\20\40TOP\3RDY\1ERR");
	assert_formats("10<B>", "%b", 10, "\12\2B");
	assert_formats("10 7", "%b %d", 16, "\20\1ERR", 7);
}

static void
percent_upper_d_dumps_bytes(void **state)
{
	const unsigned char bytes[16] = { 0, 0x1b, 0x21, 0xaa, 0xbb, 0xcc };

	assert_formats("00:1b:21:aa:bb:cc", "%6D", bytes, ":");
	assert_formats("00 1b 9", "%*D %d", 2, bytes, " ", 9);
	assert_formats("001b21aabbcc00000000000000000000", "%D", bytes, "");
}

static void
snprintf_truncates_and_gives_the_whole_length(void **state)
{
	memset(line, 'x', sizeof(line));
	assert_int_equal(snprintf(line, 4, "%d", 123456), 6);
	assert_string_equal(line, "123");
	assert_int_equal(line[4], 'x');
	assert_int_equal(snprintf(NULL, 0, "%d", 123456), 6);
}

static void
printf_and_log_reach_the_console_and_stdout(void **state)
{
	const char *out =
	    STDOUT_OF(printf("unit %d\n", 3); log(6, "%s\n", "up"));

	assert_string_equal(out, "unit 3\nup\n");
	assert_string_equal(m9_console(), "unit 3\nup\n");
	m9_reset();
	assert_string_equal(m9_console(), "");
}

static void
the_console_option_quiets_only_stdout(void **state)
{
	assert_configured("console=0");
	assert_string_equal(STDOUT_OF(printf("unit 3\n")), "");
	assert_string_equal(m9_console(), "unit 3\n");
}

static void
a_full_console_forgets_its_oldest_lines(void **state)
{
	assert_configured("console=0");
	printf("oldest\n");
	for (int i = 0; i < 3000; i++)
		printf("%1000d\n", i);
	assert_null(strstr(m9_console(), "oldest"));
	assert_contains(m9_console(), " 2600\n");
	assert_contains(m9_console(), " 2999\n");
	printf("%3000000s", "longest");
	assert_contains(m9_console(), "longest");
	assert_in_range(strlen(m9_console()), 1 << 19, 1 << 20);
}

static void
panic_formats_its_message(void **state)
{
	const int at = __LINE__ + 3;
	const struct m9_finding *f;

	f = m9_assert_finding(M9_PANIC, panic("csr %b\n", 1, "\20\1ERR"));
	assert_string_equal(f->message, "csr 1<ERR>");
	assert_string_equal(m9_console(), "panic: csr 1<ERR>\n");
	assert_site(f->site, at);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(numbers_take_every_length_and_flag),
		m9_unit_test(
		    strings_characters_and_pointers_print_as_in_a_kernel),
		m9_unit_test(percent_b_names_the_bits_that_are_set),
		m9_unit_test(percent_upper_d_dumps_bytes),
		m9_unit_test(snprintf_truncates_and_gives_the_whole_length),
		m9_unit_test(printf_and_log_reach_the_console_and_stdout),
		m9_unit_test(the_console_option_quiets_only_stdout),
		m9_unit_test(a_full_console_forgets_its_oldest_lines),
		m9_unit_test(panic_formats_its_message),
	};

	return RUN_TESTS(tests);
}
