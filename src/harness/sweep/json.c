/* A sweep's results as JSON.  A release may add members, but change none. */
#include "harness/sweep/summary.h"
#include "host/process.h"
#include "report/site.h"

#define JSON_VERSION 1

static void
add_string(struct m9e_text *t, const char *name, const char *value)
{
	m9e_append(t, ", \"%s\": ", name);
	text_json(t, value != NULL && *value != '\0' ? value : NULL);
}

static void
add_site(struct m9e_text *t, const char *name, m9e_site site)
{
	const struct host_symbol *symbol = site_symbol(site);

	m9e_append(t, ", \"%s\": ", name);
	if (site == NULL) {
		m9e_append(t, "null");
		return;
	}
	m9e_append(t, "{\"line\": %d", symbol->line);
	add_string(t, "file", symbol->file);
	add_string(t, "function", symbol->function);
	add_string(t, "where", symbol->where);
	m9e_append(t, "}");
}

static void
add_cause(struct m9e_text *t, const struct summary *s, const struct cause *c)
{
	const struct m9e_report *r = &c->record.report;
	const struct run *run = c->record.run;
	const struct point *p = run->point;
	struct m9e_text text = { 0 };

	m9e_append(t, "{\"runs\": %zu, \"point\": %ju, \"size\": %zu", c->runs,
	    (uintmax_t)(p != NULL ? p->number : 0),
	    r->size != M9E_ANY_SIZE ? r->size : 0);
	add_string(t, "kind", m9_kind_name(r->kind));
	add_string(t, "message", r->sentence);
	add_string(t, "type", r->type);
	add_site(t, "site", r->site);
	add_site(t, "allocated", r->allocated);
	add_site(t, "freed", r->freed);
	add_site(t, "failed", run->failed);
	add_string(t, "mode", p != NULL ? mode_name(run->mode) : NULL);
	add_string(t, "test", p != NULL ? p->test : NULL);
	summary_replay(&text, s, run);
	add_string(t, "replay", text_string(&text));
	text_clear(&text);
	summary_print_cause(&text, s, c);
	add_string(t, "report", text_string(&text));
	m9e_append(t, "}");
	text_free(&text);
}

static void
add_failed_site(struct m9e_text *t, const struct failed_site *site)
{
	m9e_append(t, "{\"points\": %zu, \"failing_runs\": %zu", site->points,
	    site->failing_runs);
	add_string(t, "type", site->example->type);
	add_site(t, "site", site->example->site);
	m9e_append(t, "}");
}

static const char *
result_name(const struct summary *s)
{
	if (s->baseline_fails)
		return "already-fails";
	if (board->run_count == 0)
		return "nothing-to-fail";
	return s->cause_count != 0 ? "findings" : "clean";
}

void
summary_json(struct m9e_text *t, const struct summary *s)
{
	char *const *words = host_arguments();

	m9e_append(
	    t, "{\"format\": \"malloc9-sweep\", \"version\": %d", JSON_VERSION);
	add_string(t, "result", result_name(s));
	add_string(t, "dialect", m9e_dialect.name);
	add_string(t, "mode", mode_name(settings.sweep_mode));
	m9e_append(t,
	    ",\n \"requests\": %ju, \"points\": %zu, \"runs\": %zu, "
	    "\"failing_runs\": %zu, \"unjudged_runs\": %zu, "
	    "\"unreached_runs\": %zu,\n \"command\": [",
	    (uintmax_t)board->requests, board->point_count, board->run_count,
	    s->failing_runs,
	    s->cut_short_runs + s->unchecked_runs + s->non_zero_runs,
	    s->unreached_runs);
	for (size_t i = 0; words[i] != NULL; i++) {
		m9e_append(t, "%s", i != 0 ? ", " : "");
		text_json(t, words[i]);
	}
	m9e_append(t, "],\n \"findings\": [");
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
