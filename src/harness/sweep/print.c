/* A sweep's results, for people. */
#include <stdio.h>
#include <string.h>

#include "harness/configure.h"
#include "harness/lexer.h"
#include "harness/sweep/summary.h"
#include "harness/sweep/sweep.h"
#include "report/suppress.h"

#define MARGIN "malloc9: sweep: "

const char *
mode_name(enum sweep_mode mode)
{
	return mode == SWEEP_ONCE ? "once" :
	    mode == SWEEP_FROM	  ? "from" :
				    "both";
}

static void
add_order(struct m9e_text *t, const struct run *run)
{
	const struct order *order =
	    run->trial != NULL ? &run->trial->journal.taken : NULL;

	m9e_append(
	    t, "order:%s", order == NULL || order->count == 0 ? "default" : "");
	for (unsigned i = 0; order != NULL && i < order->count; i++)
		m9e_append(t, "%s%u.%u.%u", i != 0 ? "-" : "",
		    order->switches[i].from, order->switches[i].step,
		    order->switches[i].to);
}

void
summary_replay_value(
    struct m9e_text *t, const struct summary *s, const struct run *run)
{
	const bool fails = run_has_failure(run);

	if (fails)
		m9e_append(t, "%s:%ju", mode_name(run->mode),
		    (uintmax_t)run->point->number);
	if (fails && run->last != 0)
		m9e_append(t, "-%ju", (uintmax_t)run->last);
	if (settings.races) {
		m9e_append(t, "%s", fails ? "/" : "");
		add_order(t, run);
	}
	if ((fails || settings.races) && s->number != 0)
		m9e_append(t, "@%ju", (uintmax_t)s->number);
}

/* The flags that change what a run does must be in its replay. */
static void
add_replay_options(
    struct m9e_text *t, const struct summary *s, const struct run *run)
{
	struct lexer given;

	/* The lexer knows where they start and end, inside any quotes. */
	lexer_start(&given, configure_environment(), NULL);
	text_add(t, given.at, (size_t)(given.end - given.at));
	if (run->point != NULL || settings.races) {
		m9e_append(t, "%sreplay=", t->length != 0 ? "," : "");
		summary_replay_value(t, s, run);
		if (settings.sweep_efault)
			m9e_append(t, ",sweep_efault=1");
		if (board->swept_sysinit)
			m9e_append(t, ",replay_sysinit=1");
	}
	if (s->number != 0)
		return;
	if (settings.fresh)
		m9e_append(t, "%sfresh=1", t->length != 0 ? "," : "");
	if (settings.suppressions[0] != '\0') {
		m9e_append(t, "%ssuppressions=", t->length != 0 ? "," : "");
		lexer_quote(t, settings.suppressions);
	}
}

/* With env(1) in front, the line also works after "gdb --args". */
void
summary_replay(
    struct m9e_text *t, const struct summary *s, const struct run *run)
{
	struct m9e_text options = { 0 }, word = { 0 };

	add_replay_options(&options, s, run);
	m9e_append(&word, "MALLOC9_OPTIONS=%s", text_string(&options));
	m9e_append(t, "env ");
	text_shell(t, text_string(&word));
	m9e_append(t, "%s", sweep_command_line());
	text_free(&options);
	text_free(&word);
}

static void
print_failure(struct m9e_text *t, const struct cause *c)
{
	const struct run *run = c->record.run;
	struct m9e_text line = { 0 };

	m9e_append(t, "    %-10s ", "failed");
	site_name(t, run_failure(run));
	m9e_append(t, "%s (%zu run%s%s)\n",
	    run->mode == SWEEP_FROM ? " and all after it" : "",
	    c->runs + c->orders, plural(c->runs + c->orders),
	    c->modes == SWEEP_FROM ? ", only in from mode" : "");
	site_print_callers(t, run_failure(run));
	for (size_t i = 0; i < c->other_callers.count; i++)
		m9e_append(
		    t, "    %-10s %s\n", "also from", c->other_callers.at[i]);
	if (run->point->test[0] != '\0')
		m9e_append(t, "    %-10s %s\n", "in test", run->point->test);
	if (settings.print_suppressions)
		suppress_suggest_sparing(&line, run_failure(run));
	text_indent(t, "    suppress   ", text_string(&line));
	text_free(&line);
}

