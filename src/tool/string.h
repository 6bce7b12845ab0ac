/* Strings for the command, which is short-lived and frees none of them. */
#ifndef TOOL_STRING_H
#define TOOL_STRING_H

#include <string.h>

#include "report/words.h"

char *format(const char *, ...) M9E_PRINTF(1, 2);
char *upper_case(const char *);
char *lower_case(const char *);

bool starts_with(const char *, const char *prefix);
bool ends_with(const char *, const char *suffix);

/* Of a list that ends in NULL, or is NULL. */
bool is_one_of(const char *, const char *const *list);
bool starts_with_one_of(const char *, const char *const *list);

/* The length of the C identifier that a string starts with. */
size_t name_length(const char *);

/* A hash for this host alone, to go on from an earlier result or from 0. */
uint64_t digest(uint64_t, const void *, size_t);
uint64_t digest_words(uint64_t, const struct words *);

void words_add_all(struct words *, const struct words *);
void words_add_list(struct words *, const char *const *list);
void words_sort(struct words *);

/* The list may grow meanwhile. */
#define WORDS_FOREACH(word, list)                                  \
	for (const char *word, *word##_next = NULL;                \
	     (word = words_at(list, (size_t)word##_next)) != NULL; \
	     word##_next = (const char *)((size_t)word##_next + 1))

static inline const char *
words_at(const struct words *w, size_t index)
{
	return index < w->count ? w->at[index] : NULL;
}

#endif
