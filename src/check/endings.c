/*
 * A function that has run past its last conditional return or goto is whole.
 * The first unconditional return ends it, and what follows that is cleanup.  A
 * label that success falls into, such as "out:", says nothing either way.
 */
#include <stdlib.h>

#include "check/endings.h"
#include "engine/subject.h"
#include "host/memory.h"
#include "tree/token.h"

#define NESTING_MAX 64

/* Tokens of the main file only, with their lines. */
struct reader {
	struct token token;
	size_t line;
	const char *main; /* its name, as the line markers quote it */
	bool in_main;
	bool starts_line;
};

/* One at the top level of a function.  A label counts as one. */
struct statement {
	size_t first, last;
	bool is_label, is_return, is_goto;
	bool acts;		   /* it calls or assigns something */
	size_t exit_from, exit_to; /* the branch that has its last exit, or 0 */
};

struct function {
	struct statement *at;
	size_t count;
	size_t *returns; /* the lines that begin with one, at any depth */
	size_t return_count;
};

static void
follow_marker(struct reader *r)
{
	char *rest;
	const size_t line = strtoul(r->token.text + 1, &rest, 10);
	const char *end = r->token.text + r->token.length;

	if (rest == r->token.text + 1)
		return;
	while (end > rest && end[-1] != '"')
		end--;
	if (r->main == NULL)
		r->main = format("%.*s", (int)(end - rest), rest);
	r->in_main = starts_with(rest, r->main);
	r->line = line - 1;
}

static void
advance(struct reader *r)
{
	const size_t line = r->line;

	do {
		const struct token next = token_next(&r->token);

		for (const char *s = r->token.text; s < next.text; s++)
			r->line += *s == '\n';
		r->token = next;
		if (next.sort == TOKEN_DIRECTIVE)
			follow_marker(r);
	} while (r->token.sort == TOKEN_DIRECTIVE ||
	    (!r->in_main && r->token.sort != TOKEN_END));
	r->starts_line = r->line != line;
}

static bool
at(const struct reader *r, const char *text)
{
	return token_is(&r->token, text);
}

static bool
next_is(const struct reader *r, const char *text)
{
	struct reader ahead = *r;

	advance(&ahead);
	return at(&ahead, text);
}

static void
mark(struct m9e_text *t, size_t from, size_t to, enum m9e_ending ending)
{
	while (t->length <= to)
		text_add(t, &(char){ M9E_ENDS_WHOLE }, 1);
	for (size_t line = from; line <= to; line++)
		t->bytes[line] = (char)ending;
}

static void
note_return(struct function *f, size_t line)
{
	f->returns = host_grow(f->returns, f->return_count + 1, sizeof(line));
	f->returns[f->return_count++] = line;
}

/* It leaves the reader on the statement's last token. */
static struct statement
read_statement(struct reader *r, struct function *f)
{
	struct statement s = { .first = r->line,
		.is_return = at(r, "return"),
		.is_goto = at(r, "goto") };
	size_t opened[NESTING_MAX] = { 0 }, depth = 0;
	bool controlled = false; /* by an if or an else, with no braces */

	s.is_label = r->token.sort == TOKEN_NAME && next_is(r, ":");
	for (; r->token.sort != TOKEN_END; advance(r)) {
		s.last = r->line;
		if (at(r, "{") || at(r, "("))
			opened[++depth % NESTING_MAX] = r->line;
		else if ((at(r, "}") || at(r, ")")) && depth != 0)
			depth--;
		else if (at(r, "return") || at(r, "goto")) {
			s.exit_to = r->line;
			s.exit_from = controlled || depth == 0 ?
			    r->line :
			    opened[depth % NESTING_MAX] + 1;
		}
		if (at(r, "return") && r->starts_line)
			note_return(f, r->line);
		s.acts |= at(r, "=") ||
		    (r->token.sort == TOKEN_NAME && !at(r, "while") &&
			!at(r, "if") && next_is(r, "("));
		controlled = at(r, ")") || at(r, "else");
		if (depth == 0 &&
		    (s.is_label ?
			    at(r, ":") :
			    (at(r, ";") || at(r, "}")) && !next_is(r, "else")))
			break;
	}
	return s;
}

/* The last statement before this index that may leave early, or count. */
static size_t
last_exit(const struct function *f, size_t before)
{
	while (before-- != 0)
		if (f->at[before].exit_to != 0)
			return before;
	return f->count;
}

/* With nothing after it, the last test is passed unless its branch is taken. */
static void
mark_exits(struct m9e_text *t, const struct function *f, size_t exit,
    bool anything_follows)
{
	const size_t early = anything_follows ? exit : last_exit(f, exit);

	if (early != f->count)
		mark(t, f->at[0].first - 1, f->at[early].last, M9E_ENDS_EARLY);
	if (!anything_follows)
		mark(t, f->at[exit].exit_from, f->at[exit].exit_to,
		    M9E_ENDS_EARLY);
}

static void
mark_function(struct m9e_text *t, const struct function *f, size_t last_line)
{
	size_t end = 0, exit, label;
	bool acts = false;

	while (end < f->count && !f->at[end].is_return && !f->at[end].is_goto)
		end++;
	if (end < f->count)
		mark(t, f->at[end].last + 1, last_line,
		    f->at[end].is_return ? M9E_ENDS_CLEANUP : M9E_ENDS_EITHER);
	if ((exit = last_exit(f, end)) != f->count) {
		for (label = exit + 1; label < end && !f->at[label].is_label;
		     label++)
			acts |= f->at[label].acts;
		mark_exits(t, f, exit, acts);
		if (label < end)
			mark(t, f->at[label].first,
			    end < f->count ? f->at[end].last : last_line,
			    M9E_ENDS_EITHER);
	}
	/* Code that all ways out share may be given any of these lines. */
	for (size_t i = 0; i < f->return_count; i++)
		mark(t, f->returns[i], f->returns[i], M9E_ENDS_EITHER);
	mark(t, last_line, last_line, M9E_ENDS_EITHER);
}

static void
read_function(struct reader *r, struct m9e_text *t)
{
	struct function f = { 0 };

	for (advance(r); r->token.sort != TOKEN_END && !at(r, "}");
	     advance(r)) {
		const struct statement s = read_statement(r, &f);

		f.at = host_grow(f.at, f.count + 1, sizeof(s));
		f.at[f.count++] = s;
	}
	if (r->token.sort != TOKEN_END)
		mark_function(t, &f, r->line);
	free(f.at);
	free(f.returns);
}

char *
endings_of(const char *preprocessed)
{
	struct reader r = { .token = { .text = preprocessed } };
	struct m9e_text t = { 0 };
	size_t depth = 0; /* of the braces of structures and initialisers */
	bool after_head = false;

	mark(&t, 0, 0, M9E_ENDS_EITHER);
	for (advance(&r); r.token.sort != TOKEN_END; advance(&r)) {
		if (at(&r, "{") && depth == 0 && after_head)
			read_function(&r, &t);
		else if (at(&r, "{"))
			depth++;
		else if (at(&r, "}") && depth != 0)
			depth--;
		after_head = at(&r, ")") || at(&r, ";");
	}
	return t.bytes;
}
