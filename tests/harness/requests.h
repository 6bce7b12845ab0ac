/* Making requests, here and on other threads, and seeing how they fare. */
#ifndef TESTS_HARNESS_REQUESTS_H
#define TESTS_HARNESS_REQUESTS_H

#include "support/bugs.h"

#define KIB ((size_t)1024)

#define add_rule(...) \
	assert_true(m9_rule_add(&(struct m9_rule){ __VA_ARGS__ }) > 0)

/* The outcomes of as many requests as the pattern is long: x for NULL. */
#define assert_pattern(pattern) \
	assert_string_equal(outcomes(strlen(pattern)), pattern)

#define refuses(size, flags) is_null(kalloc(size, flags))

/* A request that a thread makes, and what it got. */
struct order {
	size_t size;
	int flags;
	void *block;
	struct m9_thread *thread;
};

static inline bool
is_null(void *block)
{
	if (block == NULL)
		return true;
	kfree(block);
	return false;
}

static inline const char *
outcomes(size_t count)
{
	static char text[1001];

	assert_true(count < sizeof(text));
	for (size_t i = 0; i < count; i++)
		text[i] = refuses(16, M_NOWAIT) ? 'x' : '.';
	text[count] = '\0';
	return text;
}

static inline void
order_run(void *order)
{
	struct order *o = order;

	o->block = kalloc(o->size, o->flags);
}

/* Start it, and return once it is the nth to be asleep. */
static inline void
order_place(struct order *o, size_t size, int flags, unsigned nth)
{
	*o = (struct order){ .size = size, .flags = flags };
	o->thread = m9_thread_start(order_run, o);
	m9_wait_asleep(nth);
}

static inline void *
order_collect(struct order *o)
{
	assert_null(m9_thread_join(o->thread));
	return o->block;
}

#endif
