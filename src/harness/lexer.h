/* Splitting MALLOC9_OPTIONS into keys and values. */
#ifndef HARNESS_LEXER_H
#define HARNESS_LEXER_H

#include "report/text.h"
#include "settings/settings.h"

#define OPTIONS_MAX_LENGTH 8191

struct lexer {
	const char *at;
	const char *end;
	bool (*is_key)(const char *);
};

struct pair {
	char key[NAME_MAX_LENGTH + 1]; /* in lower case, with _ for - */
	char value[PATH_MAX_LENGTH + 1];
	bool has_value;
	const char *flaw; /* what is wrong with it, or NULL */
};

void lexer_start(
    struct lexer *, const char *text, bool (*is_key)(const char *));

/* False at the end of the text. */
bool lexer_next(struct lexer *, struct pair *);

/* Add a value so that it is read back as it is. */
void lexer_quote(struct m9e_text *, const char *value);

#endif
