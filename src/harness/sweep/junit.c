/*
 * A sweep's results as JUnit XML: a failed case for each cause, and for each
 * site a case that is passed if all was clean, or skipped if not all was
 * judged.
 */
#include "harness/sweep/summary.h"
#include "host/process.h"

#define JUNIT_VERSION 1

struct suite {
	struct m9e_text cases;
	size_t tests, skipped;
};

static void
add_attribute(struct m9e_text *t, const char *name, const char *value)
{
	m9e_append(t, " %s=\"", name);
	text_xml(t, value);
	m9e_append(t, "\"");
}

static void
open_case(struct suite *suite, const struct run *run, const char *kind)
{
	const struct point *p = run_has_failure(run) ? run->point : NULL;
	struct m9e_text name = { 0 }, *t = &suite->cases;

	suite->tests++;
	if (p != NULL) {
		m9e_append(&name, "fail ");
		site_name(&name, run_failure(run));
	} else
		m9e_append(&name, "no failure injected");
	if (run->trial != NULL)
		m9e_append(&name, ", in another order");
	if (kind != NULL)
		m9e_append(&name, ": %s", kind);
	m9e_append(t, "  <testcase");
	add_attribute(t, "classname",
	    p != NULL && p->test[0] != '\0' ? p->test :
		run->trial != NULL && run->trial->test[0] != '\0' ?
					      run->trial->test :
					      host_arguments()[0]);
	add_attribute(t, "name", text_string(&name));
	text_free(&name);
}

static void
add_cause(struct suite *suite, const struct summary *s, const struct cause *c)
{
	const char *kind = m9_kind_name(c->record.report.kind);
	struct m9e_text report = { 0 }, *t = &suite->cases;

	open_case(suite, c->record.run, kind);
	m9e_append(t, ">\n    <failure");
	add_attribute(t, "type", kind);
	add_attribute(t, "message", c->record.report.sentence);
	m9e_append(t, ">");
	summary_print_cause(&report, s, c);
	text_xml(t, text_string(&report));
	m9e_append(t, "</failure>\n  </testcase>\n");
	text_free(&report);
}

/* It is passed, unless there is a reason to call it skipped. */
static void
close_case(struct suite *suite, const char *reason)
{
	if (*reason == '\0') {
		m9e_append(&suite->cases, "/>\n");
		return;
	}
	suite->skipped++;
	m9e_append(&suite->cases, ">\n    <skipped");
	add_attribute(&suite->cases, "message", reason);
	m9e_append(&suite->cases, "/>\n  </testcase>\n");
}

static void
add_site(struct suite *suite, const struct failed_site *site)
{
	struct m9e_text reason = { 0 };

	summary_print_unjudged(&reason, &site->counts, "");
	if (site->counts.runs[RUN_EXCUSED] != 0)
		m9e_append(&reason, "a suppressed finding stopped its runs\n");
	if ((site->counts.runs[RUN_FAILING] == 0 && !site->races) ||
	    reason.length != 0) {
		open_case(suite, site->example, NULL);
		close_case(suite, text_string(&reason));
	}
	text_free(&reason);
}

void
summary_junit(struct m9e_text *t, const struct summary *s)
{
	const uint64_t milliseconds = (host_now() - s->began) / M9_MSEC;
	struct suite suite = { 0 };

	if (!s->baseline_fails) {
		open_case(&suite, &board->baseline, NULL);
		close_case(&suite,
		    !s->baseline_ended ? "it did not reach its end" :
			board->run_count == 0 && summary_orders() <= 1 ?
					 "there was nothing to fail" :
					 "");
	}
	for (size_t i = 0; i < s->cause_count; i++)
		add_cause(&suite, s, s->causes[i]);
	for (size_t i = 0; i < s->site_count; i++)
		add_site(&suite, &s->sites[i]);
	m9e_append(t,
	    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
	    "<testsuite tests=\"%zu\" failures=\"%zu\" errors=\"0\" "
	    "skipped=\"%zu\" time=\"%ju.%03ju\"",
	    suite.tests, s->cause_count, suite.skipped,
	    (uintmax_t)(milliseconds / 1000), (uintmax_t)(milliseconds % 1000));
	add_attribute(t, "name", host_arguments()[0]);
	m9e_append(t,
	    ">\n  <properties><property name=\"malloc9-sweep-version\" "
	    "value=\"%d\"/>%s</properties>\n%s</testsuite>\n</testsuites>\n",
	    JUNIT_VERSION,
	    s->result == RESULT_PARTIAL ?
		"<property name=\"malloc9-partial\" value=\"true\"/>" :
		"",
	    text_string(&suite.cases));
	text_free(&suite.cases);
}