void
summary_describe_cause(struct m9e_text *t, const struct cause *c)
{
	report_print(t, &c->record.report);
	m9e_append(t, "%s", text_string(&c->threads));
	text_indent(t, "    | ", c->record.output);
	if (run_has_failure(c->record.run))
		print_failure(t, c);
	summary_print_story(t, c);
	report_print_suppression(t, &c->record.report);
}

void
summary_print_cause(
    struct m9e_text *t, const struct summary *s, const struct cause *c)
{
	summary_describe_cause(t, c);
	m9e_append(t, "    %-10s ", "replay");
	summary_replay(t, s, c->record.run);
	m9e_append(t, "\n");
}

static const char *
site_verdict(const struct counts *c)
{
	if (c->runs[RUN_FAILING] != 0)
		return "BAD";
	if (unjudged_runs(c) != 0)
		return "unjudged";
	if (c->runs[RUN_NOT_MADE] != 0)
		return "not run";
	return c->runs[RUN_EXCUSED] != 0 ? "excused" : "ok";
}

static void
print_sites(struct m9e_text *t, const struct summary *s)
{
	m9e_append(t, MARGIN "the sites that were failed:\n");
	for (size_t i = 0; i < s->site_count; i++) {
		const struct failed_site *site = &s->sites[i];
		const char *verdict =
		    site->races ? "BAD" : site_verdict(&site->counts);

		m9e_append(t, "    %s %*zu x  ", verdict,
		    10 - (int)strlen(verdict), site->points);
		site_name(t, run_failure(site->example));
		m9e_append(t, " (%s)\n", site->example->point->type);
	}
}

static void
print_runs(
    struct m9e_text *t, const char *margin, size_t runs, const char *what)
{
	if (runs != 0)
		m9e_append(
		    t, "%s%zu run%s %s\n", margin, runs, plural(runs), what);
}

void
summary_print_unjudged(
    struct m9e_text *t, const struct counts *c, const char *margin)
{
	print_runs(t, margin, c->runs[RUN_CUT_SHORT],
	    "stopped at a failed assertion or a skip, so leaks were not "
	    "checked.  Let the test accept the error when m9_injected() is "
	    "not 0, and clean up");
	print_runs(t, margin, c->runs[RUN_UNCHECKED],
	    "may have leaked unseen: _exit() skips the check, and a panic "
	    "excuses every block.  m9_fresh_test() keeps tests apart");
	print_runs(t, margin, c->runs[RUN_UNREACHED],
	    "ended before the allocation to be failed; the program does not "
	    "repeat itself");
	print_runs(t, margin, c->runs[RUN_NOT_MADE],
	    "had not ended when the sweep was interrupted");
}

static void
print_caveats(struct m9e_text *t, const struct summary *s)
{
	for (size_t i = 0; i < s->remarks.count; i++)
		text_indent(t, MARGIN, s->remarks.at[i]);
	summary_print_unjudged(t, &s->counts, MARGIN);
	if (settings.races && s->baseline_ended &&
	    (s->number == 0 || s->result != RESULT_CLEAN))
		summary_print_orders(t, MARGIN);
	summary_print_order_caveats(t, MARGIN);
	print_runs(t, MARGIN, s->non_zero_runs,
	    "exited non-zero, which only --status makes a finding");
	print_runs(t, MARGIN, s->relenting_runs,
	    "retried until the shortage ended, as it does after 1000 patient "
	    "tries");
	if (s->suppressed != 0 || board->spared != 0)
		m9e_append(t,
		    MARGIN
		    "%zu finding%s suppressed, and %ju allocation%s spared\n",
		    s->suppressed, plural(s->suppressed),
		    (uintmax_t)board->spared, plural(board->spared));
	/* A program's other sweeps may yet use a line. */
	if (s->number == 0 && s->result != RESULT_PARTIAL)
		suppress_print_unused(t, MARGIN);
}

