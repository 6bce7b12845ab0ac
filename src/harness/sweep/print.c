/* A sweep's results, for people. */
#include <string.h>

#include "harness/configure.h"
#include "harness/lexer.h"
#include "harness/sweep/summary.h"
#include "host/process.h"
#include "report/site.h"

const char *
mode_name(enum sweep_mode mode)
{
	return mode == SWEEP_ONCE ? "once" :
	    mode == SWEEP_FROM	  ? "from" :
				    "both";
}

/* With env(1) in front, the line also works after "gdb --args". */
void
summary_replay(
    struct m9e_text *t, const struct summary *s, const struct run *run)
{
	struct m9e_text options = { 0 };
	struct lexer given;

	m9e_append(&options, "MALLOC9_OPTIONS=");
	/* The lexer knows where they start and end, inside any quotes. */
	lexer_start(&given, configure_environment(), NULL);
	text_add(&options, given.at, (size_t)(given.end - given.at));
	if (run->point != NULL) {
		m9e_append(&options, "%sreplay=%s:%ju",
		    given.at != given.end ? "," : "", mode_name(run->mode),
		    (uintmax_t)run->point->number);
		if (run->last != 0)
			m9e_append(&options, "-%ju", (uintmax_t)run->last);
		if (s->number != 0)
			m9e_append(&options, "@%ju", (uintmax_t)s->number);
		if (settings.sweep_efault)
			m9e_append(&options, ",sweep_efault=1");
	}
	m9e_append(t, "env ");
	text_shell(t, text_string(&options));
	/* env would take a path with = in it for one more variable. */
	if (strchr(host_arguments()[0], '=') != NULL)
		m9e_append(t, " sh -c 'exec \"$0\" \"$@\"'");
	for (char *const *word = host_arguments(); *word != NULL; word++) {
		m9e_append(t, " ");
		text_shell(t, *word);
	}
	text_free(&options);
}

static void
print_failure(struct m9e_text *t, const struct cause *c)
{
	const struct run *run = c->record.run;

	m9e_append(t, "    %-10s ", "failed");
	site_name(t, run->failed != NULL ? run->failed : run->point->site);
	m9e_append(t, "%s (%zu run%s%s)\n",
	    run->mode == SWEEP_FROM ? " and all after it" : "", c->runs,
	    plural(c->runs),
	    c->modes == SWEEP_FROM ? ", only in from mode" : "");
	if (run->point->test[0] != '\0')
		m9e_append(t, "    %-10s %s\n", "in test", run->point->test);
}

void
summary_print_cause(
    struct m9e_text *t, const struct summary *s, const struct cause *c)
{
	report_print(t, &c->record.report);
	text_indent(t, "    | ", c->record.output);
	if (c->record.run->point != NULL)
		print_failure(t, c);
	m9e_append(t, "    %-10s ", "replay");
	summary_replay(t, s, c->record.run);
	m9e_append(t, "\n");
}

static void
print_sites(struct m9e_text *t, const struct summary *s)
{
	m9e_append(t, "malloc9: sweep: the sites that were failed:\n");
	for (size_t i = 0; i < s->site_count; i++) {
		const struct failed_site *site = &s->sites[i];

		m9e_append(t, "    %-5s %5zu x  ",
		    site->failing_runs != 0 ? "BAD" : "ok", site->points);
		site_name(t, site->example->site);
		m9e_append(t, " (%s)\n", site->example->type);
	}
}

static void
print_caveat(struct m9e_text *t, size_t runs, const char *caveat)
{
	if (runs != 0)
		m9e_append(t, "malloc9: sweep: %zu run%s %s\n", runs,
		    plural(runs), caveat);
}

static void
print_caveats(struct m9e_text *t, const struct summary *s)
{
	print_caveat(t, s->non_zero_runs,
	    "exited non-zero, which only --status makes a finding");
	print_caveat(t, s->cut_short_runs,
	    "failed an assertion or skipped, which only --status makes a "
	    "finding; such a test is not checked for leaks");
	print_caveat(t, s->unchecked_runs,
	    "may have leaked unseen: _exit() skips the check, and a panic "
	    "excuses every block; m9_unit_test() keeps tests apart");
	print_caveat(t, s->unreached_runs,
	    "ended before the allocation to be failed; the program does not "
	    "repeat itself");
}

static void
print_verdict(struct m9e_text *t, const struct summary *s)
{
	m9e_append(t, "malloc9: sweep: ");
	if (s->baseline_fails)
		m9e_append(t,
		    "the %s already fails with no failure injected, so it was "
		    "not swept\n",
		    s->number == 0 ? "program" : "scenario");
	else if (board->baseline.cut_short)
		m9e_append(t,
		    "the scenario was cut short with no failure injected, so "
		    "it was not swept\n");
	else if (board->run_count == 0)
		m9e_append(t,
		    "nothing to fail: no allocation that may return NULL was "
		    "made\n");
	else {
		m9e_append(t,
		    "%zu allocation%s, %zu run%s: ", board->point_count,
		    plural(board->point_count), board->run_count,
		    plural(board->run_count));
		if (s->cause_count == 0)
			m9e_append(t, "all clean\n");
		else
			m9e_append(t, "%zu finding%s in %zu run%s\n",
			    s->cause_count, plural(s->cause_count),
			    s->failing_runs, plural(s->failing_runs));
	}
}

/* A clean m9_sweep() prints nothing; the command always gives its account. */
void
summary_print(const struct summary *s)
{
	const bool command = s->number == 0;
	struct m9e_text t = { 0 };

	for (size_t i = 0; i < s->cause_count; i++) {
		summary_print_cause(&t, s, s->causes[i]);
		m9e_append(&t, "\n");
	}
	fputs(text_string(&t), stderr);
	text_clear(&t);
	if (s->site_count != 0 && (command || s->cause_count != 0))
		print_sites(&t, s);
	print_caveats(&t, s);
	if (command || s->cause_count != 0 || board->run_count == 0)
		print_verdict(&t, s);
	fputs(text_string(&t),
	    command && board->run_count != 0 ? stdout : stderr);
	fflush(NULL);
	text_free(&t);
}
