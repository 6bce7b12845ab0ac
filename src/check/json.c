/* A check's results as JSON.  A release may add members, but change none. */
#include "check/result.h"
#include "host/process.h"

#define JSON_VERSION 1

static void
add_string(struct m9e_text *t, const char *name, const char *value)
{
	m9e_append(t, ", \"%s\": ", name);
	text_json(t, value);
}

static void
add_strings(struct m9e_text *t, const char *name, const struct words *list)
{
	m9e_append(t, ",\n   \"%s\": [", name);
	for (size_t i = 0; i < list->count; i++) {
		m9e_append(t, "%s", i != 0 ? ", " : "");
		text_json(t, list->at[i]);
	}
	m9e_append(t, "]");
}

static void
add_place(struct m9e_text *t, const char *name, const struct place *p)
{
	if (p->file == NULL) {
		add_string(t, name, NULL);
		return;
	}
	m9e_append(t, ", \"%s\": {\"line\": %lu", name, p->line);
	add_string(t, "file", p->file);
	add_string(t, "function", p->function);
	m9e_append(t, "}");
}

static const char *
boolean(bool value)
{
	return value ? "true" : "false";
}

static void
add_bug(struct m9e_text *t, const struct bug *b, bool counted)
{
	m9e_append(t, "{\"counted\": %s, \"doubtful\": %s", boolean(counted),
	    boolean(b->trust != TRUST_SURE));
	add_string(t, "kind", b->kind);
	add_string(t, "message", b->message);
	add_place(t, "site", &b->place);
	add_place(t, "failed", &b->failed);
	add_string(t, "device", b->device);
	add_string(t, "replay", b->replay);
	add_string(t, "report", b->report);
	m9e_append(t, "}");
}

static void
add_row(struct m9e_text *t, const struct row *r)
{
	m9e_append(t, "{\"attached\": %s", boolean(r->attached));
	add_string(t, "file", r->path);
	add_string(t, "driver", r->driver);
	add_string(t, "result", verdict_names[r->verdict]);
	add_string(t, "error", r->why);
	add_string(t, "id", r->id);
	add_string(t, "device", r->device);
	m9e_append(t,
	    ",\n   \"probes\": %lu, \"requests\": %lu, \"points\": %lu, "
	    "\"runs\": %lu, \"orders\": %lu, \"lines\": %zu, "
	    "\"lines_run\": %zu",
	    r->probes, r->requests, r->points, r->runs, r->orders,
	    r->line_count, r->lines_run);
	add_strings(t, "sources", &r->sources);
	add_strings(t, "phases", &r->phases);
	add_strings(t, "unchecked", &r->gaps);
	add_strings(t, "remarks", &r->remarks);
	m9e_append(t, ",\n   \"findings\": [");
	for (size_t i = 0; i < r->bug_count; i++) {
		m9e_append(t, "%s\n    ", i != 0 ? "," : "");
		add_bug(t, &r->bugs[i], i < r->counted);
	}
	m9e_append(t, "]}");
}

static const char *
result_name(const struct results *all)
{
	if (all->partial)
		return "partial";
	if (results_status(all) != HOST_CLEAN)
		return results_status(all) == HOST_FINDINGS ? "findings" :
							      "unjudged";
	for (size_t i = 0; i < all->count; i++)
		if (all->rows[i].verdict != VERDICT_CLEAN)
			return "incomplete";
	return "clean";
}

void
results_json(struct m9e_text *t, const struct results *all)
{
	m9e_append(
	    t, "{\"format\": \"malloc9-check\", \"version\": %d", JSON_VERSION);
	add_string(t, "result", result_name(all));
	add_string(t, "dialect", all->check->program.dialect);
	m9e_append(t, ",\n \"drivers\": [");
	for (size_t i = 0; i < all->count; i++) {
		m9e_append(t, "%s\n  ", i != 0 ? "," : "");
		add_row(t, &all->rows[i]);
	}
	m9e_append(t, "]}\n");
}
