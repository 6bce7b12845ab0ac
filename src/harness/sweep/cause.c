/*
 * Code allocates through wrappers, so a finding is known by its stacks, not by
 * their innermost frames.  But the bug lies no further out than the function in
 * which a stack parts from that of the failed request.  Callers beyond that are
 * only ways to reach it, and do not make it another bug.
 */
#include <string.h>

#include "harness/sweep/cause.h"
#include "harness/sweep/output.h"

/* The optimiser copies calls, so it is their lines that are compared. */
static bool
same_line(const struct host_symbol *a, const struct host_symbol *b)
{
	return a == b || strcmp(a->where, b->where) == 0;
}

/* How deep a recursion had gone makes no difference. */
static void
trail_without_repeats(m9e_site site, struct trail *t)
{
	size_t kept = 0;

	site_trail(site, t);
	for (size_t i = 0; i < t->count; i++) {
		size_t earlier = 0;

		while (earlier < kept &&
		    !same_line(t->frames[earlier], t->frames[i]))
			earlier++;
		if (earlier == kept)
			t->frames[kept++] = t->frames[i];
	}
	t->count = kept;
}

static size_t
own_frames(const struct trail *place, const struct trail *failed)
{
	size_t own = place->count, other = failed->count;

	while (own != 0 && other != 0 &&
	    same_line(place->frames[own - 1], failed->frames[other - 1]))
		own--, other--;
	/* Two turns of a loop never part, and any frame may be the loop's. */
	return own != 0 ? own : place->count;
}

void
signature_of(const struct record *record, struct signature *s)
{
	const struct m9e_report *r = &record->report;
	const m9e_site places[CAUSE_PLACES] = { r->site, r->allocated,
		r->notes[0].site };

	trail_without_repeats(run_failure(record->run), &s->failed);
	for (size_t i = 0; i < CAUSE_PLACES; i++) {
		trail_without_repeats(places[i], &s->places[i]);
		s->own[i] = own_frames(&s->places[i], &s->failed);
	}
}

static size_t
frames_in_common(const struct trail *a, const struct trail *b)
{
	size_t i = 0;

	while (i < a->count && i < b->count &&
	    same_line(a->frames[i], b->frames[i]))
		i++;
	return i;
}

static bool
same_trail(const struct trail *a, const struct trail *b)
{
	return a->count == b->count && frames_in_common(a, b) == a->count;
}

/* What the baseline has is excused in every run, so it must match in full. */
static bool
same_place(const struct cause *c, const struct signature *b, size_t i)
{
	const struct signature *a = &c->signature;
	const size_t own = a->own[i] < b->own[i] ? a->own[i] : b->own[i];

	if (own == 0 || c->record.run == &board->baseline)
		return same_trail(&a->places[i], &b->places[i]);
	return frames_in_common(&a->places[i], &b->places[i]) >= own;
}

/* UBSan's line names the place first, and then values that vary. */
static bool
same_sentence(const char *a, const char *b)
{
	const char *values = strstr(a, MARK_UBSAN);

	return values != NULL ? strncmp(a, b, (size_t)(values - a) + 1) == 0 :
				strcmp(a, b) == 0;
}

static void
note_other_caller(struct cause *c, const struct signature *s)
{
	for (size_t i = 0; i < CAUSE_PLACES; i++) {
		const struct trail *t = &s->places[i];
		const size_t common =
		    frames_in_common(&c->signature.places[i], t);
		struct m9e_text name = { 0 };

		if (common == t->count)
			continue;
		symbol_name(&name, t->frames[common]);
		words_add_once(&c->other_callers, text_string(&name));
		text_free(&name);
		return;
	}
}

bool
cause_takes(struct cause *c, const struct record *b, const struct signature *s)
{
	const struct record *a = &c->record;
	bool placed = false;

	if (a->report.kind != b->report.kind || strcmp(a->type, b->type) != 0)
		return false;
	if (a->by_failure || b->by_failure)
		return same_trail(&c->signature.failed, &s->failed) &&
		    same_sentence(a->report.sentence, b->report.sentence);
	for (size_t i = 0; i < CAUSE_PLACES; i++) {
		if (!same_place(c, s, i))
			return false;
		placed |= s->places[i].count != 0;
	}
	if (!placed)
		return same_sentence(a->report.sentence, b->report.sentence);
	note_other_caller(c, s);
	return true;
}
