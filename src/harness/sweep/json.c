/* A sweep's results as JSON.  A release may add members, but change none. */
#include "harness/sweep/summary.h"
#include "host/process.h"
#include "report/suppress.h"

#define JSON_VERSION 1

static void
add_string(struct m9e_text *t, const char *name, const char *value)
{
	m9e_append(t, ", \"%s\": ", name);
	text_json(t, value != NULL && *value != '\0' ? value : NULL);
}

static void
open_frame(struct m9e_text *t, const struct host_symbol *symbol)
{
	m9e_append(t, "{\"line\": %d", symbol->line);
	add_string(t, "file", symbol->file);
	add_string(t, "function", symbol->function);
	add_string(t, "where", symbol->where);
}

static void
add_frames(struct m9e_text *t, const char *name,
    const struct host_symbol *const *frames, size_t count)
{
	m9e_append(t, ", \"%s\": [", name);
	for (size_t i = 0; i < count; i++) {
		m9e_append(t, "%s", i != 0 ? ", " : "");
		open_frame(t, frames[i]);
		m9e_append(t, "}");
	}
	m9e_append(t, "]");
}

static void
add_site(struct m9e_text *t, const char *name, m9e_site site)
{
	struct trail trail;
	size_t own;

	m9e_append(t, ", \"%s\": ", name);
	if (site == NULL) {
		m9e_append(t, "null");
		return;
	}
	site_trail(site, &trail);
	own = trail_own(&trail);
	open_frame(t, trail.frames[own]);
	add_frames(t, "library", trail.frames, own);
	add_frames(t, "callers", trail.frames + own + 1, trail.count - own - 1);
	m9e_append(t, "}");
}

static void
add_strings(struct m9e_text *t, const char *name, char *const *strings)
{
	m9e_append(t, ",\n \"%s\": [", name);
	for (size_t i = 0; strings != NULL && strings[i] != NULL; i++) {
		m9e_append(t, "%s", i != 0 ? ", " : "");
		text_json(t, strings[i]);
	}
	m9e_append(t, "]");
}

static void
add_cause(struct m9e_text *t, const struct summary *s, const struct cause *c)
{
	const struct m9e_report *r = &c->record.report;
	const struct run *run = c->record.run;
	const struct point *p = run_has_failure(run) ? run->point : NULL;
	struct m9e_text text = { 0 };

	m9e_append(t, "{\"runs\": %zu, \"point\": %ju, \"size\": %zu",
	    c->runs + c->orders, (uintmax_t)(p != NULL ? p->number : 0),
	    r->size != M9E_ANY_SIZE ? r->size : 0);
	add_string(t, "kind", m9_kind_name(r->kind));
	add_string(t, "message", r->sentence);
	add_string(t, "type", r->type);
	add_site(t, "site", r->site);
	add_site(t, "allocated", r->allocated);
	add_site(t, "freed", r->freed);
	add_site(t, "failed", run_failure(run));
	add_string(t, "mode", p != NULL ? mode_name(run->mode) : NULL);
	add_string(t, "test",
	    p != NULL		   ? p->test :
		run->trial != NULL ? run->trial->test :
				     NULL);
	summary_replay(&text, s, run);
	add_string(t, "replay", text_string(&text));
	text_clear(&text);
	if (settings.races) {
		summary_print_story(&text, c);
		add_string(t, "story", text_string(&text));
		text_clear(&text);
	}
	suppress_suggest(&text, r);
	add_string(t, "suppression", text_string(&text));
	text_clear(&text);
	summary_print_cause(&text, s, c);
	add_string(t, "report", text_string(&text));
	m9e_append(t, "}");
	text_free(&text);
}

static void
add_counts(struct m9e_text *t, const struct counts *c)
{
	m9e_append(t,
	    ", \"failing_runs\": %zu, \"unjudged_runs\": %zu, "
	    "\"unreached_runs\": %zu, \"excused_runs\": %zu, "
	    "\"unmade_runs\": %zu",
	    c->runs[RUN_FAILING], unjudged_runs(c), c->runs[RUN_UNREACHED],
	    c->runs[RUN_EXCUSED], c->runs[RUN_NOT_MADE]);
}

