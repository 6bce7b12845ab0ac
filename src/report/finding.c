#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/giant.h"
#include "host/memory.h"
#include "report/console.h"
#include "report/finding.h"
#include "report/panic.h"
#include "report/site.h"
#include "report/suppress.h"
#include "report/trace.h"

static const char *const kind_names[] = {
	[M9_ANY_KIND] = "any",
	[M9_DOUBLE_FREE] = "double-free",
	[M9_INVALID_FREE] = "invalid-free",
	[M9_NULL_FREE] = "null-free",
	[M9_OVERFLOW] = "overflow",
	[M9_UNDERFLOW] = "underflow",
	[M9_USE_AFTER_FREE] = "use-after-free",
	[M9_LEAK] = "leak",
	[M9_WRONG_TYPE] = "wrong-type",
	[M9_WRONG_SIZE] = "wrong-size",
	[M9_BAD_TYPE] = "bad-type",
	[M9_BAD_FLAGS] = "bad-flags",
	[M9_TOO_LARGE] = "too-large",
	[M9_OUT_OF_SPACE] = "out-of-space",
	[M9_BAD_CONTEXT] = "bad-context",
	[M9_LOCK_ORDER] = "lock-order",
	[M9_LOCK_MISUSE] = "lock-misuse",
	[M9_DEADLOCK] = "deadlock",
	[M9_CORRUPT_HEAP] = "corrupt-heap",
	[M9_FAULT] = "fault",
	[M9_PANIC] = "panic",
	[M9_UNIMPLEMENTED] = "unimplemented",
	[M9_SANITIZER] = "sanitizer",
	[M9_UNINITIALISED] = "uninitialised",
};

bool findings_muted; /* [G] */

static struct finding **findings;		/* [G] */
static size_t count, room;			/* [G] */
static RB_HEAD(finding_tree, finding) distinct; /* [G] one of each sort */

const char *
m9_kind_name(enum m9_kind kind)
{
	return (size_t)kind < M9E_COUNT(kind_names) ? kind_names[kind] : "?";
}

static const char *
type_of(const struct m9e_report *r)
{
	return r->type != NULL ? r->type : "";
}

static int
order(const void *a, const void *b)
{
	return ((uintptr_t)a > (uintptr_t)b) - ((uintptr_t)a < (uintptr_t)b);
}

/* A bug in a loop is one finding; one reached by two stacks is two. */
static int
compare(const struct finding *x, const struct finding *y)
{
	const struct m9e_report *a = &x->report, *b = &y->report;

	if (a->kind != b->kind)
		return a->kind < b->kind ? -1 : 1;
	if (a->site != b->site)
		return order(a->site, b->site);
	if (a->allocated != b->allocated)
		return order(a->allocated, b->allocated);
	if (site_top(a->notes[0].site) != site_top(b->notes[0].site))
		return order(
		    site_top(a->notes[0].site), site_top(b->notes[0].site));
	return strcmp(type_of(a), type_of(b));
}

RB_GENERATE_INTERNAL(
    finding_tree, finding, link, compare, __attribute__((unused)) static)

/* One that a test has caught or expected does not hide the next like it. */
static bool
stands(const struct finding *f)
{
	return f != NULL &&
	    (f->standing == FINDING_OPEN || f->standing == FINDING_SUPPRESSED);
}

static void
remember(struct finding *f)
{
	struct finding *like = RB_INSERT(finding_tree, &distinct, f);

	if (like != NULL && !stands(like)) {
		RB_REMOVE(finding_tree, &distinct, like);
		RB_INSERT(finding_tree, &distinct, f);
	}
}

void
report_print(struct m9e_text *t, const struct m9e_report *r)
{
	m9e_append(t, "malloc9: %s: %s\n", m9_kind_name(r->kind), r->sentence);
	if (*type_of(r) != '\0') {
		m9e_append(t, "    %-10s %s\n", "type", r->type);
		if (r->size != M9E_ANY_SIZE)
			m9e_append(t, "    %-10s %zu\n", "size", r->size);
	}
	site_print(t, "allocated", r->allocated);
	site_print(t, "freed", r->freed);
	for (size_t i = 0; i < M9E_NOTES; i++)
		site_print(t, r->notes[i].label, r->notes[i].site);
	site_print(t, r->verb != NULL ? r->verb : "misused", r->site);
	text_indent(t, "    ", r->console);
	if (r->panic[0] != '\0')
		m9e_append(t, "    panic: %s\n", r->panic);
}

void
report_print_suppression(struct m9e_text *t, const struct m9e_report *r)
{
	struct m9e_text line = { 0 };

	if (settings.print_suppressions)
		suppress_suggest(&line, r);
	text_indent(t, "    suppress   ", text_string(&line));
	text_free(&line);
}

static struct finding *
finding_new(const struct m9e_report *r, bool panicked)
{
	struct finding *f = host_zalloc(sizeof(*f));

	f->report = *r;
	f->report.type = f->type;
	text_copy(f->type, sizeof(f->type), type_of(r));
	snprintf(f->kernel_text, sizeof(f->kernel_text), "%s%s%s%s", r->console,
	    r->panic[0] != '\0' ? "panic: " : "", r->panic,
	    r->panic[0] != '\0' ? "\n" : "");
	f->shown = (struct m9_finding){ .kind = r->kind,
		.panicked = panicked,
		.message = f->report.sentence,
		.kernel_text = f->kernel_text,
		.type = f->type,
		.size = r->size != M9E_ANY_SIZE ? r->size : 0,
		.address = r->address,
		.site = f->report.site,
		.allocated = r->allocated,
		.freed = r->freed };
	if (count == room) {
		room = room * 2 + 8;
		findings = host_grow(findings, room, sizeof(struct finding *));
	}
	return findings[count++] = f;
}

/* A thread must not be cancelled in a write, since it holds giant. */
static void
show(const struct finding *f)
{
	struct m9e_text t = { 0 };
	int cancel;

	pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel);
	report_print(&t, &f->report);
	report_print_suppression(&t, &f->report);
	fflush(stdout);
	fputs(text_string(&t), stderr);
	text_free(&t);
	pthread_setcancelstate(cancel, NULL);
}

struct finding *
finding_record(const struct m9e_report *raised, bool panicked)
{
	const bool expected = panic_expects(raised->kind, panicked);
	struct m9e_report r = *raised;
	struct finding *f;

	r.site = site_deepen(r.site);
	if (!panicked && !expected &&
	    stands(f = RB_FIND(finding_tree, &distinct,
		       &(struct finding){ .report = r })))
		return f;
	f = finding_new(&r, panicked);
	remember(f);
	console_write(f->kernel_text);
	trace_mark(m9_kind_name(r.kind), f->type, f->shown.size,
	    r.site != NULL ? r.site : r.allocated);
	if (expected)
		panic_satisfy(f);
	else if (suppress_finding(&r))
		f->standing = FINDING_SUPPRESSED;
	else if (!findings_muted)
		show(f);
	return f;
}

struct finding *
finding_at(size_t index)
{
	return index < count ? findings[index] : NULL;
}

const struct m9_finding *
m9_finding(size_t index)
{
	const struct finding *f;

	giant_enter();
	f = finding_at(index);
	giant_leave();
	return f != NULL ? &f->shown : NULL;
}

size_t
findings_open(void)
{
	size_t open = 0;

	for (size_t i = 0; i < count; i++)
		open += findings[i]->standing == FINDING_OPEN;
	return open;
}

void
findings_reset(void)
{
	RB_INIT(&distinct);
	while (count != 0)
		free(findings[--count]);
}
