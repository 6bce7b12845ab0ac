/* Making heap bugs on purpose, and looking at what they raise. */
#ifndef TESTS_SUPPORT_BUGS_H
#define TESTS_SUPPORT_BUGS_H

#include "support/kernel.h"

/* A sanitizer would fault on its shadow of a wild address, not on ours. */
#define UNWATCHED __attribute__((no_sanitize("address", "thread", "undefined")))

/* No byte of any dialect's poison, or of the junk. */
#define STRAY 0x42

/* Evaluate an expression, and store the line that it is on. */
#define ON_LINE(line, ...) ((line) = __LINE__, __VA_ARGS__)

#define assert_configured(options) assert_int_equal(m9_configure(options), 0)
#define assert_no_finding()	   assert_null(m9_finding(0))
#define assert_findings(count)	   assert_int_equal(findings_so_far(), count)

#define FOREACH_SIZE(size, sizes) \
	for (size_t i_ = 0, size; \
	     i_ < nitems(sizes) && (size = (sizes)[i_], 1); i_++)

/* Nothing; slack; each side of a red zone, a bucket and a page; many pages. */
static const size_t size_classes[] __unused = { 0, 1, 15, 16, 17, 24, 48, 49,
	64, 100, 1024, 4080, 4095, 4096, 4097, 8191, 8192, 8193, 12288, 65536,
	100001, 1 << 20 };

static inline UNWATCHED void
poke(void *block, ptrdiff_t offset)
{
	((volatile char *)block)[offset] = STRAY;
}

static inline UNWATCHED char
peek(const void *block, ptrdiff_t offset)
{
	return ((const volatile char *)block)[offset];
}

static inline UNWATCHED void
scribble(void *block, size_t length)
{
	for (size_t i = 0; i < length; i++)
		((volatile char *)block)[i] = STRAY;
}

static inline bool
is_filled(const void *block, size_t length, int byte)
{
	const unsigned char *p = block;

	return length == 0 ||
	    (p[0] == (unsigned char)byte && memcmp(p, p + 1, length - 1) == 0);
}

static inline size_t
findings_so_far(void)
{
	size_t count = 0;

	while (m9_finding(count) != NULL)
		count++;
	return count;
}

/* Allocate and free one size until the quarantine has gone round. */
static inline void
churn(size_t size)
{
	for (size_t i = 0; i < (size > 8192 ? 1000 : 20000); i++) {
		void *p = kalloc(size, M_WAITOK);

		kfree(p);
	}
}

#endif
