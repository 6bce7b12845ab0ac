#include <stdlib.h>

#include "check/lines.h"
#include "check/result.h"
#include "host/memory.h"
#include "host/process.h"

const char *const verdict_names[VERDICTS] = { "findings", "clean", "incomplete",
	"not attached", "not built", "unfinished", "other bus", "no driver" };

static struct row *
row_new(struct results *all, const char *file)
{
	struct row *r;

	all->rows = host_grow(all->rows, all->count + 1, sizeof(*r));
	r = &all->rows[all->count++];
	*r = (struct row){ .file = file,
		.path = check_short_path(all->check, file) };
	return r;
}

/* "line function file" */
static struct place
place_from(const char *text)
{
	char *rest;
	struct place p = { .line = strtoul(text, &rest, 10) };
	const int length = (int)strcspn(++rest, " ");

	p.function = format("%.*s", length, rest);
	p.file = rest + length + 1;
	return p;
}

static bool
is(const char *entry, const char *key)
{
	return starts_with(entry, key) && entry[strlen(key)] == '=';
}

static void
take_bug_entry(struct bug *b, const char *entry, const char *value)
{
	if (is(entry, "message"))
		b->message = value;
	else if (is(entry, "report"))
		b->report = value;
	else if (is(entry, "weight") && strcmp(value, "sure") != 0)
		b->trust =
		    strcmp(value, "marked") == 0 ? TRUST_MARKED : TRUST_ASIDE;
	else if (is(entry, "place"))
		b->place = place_from(value);
	else if (is(entry, "failed"))
		b->failed = place_from(value);
	else if (is(entry, "with"))
		b->device = value;
	else if (is(entry, "replay") && *value != '\0')
		b->replay = value;
}

static void
take_entry(struct row *r, const char *entry)
{
	const char *value = entry + strcspn(entry, "=") + 1;
	const struct {
		const char *key;
		const char **text;
		unsigned long *number;
		struct words *list;
	} fields[] = { { "driver", .text = &r->driver },
		{ "bus", .text = &r->bus }, { "id", .text = &r->id },
		{ "device", .text = &r->device },
		{ "failure", .text = &r->why },
		{ "drivers", .number = &r->drivers },
		{ "probes", .number = &r->probes },
		{ "requests", .number = &r->requests },
		{ "points", .number = &r->points },
		{ "runs", .number = &r->runs },
		{ "orders", .number = &r->orders },
		{ "raced", .list = &r->raced }, { "phase", .list = &r->phases },
		{ "gap", .list = &r->gaps }, { "remark", .list = &r->remarks },
		{ "unused", .list = &r->unused },
		{ "companion", .list = &r->companions },
		{ "source", .list = &r->sources },
		{ "lines", .list = &r->lines } };

	for (size_t i = 0; i < M9E_COUNT(fields); i++)
		if (!is(entry, fields[i].key))
			continue;
		else if (fields[i].text != NULL)
			*fields[i].text = value;
		else if (fields[i].number != NULL)
			*fields[i].number = strtoul(value, NULL, 10);
		else if (fields[i].list == &r->lines)
			words_add(fields[i].list, value);
		else
			words_add_once(fields[i].list, value);
	r->attached |= strcmp(entry, "progress=attached") == 0;
	r->ended |= is(entry, "end");
	if (is(entry, "finding")) {
		r->bugs =
		    host_grow(r->bugs, r->bug_count + 1, sizeof(r->bugs[0]));
		r->bugs[r->bug_count++] = (struct bug){ .kind = value,
			.message = "",
			.report = "",
			.device = "",
			.replay = "none" };
	} else if (r->bug_count != 0)
		take_bug_entry(&r->bugs[r->bug_count - 1], entry, value);
}

static void
finish_report(const struct check *c, const struct row *r, struct bug *b)
{
	struct words command = { 0 };
	struct m9e_text line = { 0 };

	words_add_all(&command, &c->replay_command);
	if (r->drivers > 1 || c->driver != NULL)
		words_add_list(&command,
		    (const char *const[]){ "--driver", r->driver, NULL });
	words_add_list(&command,
	    (const char *const[]){
		"--device", b->device, "--replay", b->replay, r->file, NULL });
	words_add_all(&command, &r->companions);
	text_command(&line, command.at);
	b->replay = line.bytes + 1;
	b->report = format("%s%s    %-10s %s\n", b->report,
	    b->trust == TRUST_SURE ? "" :
				     "    doubt      it may need a register "
				     "value that real hardware never gives\n",
	    "replay", b->replay);
	words_free(&command);
}

/* Corruption, then crashes, then broken rules, then leaks. */
static unsigned
rank(const struct bug *b)
{
	static const char *const corruption[] = { "double-free", "invalid-free",
		"overflow", "underflow", "use-after-free", "corrupt-heap",
		"uninitialised", NULL };
	static const char *const crashes[] = { "fault", "panic", "null-free",
		"deadlock", "sanitizer", NULL };

	return 4 * b->trust +
	    (is_one_of(b->kind, corruption)	 ? 0 :
		    is_one_of(b->kind, crashes)	 ? 1 :
		    strcmp(b->kind, "leak") != 0 ? 2 :
						   3);
}

