/*
 * A check's results as JUnit XML: a failed case for each finding, and a case
 * for each driver that has none, or that was not checked in full.
 */
#include "check/result.h"
#include "host/process.h"

#define JUNIT_VERSION 1

enum outcome {
	PASSED,
	FAILED,
	ERRED,
	SKIPPED,
	OUTCOMES
};

struct suite {
	struct m9e_text cases;
	size_t counts[OUTCOMES];
};

static void
add_case(struct suite *s, const struct row *r, const char *name,
    enum outcome outcome, const char *message, const char *text)
{
	static const char *const elements[] = { NULL, "failure", "error",
		"skipped" };
	struct m9e_text *t = &s->cases;

	s->counts[outcome]++;
	m9e_append(t, "  <testcase classname=\"");
	text_xml(t, r->path);
	m9e_append(t, "\" name=\"");
	text_xml(t, name);
	if (outcome == PASSED) {
		m9e_append(t, "\"/>\n");
		return;
	}
	m9e_append(t, "\">\n    <%s message=\"", elements[outcome]);
	text_xml(t, message);
	m9e_append(t, "\">");
	text_xml(t, text);
	m9e_append(t, "</%s>\n  </testcase>\n", elements[outcome]);
}

static enum outcome
outcome_of(const struct results *all, const struct row *r)
{
	if (r->verdict == VERDICT_CLEAN)
		return PASSED;
	if (r->verdict <= VERDICT_INCOMPLETE)
		return SKIPPED;
	return r->verdict < VERDICT_OTHER_BUS ||
		words_have(&all->check->named, r->file) ?
	    ERRED :
	    SKIPPED;
}

static void
add_row(struct suite *s, const struct results *all, const struct row *r)
{
	const char *name = r->driver != NULL ? r->driver : r->path;
	struct m9e_text why = { 0 };

	for (size_t i = 0; i < r->bug_count; i++) {
		const struct bug *b = &r->bugs[i];

		add_case(s, r,
		    format("%s %zu: %s at line %lu", name, i + 1, b->kind,
			b->place.line),
		    i < r->counted ? FAILED : SKIPPED, b->message, b->report);
	}
	WORDS_FOREACH(gap, &r->gaps)
		m9e_append(&why, "%s\n", gap);
	m9e_append(&why, "%s", r->why != NULL ? r->why : "");
	if (r->verdict != VERDICT_FINDINGS || why.length != 0)
		add_case(s, r, name, outcome_of(all, r), row_reason(r),
		    text_string(&why));
	text_free(&why);
}

void
results_junit(struct m9e_text *t, const struct results *all)
{
	struct suite s = { 0 };

	for (size_t i = 0; i < all->count; i++)
		add_row(&s, all, &all->rows[i]);
	m9e_append(t,
	    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
	    "<testsuite name=\"malloc9 check\" tests=\"%zu\" failures=\"%zu\" "
	    "errors=\"%zu\" skipped=\"%zu\" time=\"%.3f\">\n"
	    "  <properties><property name=\"malloc9-check-version\" "
	    "value=\"%d\"/>%s</properties>\n%s</testsuite>\n</testsuites>\n",
	    s.counts[PASSED] + s.counts[FAILED] + s.counts[ERRED] +
		s.counts[SKIPPED],
	    s.counts[FAILED], s.counts[ERRED], s.counts[SKIPPED],
	    (double)(host_now() - all->began) / (double)HOST_SECOND,
	    JUNIT_VERSION,
	    all->partial ?
		"<property name=\"malloc9-partial\" value=\"true\"/>" :
		"",
	    text_string(&s.cases));
}
