#include <ctype.h>

#include "tree/token.h"

static const char *
skip_comment(const char *s)
{
	const char *end;

	if (s[1] == '/')
		return s + strcspn(s, "\n");
	end = strstr(s + 2, "*/");
	return end != NULL ? end + 2 : s + strlen(s);
}

static bool
is_comment(const char *s)
{
	return s[0] == '/' && (s[1] == '*' || s[1] == '/');
}

/* A lone quote, as in text under "#if 0", ends with its line. */
static const char *
skip_quoted(const char *s)
{
	const char quote = *s++;

	for (; *s != '\0' && *s != '\n'; s++)
		if (*s == quote)
			return s + 1;
		else if (*s == '\\' && s[1] != '\0')
			s++;
	return s;
}

static const char *
skip_directive(const char *s)
{
	while (*s != '\0' && *s != '\n')
		if (is_comment(s))
			s = skip_comment(s);
		else if (*s == '"')
			s = skip_quoted(s);
		else if (*s == '\\' && s[1] != '\0')
			s += s[1] == '\r' && s[2] == '\n' ? 3 : 2;
		else
			s++;
	return s;
}

struct token
token_next(const struct token *previous)
{
	const char *const start = previous->text + previous->length;
	const char *s = start, *end;
	struct token t;

	while (isspace((unsigned char)*s) || is_comment(s))
		s = *s == '/' ? skip_comment(s) : s + 1;
	t = (struct token){ .text = s,
		.at_margin =
		    s == start ? previous->length == 0 : s[-1] == '\n' };
	if (*s == '\0')
		return t;
	if ((end = s + name_length(s)) != s)
		t.sort = isdigit((unsigned char)*s) ? TOKEN_NUMBER : TOKEN_NAME;
	else if (*s == '"' || *s == '\'') {
		t.sort = TOKEN_STRING;
		end = skip_quoted(s);
	} else if (*s == '#') {
		t.sort = TOKEN_DIRECTIVE;
		end = skip_directive(s);
	} else {
		t.sort = TOKEN_MARK;
		end = s + 1;
	}
	t.length = (int)(end - s);
	return t;
}

bool
token_is(const struct token *t, const char *text)
{
	return t->length != 0 && t->text[0] == text[0] &&
	    strncmp(t->text, text, (size_t)t->length) == 0 &&
	    text[t->length] == '\0';
}
