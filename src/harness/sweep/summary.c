#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/sweep/jobs.h"
#include "harness/sweep/output.h"
#include "harness/sweep/summary.h"
#include "host/memory.h"
#include "report/suppress.h"

struct arrival {
	const struct run *run;
	size_t index;
};

static struct cause *
cause_for(struct summary *s, const struct record *record)
{
	struct signature signature;
	struct cause *c;

	signature_of(record, &signature);
	for (size_t i = 0; i < s->cause_count; i++)
		if ((s->causes[i]->record.standing == FINDING_SUPPRESSED) ==
			(record->standing == FINDING_SUPPRESSED) &&
		    cause_takes(s->causes[i], record, &signature))
			return s->causes[i];
	c = host_zalloc(sizeof(*c));
	c->record = *record;
	c->record.report.type = c->record.type;
	c->signature = signature;
	c->known = record->run == &board->baseline;
	s->causes =
	    host_grow(s->causes, s->cause_count + 1, sizeof(struct cause *));
	return s->causes[s->cause_count++] = c;
}

static void
count_run(struct cause *c, const struct run *run)
{
	if (c->last_counted != run && run->trial != NULL)
		c->orders += run->trial->alike;
	else if (c->last_counted != run)
		c->runs++;
	c->last_counted = run;
	c->modes |= run->mode;
}

static void
take_finding(struct summary *s, struct record *record, const char *threads)
{
	struct run *run = record->run;
	const bool is_baseline = run == &board->baseline;
	struct cause *c;

	if (is_baseline && record->panicked &&
	    record->standing != FINDING_CAUGHT &&
	    (board->of_scenario || record->by_failure))
		run->died = true;
	/* A finding is reason enough for the way that its run ended. */
	if (record->by_failure && record->report.kind != M9_DEADLOCK &&
	    (run->failing || run->suppressed))
		return;
	/* An overdue run was in no state to look its own stack up. */
	if (record->by_failure && record->standing == FINDING_OPEN &&
	    suppress_finding(&record->report))
		record->standing = FINDING_SUPPRESSED;
	c = cause_for(s, record);
	if (c->record.index == record->index)
		m9e_append(&c->threads, "%s", threads);
	if (record->standing == FINDING_SUPPRESSED) {
		run->suppressed = true;
		run->excused |= record->panicked;
	} else if (is_baseline) {
		c->known &= record->standing != FINDING_OPEN;
		run->failing |= record->standing == FINDING_OPEN;
		c->runs = 1;
	} else if (c->record.run != &board->baseline) {
		count_run(c, run);
		if (run->trial != NULL && !run->failing)
			s->failing_orders += run->trial->alike;
		run->failing = true;
	} else if (record->panicked && !c->known)
		run->checked = false;
}

/* Runs end in any order, but the report must not depend on it. */
static int
compare_arrivals(const void *a, const void *b)
{
	const struct arrival *x = a, *y = b;

	if (x->run != y->run)
		return x->run < y->run ? -1 : 1;
	return (x->index > y->index) - (x->index < y->index);
}

void
summary_read_runs(struct summary *s)
{
	struct m9e_text threads = { 0 };
	struct arrival *order = NULL;
	struct record record;
	size_t count = 0;

	for (; record_read(s->records_read, &record); s->records_read++) {
		if (count % 1024 == 0)
			order = host_grow(order, count + 1024, sizeof(*order));
		order[count++] = (struct arrival){ record.run, record.index };
	}
	if (count != 0)
		qsort(order, count, sizeof(*order), compare_arrivals);
	for (size_t i = 0; i < count && record_read(order[i].index, &record);
	     i++)
		if (record.sort == RECORD_THREAD)
			site_print(&threads, "thread", record.report.site);
		else if (record.sort == RECORD_FINDING) {
			take_finding(s, &record, text_string(&threads));
			text_clear(&threads);
		} else {
			words_add_once(&s->remarks, record.output);
			s->limit_met |= record.sort == RECORD_LIMIT;
		}
	text_free(&threads);
	free(order);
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
	const struct run *baseline = &board->baseline;

	summary_read_runs(s);
	s->baseline_fails = baseline->failing;
	s->baseline_ended =
	    baseline->done && !baseline->died && !baseline->cut_short;
	if (s->baseline_ended) {
		board_add_runs();
		name_tests();
	}
	return board->run_count != 0 || (settings.races && s->baseline_ended);
}

