#include <ctype.h>

#include "tree/scan.h"
#include "tree/token.h"

struct scanner {
	struct token token;
	struct m9e_text *facts;
	bool wants_prototypes;
};

/* What is known of the declaration so far. */
struct declaration {
	unsigned tokens;
	bool is_private; /* static or typedef */
	bool is_extern;
	bool after_tag; /* struct, union or enum came last */
};

bool
is_initialiser(const char *name, size_t length)
{
	return memmem(name, length, "init", 4) != NULL ||
	    memmem(name, length, "startup", 7) != NULL ||
	    (length > 4 && memcmp(name + length - 5, "_boot", 5) == 0);
}

static void
scan_directive(const char *s, struct m9e_text *facts)
{
	const char *end = s + strcspn(s, "\n");

	s += 1 + strspn(s + 1, " \t");
	if (starts_with(s, "include")) {
		size_t length;

		s += 7 + strspn(s + 7, " \t");
		length = *s == '"' || *s == '<' ? name_length(s + 1) : 0;
		if (length != 0 && starts_with(s + 1 + length, ".h") &&
		    (s[length + 3] == '"' || s[length + 3] == '>'))
			m9e_append(facts, "%c %.*s\n", FACT_INCLUDE,
			    (int)length + 4, s);
	} else if (starts_with(s, "if") || starts_with(s, "elif"))
		for (; s < end; s += name_length(s) + (name_length(s) == 0))
			if (s[0] == 'N' &&
			    (isupper((unsigned char)s[1]) ||
				isdigit((unsigned char)s[1])))
				m9e_append(facts, "%c %.*s\n", FACT_COUNT,
				    (int)name_length(s) - 1, s + 1);
}

void
scan_header(const char *s, struct m9e_text *facts)
{
	for (; s != NULL; s = strchr(s, '\n'))
		if (*(s += *s == '\n') == '#')
			scan_directive(s, facts);
}

static struct token
following(const struct token *t)
{
	struct token next = token_next(t);

	while (next.sort == TOKEN_DIRECTIVE)
		next = token_next(&next);
	return next;
}

static bool
advance(struct scanner *s)
{
	s->token = following(&s->token);
	return s->token.sort != TOKEN_END;
}

static bool
at(const struct scanner *s, const char *text)
{
	return token_is(&s->token, text);
}

/* Note "name(CONSTANT);" or "name();", if that is next. */
static void
scan_call(const struct scanner *s, const struct token *caller)
{
	const struct token open = following(&s->token);
	struct token argument = following(&open), close = argument;
	const char *value = "0";

	if (!token_is(&open, "("))
		return;
	if (!token_is(&argument, ")")) {
		close = following(&argument);
		if (token_is(&argument, "true") || token_is(&argument, "1"))
			value = "1";
		else if (!token_is(&argument, "false") &&
		    !token_is(&argument, "0"))
			return;
	}
	argument = following(&close);
	if (token_is(&close, ")") && token_is(&argument, ";"))
		m9e_append(s->facts, "%c %.*s %.*s %s\n", FACT_CALLS,
		    TOKEN(*caller), TOKEN(s->token), value);
}

/*
 * Go to the closing brace.  Both arms of an #if may open one, but KNF has only
 * the last in the first column.  Caller is NULL but in start-up code.
 */
static void
skip_braces(struct scanner *s, const struct token *caller, bool is_table)
{
	bool begins_statement = true;

	for (unsigned depth = 1; depth != 0 && advance(s);) {
		if (at(s, "{"))
			depth++;
		else if (at(s, "}"))
			depth = s->token.at_margin && s->token.text[1] != ',' ?
			    0 :
			    depth - 1;
		else if (s->token.sort == TOKEN_NAME && caller != NULL &&
		    begins_statement)
			scan_call(s, caller);
		else if (s->token.sort == TOKEN_NAME && is_table &&
		    is_initialiser(s->token.text, (size_t)s->token.length))
			m9e_append(s->facts, "%c %.*s\n", FACT_IN_TABLE,
			    TOKEN(s->token));
		begins_statement = at(s, ";") || at(s, "{") || at(s, "}");
	}
}

/* Go to the closing mark, and list the names between, a space before each. */
static void
skip_group(struct scanner *s, struct m9e_text *names)
{
	for (unsigned depth = 1; depth != 0 && advance(s);) {
		depth += at(s, "(") || at(s, "[");
		depth -= at(s, ")") || at(s, "]");
		if (s->token.sort == TOKEN_NAME && names != NULL)
			m9e_append(names, " %.*s", TOKEN(s->token));
	}
}

