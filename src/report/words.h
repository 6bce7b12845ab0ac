/* Growing lists of strings. */
#ifndef REPORT_WORDS_H
#define REPORT_WORDS_H

#include "report/text.h"

/* Starts as zeroes.  It owns its strings, and ends in NULL as argv does. */
struct words {
	char **at;
	size_t count;
	size_t room;
};

void words_add(struct words *, const char *);
void words_addf(struct words *, const char *, ...) M9E_PRINTF(2, 3);

/* False if it was there already. */
bool words_add_once(struct words *, const char *);

/* Add each stretch of s that has none of the separators. */
void words_split(struct words *, const char *s, const char *separators);

bool words_have(const struct words *, const char *);
void words_free(struct words *);

#endif