static enum judgement
judge(const struct run *run)
{
	if (run->failing)
		return RUN_FAILING;
	if (!run->done)
		return RUN_NOT_MADE;
	if (run->failed == NULL)
		return RUN_UNREACHED;
	if (run->excused)
		return RUN_EXCUSED;
	if (run->cut_short)
		return RUN_CUT_SHORT;
	return run->checked ? RUN_CLEAN : RUN_UNCHECKED;
}

static struct failed_site *
site_for(struct summary *s, const struct run *run)
{
	for (size_t i = s->site_count; i-- > 0;)
		if (s->sites[i].example->point->site == run->point->site &&
		    site_own(run_failure(s->sites[i].example)) ==
			site_own(run_failure(run)))
			return &s->sites[i];
	s->sites = host_grow(s->sites, s->site_count + 1, sizeof(s->sites[0]));
	s->sites[s->site_count] = (struct failed_site){ .example = run };
	return &s->sites[s->site_count++];
}

static void
tally_runs(struct summary *s)
{
	for (size_t i = 0; i < board->run_count; i++) {
		const struct run *run = &board->runs[i];
		const enum judgement judgement = judge(run);
		struct failed_site *site = site_for(s, run);

		site->points += i == 0 || run[-1].point != run->point;
		site->counts.runs[judgement]++;
		s->counts.runs[judgement]++;
		s->non_zero_runs += judgement == RUN_CLEAN &&
		    run->status != 0 && run->status != board->baseline.status;
		s->relenting_runs += run->relented;
	}
	for (size_t i = 0; i < s->cause_count; i++) {
		const struct record *r = &s->causes[i]->record;

		if (r->run->trial != NULL && run_has_failure(r->run) &&
		    r->run->failed == r->run->point->site &&
		    r->standing != FINDING_SUPPRESSED)
			site_for(s, r->run)->races = true;
	}
}

static enum result
result_of(const struct summary *s)
{
	const size_t unjudged = unjudged_runs(&s->counts);

	if (s->baseline_fails)
		return RESULT_ALREADY_FAILS;
	if (s->cause_count != 0)
		return RESULT_FINDINGS;
	if (board->baseline.cut_short)
		return RESULT_SKIPPED;
	if (s->baseline_ended && board->run_count == 0 && summary_orders() <= 1)
		return RESULT_NOTHING_TO_FAIL;
	if (unjudged == board->run_count && summary_orders() <= 1)
		return RESULT_UNJUDGED;
	return unjudged + board->orders.unjudged != 0 || s->limit_met ?
	    RESULT_INCOMPLETE :
	    RESULT_CLEAN;
}

static bool
is_symptom(struct cause **earlier, size_t count, const struct cause *c)
{
	for (size_t i = 0; i < count; i++)
		if (story_absorbs(earlier[i], c))
			return true;
	return false;
}

void
summary_conclude(struct summary *s, bool interrupted)
{
	size_t count = 0;

	summary_read_runs(s);
	tally_runs(s);
	s->limit_met |= board->orders.timed_out || board->orders.too_slow ||
	    board->orders.untold != 0;
	for (size_t i = 0; i < s->cause_count; i++)
		if (s->causes[i]->record.standing == FINDING_SUPPRESSED)
			s->suppressed++;
		else if (!s->causes[i]->known &&
		    !is_symptom(s->causes, count, s->causes[i]))
			s->causes[count++] = s->causes[i];
	s->cause_count = count;
	s->result = interrupted ? RESULT_PARTIAL : result_of(s);
}