static void
define(const struct scanner *s, const struct declaration *d,
    const struct token *name)
{
	if (!d->is_private && !d->is_extern)
		m9e_append(s->facts, "%c %.*s\n", FACT_DEFINES, TOKEN(*name));
}

static void
scan_function(struct scanner *s, struct declaration *d,
    const struct token *name, bool no_arguments)
{
	const bool initialises =
	    is_initialiser(name->text, (size_t)name->length);

	d->is_extern = false;
	define(s, d, name);
	if (initialises && no_arguments && !d->is_private)
		m9e_append(s->facts, "%c %.*s\n", FACT_NO_ARGS, TOKEN(*name));
	/* An old-style definition declares its parameters first. */
	while (!at(s, "{") && advance(s))
		continue;
	skip_braces(
	    s, initialises || token_is(name, "main") ? name : NULL, false);
	*d = (struct declaration){ 0 };
}

/* A name and "(" begin a function, a prototype, a macro or an attribute. */
static void
scan_parentheses(struct scanner *s, struct declaration *d)
{
	const struct token name = s->token;
	const bool is_macro = d->tokens == (unsigned)d->is_private ||
	    isupper((unsigned char)name.text[0]);
	struct m9e_text names = { 0 };
	struct token next;

	advance(s);
	skip_group(s, &names);
	next = following(&s->token);
	if (token_is(&next, "{") ||
	    (!is_macro && name.at_margin && next.sort == TOKEN_NAME &&
		!starts_with(next.text, "__")))
		scan_function(s, d, &name,
		    names.length == 0 || strcmp(names.bytes, " void") == 0);
	else if (s->wants_prototypes) {
		if (!d->is_private)
			m9e_append(
			    s->facts, "%c %.*s\n", FACT_DECLARES, TOKEN(name));
	} else if (is_macro) {
		if (!d->is_private && !d->is_extern && names.length != 0)
			m9e_append(s->facts, "%c %.*s%s\n", FACT_MACRO,
			    TOKEN(name), names.bytes);
		/* One that makes whole definitions has no semicolon. */
		if (next.at_margin)
			*d = (struct declaration){ 0 };
	}
	text_free(&names);
}

static void
scan_name(struct scanner *s, struct declaration *d)
{
	const struct token next = following(&s->token);
	struct token inner = following(&next);
	const bool after_tag = d->after_tag;

	d->after_tag = at(s, "struct") || at(s, "union") || at(s, "enum");
	if (at(s, "static") || at(s, "typedef"))
		d->is_private = true;
	else if (at(s, "extern"))
		d->is_extern = true;
	else if (token_is(&next, "(") && token_is(&inner, "*")) {
		/* A pointer to a function. */
		while (token_is(&inner, "*") || token_is(&inner, "const"))
			inner = following(&inner);
		define(s, d, &inner);
	} else if (token_is(&next, "("))
		scan_parentheses(s, d);
	else if (!after_tag && d->tokens != 0 &&
	    (next.sort == TOKEN_MARK ? strchr("=;,[", next.text[0]) != NULL :
				       starts_with(next.text, "__")))
		define(s, d, &s->token);
}

static void
skip_initialiser(struct scanner *s)
{
	while (advance(s) && !at(s, ";") && !at(s, ","))
		if (at(s, "{"))
			skip_braces(s, NULL, true);
		else if (at(s, "("))
			skip_group(s, NULL);
}

static void
scan(struct scanner *s)
{
	struct declaration d = { 0 };

	while (advance(s)) {
		const unsigned before = d.tokens;

		if (s->token.sort == TOKEN_NAME) {
			scan_name(s, &d);
			/* That may have ended the declaration. */
			if (s->token.sort != TOKEN_NAME &&
			    (at(s, "}") || following(&s->token).at_margin) &&
			    d.tokens == 0)
				continue;
		} else if (at(s, "="))
			skip_initialiser(s);
		else if (at(s, "{"))
			skip_braces(s, NULL, false);
		else if (at(s, "(") || at(s, "["))
			skip_group(s, NULL);
		d.tokens = before + 1;
		d.after_tag &= s->token.sort == TOKEN_NAME;
		if (at(s, ";"))
			d = (struct declaration){ 0 };
	}
}

void
scan_source(const char *text, struct m9e_text *facts)
{
	scan_header(text, facts);
	scan(&(struct scanner){ .token.text = text, .facts = facts });
}

void
scan_prototypes(const char *text, struct m9e_text *facts)
{
	scan(&(struct scanner){
	    .token.text = text, .facts = facts, .wants_prototypes = true });
}
