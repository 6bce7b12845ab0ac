/* What the tests of both FreeBSD dialects share. */
#ifndef TESTS_FREEBSD_RELEASE_H
#define TESTS_FREEBSD_RELEASE_H

#include "support/bugs.h"

#include <sys/lock.h>
#include <sys/mutex.h>

#ifdef M9_FREEBSD_LEGACY
#define BY_RELEASE(legacy, modern) legacy
#else
#define BY_RELEASE(legacy, modern) modern
#endif

#define TICKS(n) ((n)*M9_MSEC)

#define in_use(type) (m9_type_stats(type)->in_use)

/* The kernel says this, and panics or goes on. */
#define assert_kernel_says(kind, panics, text, ...)        \
	do {                                               \
		const struct m9_finding *said_ =           \
		    m9_assert_finding(kind, __VA_ARGS__);  \
                                                           \
		assert_contains(said_->kernel_text, text); \
		assert_int_equal(said_->panicked, panics); \
	} while (0)
#define assert_kernel_panics(kind, text, ...) \
	assert_kernel_says(kind, 1, text, __VA_ARGS__)
#define assert_kernel_prints(kind, text, ...) \
	assert_kernel_says(kind, 0, text, __VA_ARGS__)

#endif
