/* A check's results, for people. */
#include <stdio.h>

#include "check/result.h"

#define MARGIN "malloc9: check: "

/* A search tries wild values, and most drivers trust their hardware. */
#define ASIDES_SHOWN 3

static void
add_field(struct m9e_text *t, const char *label, const char *text)
{
	m9e_append(t, "    %-10s %s\n", label, text);
}

static void
add_fields(struct m9e_text *t, const char *label, const struct words *list)
{
	WORDS_FOREACH(text, list)
		add_field(t, label, text);
}

static size_t
percent(const struct row *r)
{
	return r->lines_run * 100 / r->line_count;
}

static void
print_bugs(const struct row *r, size_t asides)
{
	for (size_t i = 0; i < r->bug_count && i < r->counted + asides; i++)
		fprintf(stderr, "%s\n", r->bugs[i].report);
}

static void
add_sweep(struct m9e_text *t, const struct row *r)
{
	if (r->points != r->requests)
		add_field(t, "failed",
		    format(
			"%lu of %lu requests, in %lu runs; --every fails all",
			r->points, r->requests, r->runs));
	else if (r->runs != 0)
		add_field(t, "failed",
		    format("%lu request%s, in %lu run%s", r->points,
			plural(r->points), r->runs, plural(r->runs)));
	else if (r->attached && r->gaps.count == 0)
		add_field(t, "failed",
		    "nothing, since it makes no request that can fail");
}

static void
add_account(struct m9e_text *t, const struct row *r)
{
	struct m9e_text phases = { 0 };

	m9e_append(t, MARGIN "%s (%s) %s%s%s\n", r->driver, r->path,
	    r->attached ? "attached" : "did not attach",
	    r->id != NULL ? " to " : "", r->id != NULL ? r->id : "");
	if (r->id != NULL)
		add_field(t, "device",
		    r->attached || r->probes < 3 ?
			r->device :
			format("%s (the best of %lu tries)", r->device,
			    r->probes));
	WORDS_FOREACH(phase, &r->phases)
		m9e_append(
		    &phases, "%s%s", phases.length != 0 ? ", " : "", phase);
	if (phases.length != 0)
		add_field(t, "ran", phases.bytes);
	if (r->line_count != 0)
		add_field(t, "lines",
		    format("%zu%% ran: %zu of %zu, in %zu file%s", percent(r),
			r->lines_run, r->line_count, r->sources.count,
			plural(r->sources.count)));
	add_sweep(t, r);
	add_fields(t, "raced", &r->raced);
	add_fields(t, "unchecked", &r->gaps);
	add_fields(t, "note", &r->remarks);
}

static void
print_in_full(struct m9e_text *t, const struct row *r)
{
	const size_t asides = r->bug_count - r->counted;

	print_bugs(r, ASIDES_SHOWN);
	if (r->device != NULL)
		add_account(t, r);
	if (asides > ASIDES_SHOWN)
		add_field(t, "note",
		    format("%zu more in doubt; --json lists all",
			asides - ASIDES_SHOWN));
	if (r->verdict == VERDICT_NOT_BUILT)
		fputs(r->why, stderr);
	else if (r->why != NULL)
		fprintf(stderr, MARGIN "%s: %s\n", r->path, r->why);
}

static const char *
count_or_dash(size_t count)
{
	return count != 0 ? format("%zu", count) : "-";
}

static void
add_table(struct m9e_text *t, const struct results *all)
{
	static const char form[] = "%-*s %-12s %-12s %5s %5s %4s %5s  %s";
	const struct row *const end = all->rows + all->count;
	int width = (int)strlen("FILE");

	for (const struct row *r = all->rows; r < end; r++)
		if ((int)strlen(r->path) > width)
			width = (int)strlen(r->path);
	m9e_append(t, form, width, "FILE", "DRIVER", "RESULT", "LINES", "RUNS",
	    "BUGS", "DOUBT", "UNCHECKED\n");
	for (const struct row *r = all->rows; r < end; r++) {
		m9e_append(t, form, width, r->path,
		    r->driver != NULL ? r->driver : "-",
		    verdict_names[r->verdict],
		    r->line_count != 0 ? format("%zu%%", percent(r)) : "-",
		    count_or_dash(r->runs), count_or_dash(r->counted),
		    count_or_dash(r->bug_count - r->counted), row_reason(r));
		while (t->bytes[t->length - 1] == ' ')
			t->length--;
		m9e_append(t, "\n");
	}
}

/* A line of the suppressions is unused only if no driver used it. */
static void
add_unused(struct m9e_text *t, const struct results *all)
{
	const struct row *const end = all->rows + all->count;
	const struct row *first = all->rows;

	while (first < end && first->runs == 0)
		first++;
	if (first == end)
		return;
	WORDS_FOREACH(line, &first->unused) {
		bool unused = true;

		for (const struct row *r = first; r < end; r++)
			unused &= r->runs == 0 || words_have(&r->unused, line);
		if (unused)
			m9e_append(t, MARGIN "%s\n", line);
	}
}

static void
add_outcome(struct m9e_text *t, const struct results *all)
{
	size_t rows[VERDICTS] = { 0 }, counted = 0, asides = 0, attached = 0;
	bool sampled = false;

	for (const struct row *r = all->rows; r < all->rows + all->count; r++) {
		rows[r->verdict]++;
		attached += r->attached;
		sampled |= r->points != r->requests;
		counted += r->counted;
		asides += r->bug_count - r->counted;
	}
	if (all->count > 1) {
		m9e_append(
		    t, MARGIN "%zu of %zu attached", attached, all->count);
		for (size_t v = 0; v < VERDICTS; v++)
			if (rows[v] != 0)
				m9e_append(
				    t, "; %s: %zu", verdict_names[v], rows[v]);
		m9e_append(t, "\n");
	}
	m9e_append(t, MARGIN "%s", all->partial ? "interrupted: " : "");
	if (counted != 0)
		m9e_append(t, "%zu finding%s", counted, plural(counted));
	else if (rows[VERDICT_CLEAN] == all->count)
		m9e_append(
		    t, asides == 0 && !sampled ? "all clean" : "no findings");
	else if (attached != 0)
		m9e_append(t, "no findings, but not all was checked");
	else
		m9e_append(t, "nothing attached, so nothing has passed");
	if (asides != 0)
		m9e_append(t, "; %zu in doubt, and not counted", asides);
	m9e_append(t, "\n");
}

void
results_print(const struct results *all)
{
	const bool many =
	    all->check->drivers.count > 1 || all->check->named.count == 0;
	struct m9e_text t = { 0 };

	for (const struct row *r = all->rows; r < all->rows + all->count; r++)
		if (many)
			print_bugs(r, 0);
		else
			print_in_full(&t, r);
	if (many)
		add_table(&t, all);
	add_unused(&t, all);
	if (many || all->rows[0].device != NULL)
		add_outcome(&t, all);
	fputs(text_string(&t), stdout);
	fflush(stdout);
}
