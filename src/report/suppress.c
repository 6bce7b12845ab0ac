/*
 * A line is "KIND: PATTERN...".  Each pattern must match a function or a file
 * in one of a report's stacks, in order from the innermost frame.
 */
#include <bsd/sys/queue.h>

#include <errno.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "host/memory.h"
#include "host/process.h"
#include "report/site.h"
#include "report/suppress.h"
#include "report/words.h"

#define SPARE		"spare"
#define BLANKS		" \t\r\n"
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

struct line {
	unsigned number;
	bool spares;
	enum m9_kind kind;
	struct words patterns;
};

/* A file is read once, so that its counts outlast a reset. */
struct file {
	SLIST_ENTRY(file) link;
	char *path;
	struct line *lines;
	size_t count;
	unsigned long *uses; /* of each line, shared with forked tests */
};

static SLIST_HEAD(, file) files; /* [G] */
static struct file *in_force;	 /* [G] or NULL */

static const char *
kind_word(const struct line *l)
{
	return l->spares ? SPARE : m9_kind_name(l->kind);
}

static bool
parse_kind(const char *word, struct line *l)
{
	if ((l->spares = strcasecmp(word, SPARE) == 0))
		return true;
	for (l->kind = M9_ANY_KIND; *m9_kind_name(l->kind) != '?'; l->kind++)
		if (strcasecmp(word, m9_kind_name(l->kind)) == 0)
			return true;
	return false;
}

/* Return what is wrong with a line, or NULL. */
static const char *
parse_line(struct file *f, char *text, unsigned number)
{
	struct line l = { .number = number };
	char *colon;

	if (number == 1 && strncmp(text, BYTE_ORDER_MARK, 3) == 0)
		text += 3;
	text[strcspn(text, "#")] = '\0';
	if (*(text += strspn(text, BLANKS)) == '\0')
		return NULL;
	if (strstr(text, "\xc2\xa0") != NULL)
		return "it has a no-break space; type it again in ASCII";
	if ((colon = strchr(text, ':')) == NULL)
		return "expected KIND: FUNCTION-OR-FILE...";
	if (strchr(colon + 1, ':') != NULL)
		return "it has a second colon; a pattern takes no line number";
	for (char *end = colon; end > text && strchr(BLANKS, end[-1]) != NULL;)
		*--end = '\0';
	*colon = '\0';
	if (!parse_kind(text, &l))
		return "it must begin with a kind of finding, such as "
		       "\"leak\", "
		       "or with \"any\" or \"" SPARE "\"";
	words_split(&l.patterns, colon + 1, BLANKS);
	if (l.patterns.count == 0)
		return "it names no function or file";
	f->lines = host_grow(f->lines, f->count + 1, sizeof(l));
	f->lines[f->count++] = l;
	return NULL;
}

static bool
parse(struct file *f, FILE *from)
{
	const char *flaw = NULL;
	unsigned number = 0;
	char *text = NULL;
	size_t room = 0;
	ssize_t length;

	while (flaw == NULL && (length = getline(&text, &room, from)) != -1) {
		number++;
		if (strlen(text) != (size_t)length)
			flaw = "it has a NUL byte; save the file as UTF-8";
		else if (text[strcspn(text, "\r")] != '\0' &&
		    strspn(strchr(text, '\r'), "\r\n") !=
			strlen(strchr(text, '\r')))
			flaw = "its lines end in CR alone; save it with LF";
		else
			flaw = parse_line(f, text, number);
	}
	free(text);
	if (flaw != NULL)
		host_warn("%s:%u: bad suppression: %s", f->path, number, flaw);
	return flaw == NULL;
}

static void
file_free(struct file *f)
{
	while (f->count != 0)
		words_free(&f->lines[--f->count].patterns);
	free(f->lines);
	free(f->path);
	free(f);
}

static struct file *
load(const char *path)
{
	struct file *f = host_zalloc(sizeof(*f));
	FILE *from = fopen(path, "re");
	bool ok;

	f->path = host_strdup(path);
	ok = from != NULL && parse(f, from);
	if (from == NULL || ferror(from)) {
		host_warn("cannot read the suppressions in \"%s\": %s", path,
		    strerror(errno));
		ok = false;
	}
	if (from != NULL)
		fclose(from);
	if (!ok) {
		file_free(f);
		return NULL;
	}
	f->uses = host_map((f->count + 1) * sizeof(f->uses[0]), true);
	SLIST_INSERT_HEAD(&files, f, link);
	return f;
}

bool
suppress_use(const char *path)
{
	struct file *f;

	SLIST_FOREACH(f, &files, link)
		if (strcmp(f->path, path) == 0)
			break;
	if (f == NULL && *path != '\0' && (f = load(path)) == NULL)
		return false;
	in_force = f;
	site_want_stacks(STACKS_FOR_SUPPRESSIONS, f != NULL);
	return true;
}

