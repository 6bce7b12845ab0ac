/* What the tests of this dialect include and share. */
#ifndef TESTS_OPENBSD_CHECKS_H
#define TESTS_OPENBSD_CHECKS_H

#include "support/bugs.h"

#include <sys/kthread.h>
#include <sys/pool.h>
#include <sys/proc.h>
#include <sys/task.h>

/* The kernel panics with these words. */
#define assert_kernel_panics(kind, text, ...) \
	assert_kernel_says(1, kind, text, __VA_ARGS__)

/* The kernel prints these words, and goes on. */
#define assert_kernel_prints(kind, text, ...) \
	assert_kernel_says(0, kind, text, __VA_ARGS__)

#define assert_kernel_says(panics, kind, text, ...) \
	check_words(m9_assert_finding(kind, __VA_ARGS__), panics, text)

/* Only the simulator notices. */
#define assert_kernel_misses(kind, ...) \
	assert_string_equal(            \
	    m9_assert_finding(kind, __VA_ARGS__)->kernel_text, "")

static inline void
check_words(const struct m9_finding *f, int panics, const char *text)
{
	assert_contains(f->kernel_text, text);
	assert_int_equal(f->panicked, panics);
}

static inline void
count(void *counter)
{
	atomic_inc_int((int *)counter);
}

static inline int
current_ipl(void)
{
	return splraise(IPL_NONE);
}

static inline void
allocate_waiting(void *unused)
{
	free(malloc(8, M_TEMP, M_WAITOK), M_TEMP, 8);
}

/* Run fn on another thread, and return the panic that stopped it, or NULL. */
static inline const struct m9_finding *
elsewhere(void (*fn)(void *), void *arg)
{
	return m9_thread_join(m9_thread_start(fn, arg));
}

#endif
