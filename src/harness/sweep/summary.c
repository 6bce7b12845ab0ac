#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "harness/sweep/jobs.h"
#include "harness/sweep/output.h"
#include "harness/sweep/summary.h"
#include "host/memory.h"
#include "host/process.h"
#include "report/site.h"

/* Each call of m9_sweep() after the first writes to r.2.xml, r.3.xml, ... */
static FILE *
open_result(const char *path, uint64_t number)
{
	const char *extension = strrchr(basename(path), '.');
	struct m9e_text name = { 0 };
	FILE *f;

	if (*path == '\0')
		return NULL;
	if (strcmp(path, "-") == 0)
		host_stop("sweep: results need a file; for a pipe, name "
			  "/dev/fd/N");
	if (extension == NULL)
		extension = path + strlen(path);
	text_add(&name, path, (size_t)(extension - path));
	if (number > 1)
		m9e_append(&name, ".%ju", (uintmax_t)number);
	m9e_append(&name, "%s", extension);
	if ((f = fopen(text_string(&name), "we")) == NULL)
		host_stop("sweep: cannot write \"%s\": %s", text_string(&name),
		    strerror(errno));
	text_free(&name);
	return f;
}

void
summary_open(struct summary *s, uint64_t number)
{
	*s = (struct summary){ .number = number,
		.began = host_now(),
		.json = open_result(settings.sweep_json, number),
		.junit = open_result(settings.sweep_junit, number) };
}

static bool
same_cause(const struct record *a, const struct record *b)
{
	if (a->by_failure || b->by_failure)
		return a->run->failed == b->run->failed &&
		    strcmp(a->report.sentence, b->report.sentence) == 0;
	return report_same_cause(&a->report, &b->report);
}

static void
cause_set(struct cause *c, const struct record *record)
{
	c->record = *record;
	c->record.report.type = c->record.type;
}

static struct cause *
cause_for(struct summary *s, const struct record *record)
{
	struct cause *c;

	for (size_t i = 0; i < s->cause_count; i++)
		if (same_cause(&s->causes[i]->record, record))
			return s->causes[i];
	c = host_zalloc(sizeof(*c));
	cause_set(c, record);
	c->known = record->run == &board->baseline;
	s->causes =
	    host_grow(s->causes, s->cause_count + 1, sizeof(struct cause *));
	return s->causes[s->cause_count++] = c;
}

/* Tests that do not use our glue are known only by what they print. */
static void
name_tests(void)
{
	struct m9e_text output = { 0 };
	const char *text, *next, *name = "";

	output_read(jobs_baseline_output(), 0, &output);
	text = text_string(&output);
	next = strstr(text, MARK_RUN);
	for (size_t i = 0; i < board->point_count; i++) {
		struct point *p = &board->points[i];

		while (next != NULL && next - text < p->output) {
			name = next + strlen(MARK_RUN);
			next = strstr(name, MARK_RUN);
		}
		if (p->test[0] == '\0')
			snprintf(p->test, sizeof(p->test), "%.*s",
			    (int)strcspn(name, "\r\n"), name);
	}
	text_free(&output);
}

bool
summary_read_baseline(struct summary *s)
{
	struct record record;

	for (; record_read(s->records_read, &record); s->records_read++) {
		struct cause *c;

		/* A finding is reason enough for the exit status. */
		if (record.by_failure && s->baseline_fails)
			continue;
		c = cause_for(s, &record);
		c->known &= !record.open;
		c->runs = 1;
		s->baseline_fails |= record.open;
	}
	name_tests();
	return !s->baseline_fails && !board->baseline.cut_short;
}

static void
read_runs(struct summary *s)
{
	struct record record;

	for (; record_read(s->records_read, &record); s->records_read++) {
		struct cause *c;

		if (record.by_failure && record.run->failing)
			continue;
		if ((c = cause_for(s, &record))->known)
			continue;
		if (record.run < c->record.run)
			cause_set(c, &record);
		c->runs += c->last_counted != record.run;
		c->last_counted = record.run;
		c->modes |= record.run->mode;
		record.run->failing = true;
	}
}

static struct failed_site *
site_for(struct summary *s, const struct point *p)
{
	for (size_t i = s->site_count; i-- > 0;)
		if (s->sites[i].example->site == p->site)
			return &s->sites[i];
	s->sites = host_grow(s->sites, s->site_count + 1, sizeof(s->sites[0]));
	s->sites[s->site_count] = (struct failed_site){ .example = p };
	return &s->sites[s->site_count++];
}

static void
tally_runs(struct summary *s)
{
	for (size_t i = 0; i < board->run_count; i++) {
		const struct run *run = &board->runs[i];
		struct failed_site *site = site_for(s, run->point);

		site->points += i == 0 || run[-1].point != run->point;
		site->failing_runs += run->failing;
		s->failing_runs += run->failing;
		s->unreached_runs += run->failed == NULL;
		if (run->failing)
			continue;
		if (run->cut_short)
			s->cut_short_runs++;
		else if (!run->checked)
			s->unchecked_runs++;
		else if (run->status != 0)
			s->non_zero_runs++;
	}
}

/* Runs end in any order, but the report must not depend on it. */
static int
compare_causes(const void *a, const void *b)
{
	const struct record *x = &(*(const struct cause *const *)a)->record;
	const struct record *y = &(*(const struct cause *const *)b)->record;

	if (x->run != y->run)
		return x->run < y->run ? -1 : 1;
	return (x->index > y->index) - (x->index < y->index);
}

static void
write_result(FILE *f, const struct summary *s,
    void (*format)(struct m9e_text *, const struct summary *))
{
	struct m9e_text t = { 0 };

	if (f == NULL)
		return;
	format(&t, s);
	if (fputs(text_string(&t), f) == EOF || fclose(f) == EOF)
		host_stop(
		    "sweep: cannot write its results: %s", strerror(errno));
	text_free(&t);
}

int
summary_conclude(struct summary *s)
{
	size_t count = 0;

	read_runs(s);
	tally_runs(s);
	for (size_t i = 0; i < s->cause_count; i++)
		if (s->causes[i]->known)
			free(s->causes[i]);
		else
			s->causes[count++] = s->causes[i];
	if ((s->cause_count = count) != 0)
		qsort(s->causes, count, sizeof(struct cause *), compare_causes);
	summary_print(s);
	write_result(s->json, s, summary_json);
	write_result(s->junit, s, summary_junit);
	if (count != 0)
		return HOST_FINDINGS;
	return board->baseline.cut_short ? HOST_BAD_USE : HOST_CLEAN;
}
