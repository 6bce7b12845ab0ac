/*
 * A comma or a semicolon always ends a value.  A colon or a space does only if
 * another option follows, so "a=1:b=2" and "a=1 b=2" are two options while
 * "limit=devbuf:8 MiB" is one.  Quotes protect anything; a doubled quote
 * stands for itself.
 */
#include <ctype.h>
#include <string.h>

#include "harness/lexer.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define SPACES		" \t\r\n"

static bool
is_among(char c, const char *set)
{
	return c != '\0' && strchr(set, c) != NULL;
}

static const char *
skip(const struct lexer *l, const char *at, const char *set)
{
	while (at < l->end && is_among(*at, set))
		at++;
	return at;
}

void
lexer_start(struct lexer *l, const char *text, bool (*is_key)(const char *))
{
	if (strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
		text += strlen(BYTE_ORDER_MARK);
	*l = (struct lexer){ text, text + strlen(text), is_key };
	l->at = skip(l, l->at, SPACES);
	while (l->end > l->at && is_among(l->end[-1], SPACES))
		l->end--;
	/* Quotes around the whole, as when they survive a shell or an IDE. */
	if (l->end - l->at >= 2 && is_among(*l->at, "\"'") &&
	    memchr(l->at + 1, *l->at, (size_t)(l->end - l->at - 1)) ==
		l->end - 1) {
		l->at++;
		l->end--;
	}
}

/* Return what follows the key and its spaces. */
static const char *
read_key(const struct lexer *l, const char *at, char *key)
{
	size_t length = 0;

	at = skip(l, at, "\"'");
	for (; at < l->end && !is_among(*at, SPACES ",;:=\"'"); at++)
		if (length < NAME_MAX_LENGTH)
			key[length++] = *at == '-' ?
			    '_' :
			    (char)tolower((unsigned char)*at);
	key[length] = '\0';
	return skip(l, skip(l, at, "\"'"), SPACES);
}

static bool
option_follows(const struct lexer *l, const char *at)
{
	char key[NAME_MAX_LENGTH + 1];

	at = skip(l, at, SPACES ":");
	if (at == l->end || is_among(*at, ",;"))
		return true;
	at = read_key(l, at, key);
	return at < l->end && (*at == '=' || (*at == ':' && l->is_key(key)));
}

static void
add(struct pair *p, size_t *length, char c)
{
	if (*length < PATH_MAX_LENGTH)
		p->value[(*length)++] = c;
	else
		p->flaw = "is longer than 1023 bytes";
	p->value[*length] = '\0';
}

static void
read_quoted(struct lexer *l, struct pair *p)
{
	const char quote = *l->at++;
	size_t length = 0;

	for (; l->at < l->end; add(p, &length, *l->at++))
		if (*l->at == quote && (++l->at == l->end || *l->at != quote))
			return;
	p->flaw = "has a quote that is never closed";
}

static void
read_bare(struct lexer *l, struct pair *p)
{
	size_t length = 0;

	while (l->at < l->end && p->flaw == NULL && !is_among(*l->at, ",;") &&
	    !(is_among(*l->at, SPACES ":") && option_follows(l, l->at)))
		add(p, &length, *l->at++);
}

bool
lexer_next(struct lexer *l, struct pair *p)
{
	if ((l->at = skip(l, l->at, SPACES ",;:")) == l->end)
		return false;
	p->value[0] = '\0';
	p->flaw = NULL;
	l->at = read_key(l, l->at, p->key);
	p->has_value = l->at < l->end &&
	    (*l->at == '=' || (*l->at == ':' && !option_follows(l, l->at)));
	if (!p->has_value)
		return true;
	/* In "trace= seed=2" the first value is empty. */
	if (is_among(*++l->at, SPACES) && option_follows(l, l->at))
		return true;
	l->at = skip(l, l->at, SPACES);
	if (l->at < l->end && is_among(*l->at, "\"'"))
		read_quoted(l, p);
	else
		read_bare(l, p);
	return true;
}

void
lexer_quote(struct m9e_text *t, const char *value)
{
	const bool plain = value[strcspn(value, SPACES ",;:=\"'")] == '\0';

	m9e_append(t, "%s", plain ? "" : "'");
	for (; *value != '\0'; value++)
		text_add(
		    t, *value == '\'' ? "''" : value, *value == '\'' ? 2 : 1);
	m9e_append(t, "%s", plain ? "" : "'");
}
