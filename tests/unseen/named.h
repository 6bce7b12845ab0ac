#ifndef TESTS_UNSEEN_NAMED_H
#define TESTS_UNSEEN_NAMED_H

#include "support/bugs.h"

static inline const struct m9_finding *
named(const struct m9_finding *f, const char *words)
{
	assert_non_null(f);
	assert_contains(f->message, words);
	return f;
}

/* A statement raises a finding of this kind, whose sentence has these words. */
#define NAMED(kind, words, ...) named(M9_EXPECT(kind, __VA_ARGS__), words)

#endif
