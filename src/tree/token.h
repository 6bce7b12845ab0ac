/* C source as tokens, with no preprocessing. */
#ifndef TREE_TOKEN_H
#define TREE_TOKEN_H

#include "tool/string.h"

enum token_sort {
	TOKEN_END,
	TOKEN_NAME,
	TOKEN_NUMBER,
	TOKEN_STRING,
	TOKEN_DIRECTIVE, /* a whole line that begins with # */
	TOKEN_MARK	 /* one character of punctuation */
};

struct token {
	enum token_sort sort;
	const char *text;
	int length;
	bool at_margin; /* it is in the first column */
};

/* The token after this one.  Start from one of no length at the text. */
struct token token_next(const struct token *);

bool token_is(const struct token *, const char *);

/* The arguments for "%.*s". */
#define TOKEN(t) (t).length, (t).text

#endif