static void
print_size(struct m9e_text *t, const struct summary *s)
{
	const size_t made = board->run_count - s->counts.runs[RUN_NOT_MADE];

	if (board->run_count == 0) {
		m9e_append(t, "%s%zu orders: ",
		    s->result == RESULT_PARTIAL ? "interrupted after " : "",
		    summary_orders());
		return;
	}
	if (settings.sweep_unique)
		m9e_append(t, "allocations: %zu of %ju tried, ",
		    board->point_count, (uintmax_t)board->requests);
	else
		m9e_append(t, "%zu allocation%s, ", board->point_count,
		    plural(board->point_count));
	if (s->result == RESULT_PARTIAL)
		m9e_append(t, "interrupted after %zu of ", made);
	m9e_append(t, "%zu run%s", board->run_count, plural(board->run_count));
	if (settings.races)
		m9e_append(t, ", %zu order%s", summary_orders(),
		    plural(summary_orders()));
	m9e_append(t, ": ");
}

static void
print_outcome(struct m9e_text *t, const struct summary *s)
{
	const size_t failing =
	    s->counts.runs[RUN_FAILING] + s->baseline_fails + s->failing_orders;
	const size_t unjudged =
	    unjudged_runs(&s->counts) + board->orders.unjudged;

	if (s->result == RESULT_UNJUDGED) {
		m9e_append(t, "no run could be judged\n");
		return;
	}
	if (s->cause_count != 0)
		m9e_append(t, "%zu finding%s in %zu %s%s", s->cause_count,
		    plural(s->cause_count), failing,
		    board->run_count != 0 ? "run" : "order", plural(failing));
	else if (s->result == RESULT_CLEAN &&
	    board->point_count + board->spared == board->requests)
		m9e_append(t, "all clean");
	else
		m9e_append(t, "no findings");
	if (unjudged != 0)
		m9e_append(
		    t, ", %zu run%s unjudged", unjudged, plural(unjudged));
	m9e_append(t, "%s\n", s->limit_met ? ", but a limit was met" : "");
}

static const char *
why_not_swept(const struct summary *s)
{
	if (s->result == RESULT_PARTIAL)
		return "interrupted before any failure was injected";
	if (s->result == RESULT_SKIPPED)
		return "the scenario was cut short with no failure injected, "
		       "so "
		       "it was not swept";
	if (!s->baseline_ended)
		return "the first run did not reach its end, so it was not "
		       "swept";
	if (board->spared != 0)
		return "nothing to fail: every allocation is spared";
	if (board->ruled != 0)
		return "nothing to fail: a rule or an option already fails "
		       "every "
		       "allocation that may return NULL";
	return "nothing to fail: no allocation that may return NULL was made";
}

static bool
made_runs(void)
{
	return board->run_count != 0 || summary_orders() > 1;
}

static void
print_verdict(struct m9e_text *t, const struct summary *s)
{
	if (s->baseline_fails)
		m9e_append(t,
		    MARGIN "the %s already fails with no failure injected%s\n",
		    s->number == 0 ? "program" : "scenario",
		    made_runs() ? "; the other runs show what is new" : "");
	m9e_append(t, MARGIN);
	if (!made_runs())
		m9e_append(t, "%s\n", why_not_swept(s));
	else {
		print_size(t, s);
		print_outcome(t, s);
	}
}

/* A clean m9_sweep() prints nothing; the command always gives its account. */
void
summary_print(const struct summary *s)
{
	const bool command = s->number == 0;
	const bool in_full = command || s->result != RESULT_CLEAN;
	struct m9e_text t = { 0 };

	for (size_t i = 0; i < s->cause_count; i++) {
		summary_print_cause(&t, s, s->causes[i]);
		m9e_append(&t, "\n");
	}
	fputs(text_string(&t), stderr);
	text_clear(&t);
	if (s->site_count != 0 && in_full)
		print_sites(&t, s);
	print_caveats(&t, s);
	if (in_full || board->point_count != board->requests)
		print_verdict(&t, s);
	fputs(text_string(&t), command && made_runs() ? stdout : stderr);
	fflush(NULL);
	text_free(&t);
}