/* A file is named by the last parts of its path. */
static bool
frame_matches(const char *pattern, const struct host_symbol *s)
{
	if (s->function != NULL && fnmatch(pattern, s->function, 0) == 0)
		return true;
	for (const char *tail = s->file; tail != NULL;
	     tail = strchr(tail + 1, '/'))
		if (fnmatch(pattern, tail, 0) == 0 ||
		    fnmatch(pattern, tail + (*tail == '/'), 0) == 0)
			return true;
	return false;
}

static bool
stack_matches(const struct line *l, m9e_site site)
{
	struct trail trail;
	size_t matched = 0;

	site_trail(site, &trail);
	for (size_t i = 0; i < trail.count && matched < l->patterns.count; i++)
		matched +=
		    frame_matches(l->patterns.at[matched], trail.frames[i]);
	return matched == l->patterns.count;
}

static bool
report_matches(const struct line *l, const struct m9e_report *r)
{
	bool matches = stack_matches(l, r->site) ||
	    stack_matches(l, r->allocated) || stack_matches(l, r->freed);

	/* A report of a lock that was left held has its only site in a note. */
	if (r->site == NULL && r->allocated == NULL)
		matches = stack_matches(l, r->notes[0].site);
	return matches;
}

static bool
use(size_t index)
{
	__atomic_add_fetch(&in_force->uses[index], 1, __ATOMIC_RELAXED);
	return true;
}

bool
suppress_finding(const struct m9e_report *r)
{
	for (size_t i = 0; in_force != NULL && i < in_force->count; i++) {
		const struct line *l = &in_force->lines[i];

		if (!l->spares &&
		    (l->kind == M9_ANY_KIND || l->kind == r->kind) &&
		    report_matches(l, r))
			return use(i);
	}
	return false;
}

bool
suppress_injection(m9e_site site)
{
	for (size_t i = 0; in_force != NULL && i < in_force->count; i++)
		if (in_force->lines[i].spares &&
		    stack_matches(
			&in_force->lines[i], site = site_deepen(site)))
			return use(i);
	return false;
}

/* Leave out the outermost frame, the test's, so the line suits any test. */
static void
suggest(struct m9e_text *t, const char *kind, m9e_site site)
{
	struct trail trail;
	size_t named = 0;

	site_trail(site, &trail);
	for (size_t i = 0; i == 0 || i + 1 < trail.count; i++) {
		const char *name =
		    i < trail.count ? trail.frames[i]->function : NULL;

		if (name == NULL)
			continue;
		if (named++ == 0)
			m9e_append(t, "%s:", kind);
		m9e_append(t, " ");
		/* C++ has blanks and colons in some names. */
		for (; *name != '\0'; name++)
			text_add(
			    t, strchr(" :#[", *name) != NULL ? "?" : name, 1);
	}
}

void
suppress_suggest(struct m9e_text *t, const struct m9e_report *r)
{
	m9e_site site = r->site;

	if (r->kind == M9_LEAK || site == NULL)
		site = r->allocated != NULL ? r->allocated : r->notes[0].site;
	suggest(t, m9_kind_name(r->kind), site);
}

void
suppress_suggest_sparing(struct m9e_text *t, m9e_site site)
{
	suggest(t, SPARE, site);
}

static unsigned long
uses(const struct file *f, size_t index)
{
	return __atomic_load_n(&f->uses[index], __ATOMIC_RELAXED);
}

void
suppress_print_unused(struct m9e_text *t, const char *margin)
{
	const struct file *f;

	SLIST_FOREACH(f, &files, link)
		for (size_t i = 0; i < f->count; i++) {
			const struct line *l = &f->lines[i];

			if (uses(f, i) != 0)
				continue;
			m9e_append(t,
			    "%s%s:%u: this line was never used: %s:", margin,
			    f->path, l->number, kind_word(l));
			for (size_t j = 0; j < l->patterns.count; j++)
				m9e_append(t, " %s", l->patterns.at[j]);
			m9e_append(t, "\n");
		}
}

void
suppress_print_counts(struct m9e_text *t, const char *margin)
{
	unsigned long findings = 0, requests = 0;
	const struct file *f;

	SLIST_FOREACH(f, &files, link)
		for (size_t i = 0; i < f->count; i++)
			*(f->lines[i].spares ? &requests : &findings) +=
			    uses(f, i);
	if (findings + requests != 0)
		m9e_append(t,
		    "%s%lu finding%s suppressed, and %lu request%s spared\n",
		    margin, findings, plural(findings), requests,
		    plural(requests));
}
