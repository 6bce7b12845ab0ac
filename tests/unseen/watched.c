/* This file is compiled with the hooks, as "malloc9 build" compiles a driver.
 */
#include "unseen/named.h"

static volatile long sink;

static void
a_read_past_the_end_is_named_at_its_line(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		unsigned char *const p = kalloc(size, M_WAITOK | M_ZERO);
		const struct m9_finding *f;
		int line;

		if (size != 0)
			sink = p[size - 1];
		f = M9_EXPECT(M9_OVERFLOW, ON_LINE(line, sink = p[size]));
		named(f, "was read past its end");
		assert_site(f->site, line);
		assert_ptr_equal(f->address, p);
	}
}

static void
a_write_is_stopped_before_it_lands(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		char *const p = kalloc(size, M_WAITOK);

		NAMED(M9_OVERFLOW, "was written past its end", p[size] = STRAY);
		assert_int_not_equal(peek(p, (ptrdiff_t)size), STRAY);
		NAMED(M9_UNDERFLOW, "1 byte before its start", p[-1] = STRAY);
	}
}

static void
a_wide_access_that_straddles_the_end_is_named(void **state)
{
	struct record {
		char bytes[40];
	} copy, *const records = kalloc(60, M_WAITOK | M_ZERO);
	long *const words = (long *)(void *)records;

	sink = words[6];
	copy = records[0];
	assert_no_finding();
	NAMED(M9_OVERFLOW, "at offset 60", sink = words[7]);
	NAMED(M9_OVERFLOW, "at offset 60", records[1] = copy);
}

static void
a_read_after_free_has_the_blocks_history(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		const struct m9_finding *f;
		int allocated, freed, line;
		unsigned char *p;

		ON_LINE(allocated, p = kalloc(size + 1, M_WAITOK | M_ZERO));
		sink = p[size];
		ON_LINE(freed, kfree(p));
		f = M9_EXPECT(M9_USE_AFTER_FREE, ON_LINE(line, sink = p[size]));
		named(f, "after it was freed");
		assert_site(f->allocated, allocated);
		assert_site(f->freed, freed);
		assert_site(f->site, line);
	}
}

static void
string_functions_are_checked_too(void **state)
{
	char *const p = kalloc(24, M_WAITOK), text[32] = "";
	volatile size_t size = 24;

	memset(p, 'x', size);
	memcpy(text, p, size);
	sink = memcmp(p, text, size);
	sink = strncmp(p, text, size);
	sink = strcmp(p, "xy");
	assert_no_finding();
	size++;
	NAMED(M9_OVERFLOW, "written", memset(p, 'x', size));
	NAMED(M9_OVERFLOW, "written", bzero(p, size));
	NAMED(M9_OVERFLOW, "written", memcpy(p, text, size));
	NAMED(M9_OVERFLOW, "written", bcopy(text, p, size));
	NAMED(M9_OVERFLOW, "written", sink = (long)strncpy(p, text, size));
	NAMED(M9_OVERFLOW, "read", memmove(text, p, size));
	NAMED(M9_OVERFLOW, "read", sink = memcmp(p, text, size));
	NAMED(M9_OVERFLOW, "read", sink = (long)strlen(p));
	NAMED(M9_OVERFLOW, "read", sink = strcmp(p, text));
}

#ifdef __x86_64__
struct reply {
	int code;
	short flags;
	long value;
};

static char user[4096];

static void
send_reply(bool zeroed)
{
	struct reply r;

	if (zeroed)
		memset(&r, 0, sizeof(r));
	r.code = 1;
	r.flags = 2;
	r.value = 3;
	copyout(&r, user, sizeof(r));
}

static void
send_name(size_t filled)
{
	char name[sizeof(user)];

	memset(name, 'x', filled);
	copyout(name, user, sizeof(name));
}

/* The fixed twins go first, and leave zeroes where the bugs' frames will be. */
static void
stack_bytes_and_padding_are_named(void **state)
{
	send_reply(true);
	assert_no_finding();
	NAMED(M9_UNINITIALISED,
	    "2 uninitialised bytes, at offset 6 of the 16 bytes on the stack",
	    send_reply(false));
	assert_null(M9_EXPECT(M9_ANY_KIND, send_name(sizeof(user))));
	NAMED(M9_UNINITIALISED, "4086 uninitialised bytes, at offset 10",
	    send_name(10));
}
#endif

static void
checks_kernel_sees_no_more_than_the_kernel(void **state)
{
	unsigned char *p;

	assert_configured("checks=kernel");
	p = kalloc(24, M_WAITOK);
	p[24] = 1;
	kfree(p);
	sink = p[0];
	assert_no_finding();
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(a_read_past_the_end_is_named_at_its_line),
		m9_unit_test(a_write_is_stopped_before_it_lands),
		m9_unit_test(a_wide_access_that_straddles_the_end_is_named),
		m9_unit_test(a_read_after_free_has_the_blocks_history),
		m9_unit_test(string_functions_are_checked_too),
#ifdef __x86_64__
		m9_unit_test(stack_bytes_and_padding_are_named),
#endif
		m9_unit_test(checks_kernel_sees_no_more_than_the_kernel),
	};

	return RUN_TESTS(tests);
}