/* The sort is stable, so that equals stay in the order of their failures. */
static void
rank_bugs(struct row *r)
{
	for (size_t i = 1; i < r->bug_count; i++) {
		const struct bug b = r->bugs[i];
		size_t j = i;

		for (; j > 0 && rank(&r->bugs[j - 1]) > rank(&b); j--)
			r->bugs[j] = r->bugs[j - 1];
		r->bugs[j] = b;
	}
	while (r->counted < r->bug_count &&
	    r->bugs[r->counted].trust != TRUST_ASIDE)
		r->counted++;
}

static enum verdict
judge(const struct check *c, struct row *r)
{
	if (r->counted != 0)
		return VERDICT_FINDINGS;
	if (!r->ended)
		return VERDICT_UNFINISHED;
	if (r->driver == NULL) {
		r->why = c->driver != NULL ?
		    format("it has no driver called \"%s\"", c->driver) :
		    "it has no driver, pseudo-device or module";
		return VERDICT_NO_DRIVER;
	}
	if (r->bus != NULL) {
		r->why = format("%s attaches to %s, and the only bus that is "
				"simulated is PCI",
		    r->driver, r->bus);
		return VERDICT_OTHER_BUS;
	}
	if (!r->attached)
		return VERDICT_UNATTACHED;
	return r->gaps.count != 0 ? VERDICT_INCOMPLETE : VERDICT_CLEAN;
}

/* What is wrong in any order is found by the race of detach a second time. */
static bool
is_found_again(const struct bug *b, const struct bug *earlier, size_t count)
{
	for (size_t i = 0; i < count && strstr(b->replay, "order:") != NULL;
	     i++)
		if (strcmp(b->kind, earlier[i].kind) == 0 &&
		    strcmp(b->message, earlier[i].message) == 0 &&
		    b->place.line == earlier[i].place.line &&
		    strstr(earlier[i].replay, "order:") == NULL)
			return true;
	return false;
}

static void
drop_repeats(struct row *r)
{
	size_t count = 0;

	for (size_t i = 0; i < r->bug_count; i++)
		if (!is_found_again(&r->bugs[i], r->bugs, count))
			r->bugs[count++] = r->bugs[i];
	r->bug_count = count;
}

static void
conclude(const struct check *c, struct row *r)
{
	WORDS_FOREACH(states, &r->lines)
		for (const char *s = states; *s != '\0'; s++) {
			r->lines_run += *s == LINE_RUN;
			r->line_count += *s != LINE_NO_CODE;
		}
	if (c->attach_only && r->attached)
		words_add(&r->gaps, "--attach-only: nothing was failed");
	drop_repeats(r);
	for (size_t i = 0; i < r->bug_count; i++)
		finish_report(c, r, &r->bugs[i]);
	rank_bugs(r);
	r->verdict = judge(c, r);
}

void
results_add(struct results *all, const char *file, const char *entries,
    size_t size, const char *complaint)
{
	const size_t first = all->count;
	struct row *r = NULL;

	for (const char *s = entries; s < entries + size; s += strlen(s) + 1) {
		if (is(s, "drivers"))
			r = row_new(all, file);
		if (r != NULL && strchr(s, '=') != NULL)
			take_entry(r, s);
	}
	for (size_t i = first; i < all->count; i++)
		conclude(all->check, &all->rows[i]);
	if (complaint != NULL) {
		const bool began =
		    r != NULL || strcmp(complaint, INTERRUPTED) == 0;

		r = row_new(all, file);
		r->verdict = began ? VERDICT_UNFINISHED : VERDICT_NOT_BUILT;
		r->why = complaint;
	}
}

const char *
row_reason(const struct row *r)
{
	struct words lines = { 0 };

	if (r->why == NULL)
		return r->gaps.count != 0 ? r->gaps.at[0] : "";
	words_split(&lines, r->why, "\n");
	WORDS_FOREACH(line, &lines)
		if (strstr(line, "error: ") != NULL)
			return strstr(line, "error: ");
		else if (strstr(line, "undefined reference") != NULL)
			return strstr(line, "undefined reference");
	return lines.count != 0 ? lines.at[lines.count - 1] : "";
}

/* A folder may well hold drivers of other buses, but a named file is meant. */
int
results_status(const struct results *all)
{
	bool judged = false, unjudged = all->partial;

	for (const struct row *r = all->rows; r < all->rows + all->count; r++) {
		if (r->verdict == VERDICT_FINDINGS)
			return HOST_FINDINGS;
		if (r->verdict <= VERDICT_INCOMPLETE)
			judged = true;
		else if (r->verdict < VERDICT_OTHER_BUS ||
		    words_have(&all->check->named, r->file))
			unjudged = true;
	}
	return judged && !unjudged ? HOST_CLEAN : HOST_BAD_USE;
}
