/*
 * A sweep's results as JUnit XML: a failed case for each cause, and a passed
 * one for each site whose runs were all clean.
 */
#include "harness/sweep/summary.h"
#include "host/process.h"
#include "report/site.h"

#define JUNIT_VERSION 1

static void
add_attribute(struct m9e_text *t, const char *name, const char *value)
{
	m9e_append(t, " %s=\"", name);
	text_xml(t, value);
	m9e_append(t, "\"");
}

static void
open_case(struct m9e_text *t, const struct point *p, const char *kind)
{
	struct m9e_text name = { 0 };

	if (p != NULL) {
		m9e_append(&name, "fail ");
		site_name(&name, p->site);
	} else
		m9e_append(&name, "no failure injected");
	if (kind != NULL)
		m9e_append(&name, ": %s", kind);
	m9e_append(t, "  <testcase");
	add_attribute(t, "classname",
	    p != NULL && p->test[0] != '\0' ? p->test : host_arguments()[0]);
	add_attribute(t, "name", text_string(&name));
	text_free(&name);
}

static void
add_cause(struct m9e_text *t, const struct summary *s, const struct cause *c)
{
	const char *kind = m9_kind_name(c->record.report.kind);
	struct m9e_text report = { 0 };

	open_case(t, c->record.run->point, kind);
	m9e_append(t, ">\n    <failure");
	add_attribute(t, "type", kind);
	add_attribute(t, "message", c->record.report.sentence);
	m9e_append(t, ">");
	summary_print_cause(&report, s, c);
	text_xml(t, text_string(&report));
	m9e_append(t, "</failure>\n  </testcase>\n");
	text_free(&report);
}

void
summary_junit(struct m9e_text *t, const struct summary *s)
{
	const uint64_t milliseconds = (host_now() - s->began) / M9_MSEC;
	size_t passed = !s->baseline_fails;

	for (size_t i = 0; i < s->site_count; i++)
		passed += s->sites[i].failing_runs == 0;
	m9e_append(t,
	    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
	    "<testsuite tests=\"%zu\" failures=\"%zu\" errors=\"0\" "
	    "time=\"%ju.%03ju\"",
	    passed + s->cause_count, s->cause_count,
	    (uintmax_t)(milliseconds / 1000), (uintmax_t)(milliseconds % 1000));
	add_attribute(t, "name", host_arguments()[0]);
	m9e_append(t,
	    ">\n  <properties><property name=\"malloc9-sweep-version\" "
	    "value=\"%d\"/></properties>\n",
	    JUNIT_VERSION);
	if (!s->baseline_fails) {
		open_case(t, NULL, NULL);
		m9e_append(t, "/>\n");
	}
	for (size_t i = 0; i < s->cause_count; i++)
		add_cause(t, s, s->causes[i]);
	for (size_t i = 0; i < s->site_count; i++)
		if (s->sites[i].failing_runs == 0) {
			open_case(t, s->sites[i].example, NULL);
			m9e_append(t, "/>\n");
		}
	m9e_append(t, "</testsuite>\n</testsuites>\n");
}