static void
add_failed_site(struct m9e_text *t, const struct failed_site *site)
{
	m9e_append(t, "{\"points\": %zu", site->points);
	add_counts(t, &site->counts);
	add_string(t, "type", site->example->point->type);
	add_site(t, "site", run_failure(site->example));
	m9e_append(t, "}");
}

static void
add_unused(struct m9e_text *t, const struct summary *s)
{
	struct m9e_text text = { 0 };
	struct words lines = { 0 };

	if (s->number == 0 && s->result != RESULT_PARTIAL)
		suppress_print_unused(&text, "");
	words_split(&lines, text_string(&text), "\n");
	add_strings(t, "unused_suppressions", lines.at);
	words_free(&lines);
	text_free(&text);
}

static void
add_search(struct m9e_text *t, const char *name, const struct search_tally *s)
{
	m9e_append(t,
	    ", \"%s\": {\"exhaustive\": %zu, \"pct\": %zu, "
	    "\"complete_to\": %d, \"all\": %s}",
	    name, s->exhaustive, s->sampled, s->complete,
	    s->all ? "true" : "false");
}

static void
add_orders(struct m9e_text *t, const struct summary *s)
{
	const struct order_tally *o = &board->orders;

	m9e_append(t,
	    ",\n \"races\": {\"orders\": %zu, \"failing_orders\": %zu, "
	    "\"unjudged_orders\": %zu, \"stalled_orders\": %zu, "
	    "\"seed\": %ju",
	    summary_orders(), s->failing_orders, o->unjudged, o->stalled,
	    (uintmax_t)settings.seed);
	add_search(t, "without_failure", &o->plain);
	add_search(t, "with_failure", &o->failing);
	m9e_append(t, "}");
}

void
summary_json(struct m9e_text *t, const struct summary *s)
{
	static const char *const results[] = { [RESULT_CLEAN] = "clean",
		[RESULT_INCOMPLETE] = "incomplete",
		[RESULT_FINDINGS] = "findings",
		[RESULT_ALREADY_FAILS] = "already-fails",
		[RESULT_NOTHING_TO_FAIL] = "nothing-to-fail",
		[RESULT_SKIPPED] = "unjudged",
		[RESULT_UNJUDGED] = "unjudged",
		[RESULT_PARTIAL] = "partial" };

	m9e_append(
	    t, "{\"format\": \"malloc9-sweep\", \"version\": %d", JSON_VERSION);
	add_string(t, "result", results[s->result]);
	add_string(t, "dialect", m9e_dialect.name);
	add_string(t, "mode", mode_name(settings.sweep_mode));
	m9e_append(t,
	    ",\n \"requests\": %ju, \"points\": %zu, \"spared\": %ju, "
	    "\"suppressed\": %zu,\n \"runs\": %zu, \"non_zero_runs\": %zu",
	    (uintmax_t)board->requests, board->point_count,
	    (uintmax_t)board->spared, s->suppressed, board->run_count,
	    s->non_zero_runs);
	add_counts(t, &s->counts);
	if (settings.races)
		add_orders(t, s);
	add_strings(t, "command", host_arguments());
	add_strings(t, "remarks", s->remarks.at);
	add_unused(t, s);
	m9e_append(t, ",\n \"findings\": [");
	for (size_t i = 0; i < s->cause_count; i++) {
		m9e_append(t, "%s\n  ", i != 0 ? "," : "");
		add_cause(t, s, s->causes[i]);
	}
	m9e_append(t, "],\n \"sites\": [");
	for (size_t i = 0; i < s->site_count; i++) {
		m9e_append(t, "%s\n  ", i != 0 ? "," : "");
		add_failed_site(t, &s->sites[i]);
	}
	m9e_append(t, "]}\n");
}
