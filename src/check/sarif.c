/*
 * A check's results as SARIF 2.1.0.  What was not checked is a notification of
 * the invocation.
 */
#include <ctype.h>

#include "check/result.h"
#include "host/process.h"
#include "tool/files.h"

/* Code hosts want a path from the root of the checkout, where CI runs. */
static void
add_uri(struct m9e_text *t, const char *file)
{
	const char *full = absolute_path(file);
	const char *path = path_beneath(absolute_path("."), full);

	m9e_append(t, "{\"uri\": \"%s", path == NULL ? "file://" : "");
	for (const char *s = path != NULL ? path : full; *s != '\0'; s++)
		m9e_append(t,
		    isalnum((unsigned char)*s) || strchr("/-._~", *s) != NULL ?
			"%c" :
			"%%%02X",
		    (unsigned char)*s);
	m9e_append(t, "\"}");
}

static void
add_message(struct m9e_text *t, const char *text)
{
	m9e_append(t, "\"message\": {\"text\": ");
	text_json(t, text);
	m9e_append(t, "}");
}

static void
add_location(struct m9e_text *t, const char *name, const char *file,
    unsigned long line, const char *message)
{
	m9e_append(t,
	    ",\n     \"%s\": [{\"physicalLocation\": {\"artifactLocation\": ",
	    name);
	add_uri(t, file);
	if (line != 0)
		m9e_append(t, ", \"region\": {\"startLine\": %lu}", line);
	m9e_append(t, "}");
	if (message != NULL) {
		m9e_append(t, ", ");
		add_message(t, message);
	}
	m9e_append(t, "}]");
}

static void
add_result(struct m9e_text *t, const struct row *r, const struct bug *b)
{
	const char *level = b >= r->bugs + r->counted		   ? "note" :
	    b->trust != TRUST_SURE || strcmp(b->kind, "leak") == 0 ? "warning" :
								     "error";

	m9e_append(t, "%s\n    {\"ruleId\": \"%s\", \"level\": \"%s\", ",
	    t->length != 0 ? "," : "", b->kind, level);
	add_message(t, b->report + strlen("malloc9: "));
	add_location(t, "locations",
	    b->place.file != NULL ? b->place.file : r->file, b->place.line,
	    NULL);
	if (b->failed.file != NULL)
		add_location(t, "relatedLocations", b->failed.file,
		    b->failed.line, "this request failed");
	m9e_append(t, "}");
}

static void
add_notification(struct m9e_text *t, const struct row *r, const char *text)
{
	m9e_append(
	    t, "%s\n    {\"level\": \"warning\", ", t->length != 0 ? "," : "");
	add_message(t, text);
	add_location(t, "locations", r->file, 0, NULL);
	m9e_append(t, "}");
}

void
results_sarif(struct m9e_text *t, const struct results *all)
{
	struct m9e_text rules = { 0 }, results = { 0 }, notes = { 0 };
	struct words kinds = { 0 };

	for (const struct row *r = all->rows; r < all->rows + all->count; r++) {
		for (const struct bug *b = r->bugs; b < r->bugs + r->bug_count;
		     b++) {
			if (words_add_once(&kinds, b->kind))
				m9e_append(&rules, "%s{\"id\": \"%s\"}",
				    rules.length != 0 ? ", " : "", b->kind);
			add_result(&results, r, b);
		}
		WORDS_FOREACH(gap, &r->gaps)
			add_notification(&notes, r, gap);
		if (r->why != NULL)
			add_notification(&notes, r, r->why);
	}
	m9e_append(t,
	    "{\"version\": \"2.1.0\", \"runs\": [{\n"
	    "  \"tool\": {\"driver\": {\"name\": \"malloc9\", \"version\": "
	    "\"" M9_VERSION "\", \"rules\": [%s]}},\n"
	    "  \"invocations\": [{\"executionSuccessful\": %s, "
	    "\"toolExecutionNotifications\": [%s]}],\n  \"results\": [%s]}]}\n",
	    text_string(&rules),
	    all->partial || results_status(all) == HOST_BAD_USE ? "false" :
								  "true",
	    text_string(&notes), text_string(&results));
}
