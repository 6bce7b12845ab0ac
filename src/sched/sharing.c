#include "host/memory.h"
#include "sched/sharing.h"

#define SITES	   4096
#define WORDS	   ((size_t)SURVEY_MAX * 2)
#define WORD_SHIFT 3

/* What one run did with eight bytes. */
struct word {
	uintptr_t index;
	const void *lock; /* that every access held */
	unsigned run;	  /* any other: this slot is free */
	unsigned by;	  /* 0: by several */
	bool written;
	uint8_t seen; /* a bit for each of these bytes */
	uint8_t bytes[1 << WORD_SHIFT];
};

static m9e_site sites[SITES];
static size_t site_count;

static m9e_site *
site_slot(m9e_site site)
{
	size_t i = scramble((uintptr_t)site) % SITES;

	while (sites[i] != NULL && sites[i] != site)
		i = (i + 1) % SITES;
	return &sites[i];
}

/* Once the table is full, every access counts. */
bool
sharing_has(m9e_site site)
{
	return site_count == SITES / 2 || *site_slot(site) != NULL;
}

static struct word *
word_of(const struct memory_access *a, unsigned run)
{
	static struct word *words;
	const uintptr_t index = a->address >> WORD_SHIFT;
	size_t i = index % WORDS;

	/* Shared, only so that a fork need not copy it. */
	if (words == NULL)
		words = host_map(WORDS * sizeof(words[0]), true);
	while (words[i].run == run && words[i].index != index)
		i = (i + 1) % WORDS;
	if (words[i].run != run)
		words[i] = (struct word){
			.index = index, .lock = a->lock, .run = run, .by = a->by
		};
	return &words[i];
}

static bool
has_changed(struct word *w, const struct memory_access *a)
{
	const uint8_t *bytes = (const uint8_t *)&a->value;
	bool changed = false;

	for (size_t i = 0, at = a->address % sizeof(w->bytes);
	     i < a->size && at < sizeof(w->bytes); i++, at++) {
		changed |= (w->seen >> at & 1) != 0 && w->bytes[at] != bytes[i];
		w->bytes[at] = bytes[i];
		w->seen |= (uint8_t)(1U << at);
	}
	return changed;
}

bool
sharing_learn(const struct journal *j)
{
	static unsigned run;
	const size_t before = site_count;

	run++;
	for (size_t i = 0; i < j->access_count; i++) {
		const struct memory_access *a = &j->accesses[i];
		struct word *w = word_of(a, run);

		w->written |= a->write || has_changed(w, a);
		if (w->by != a->by)
			w->by = 0;
		if (w->lock != a->lock)
			w->lock = NULL;
	}
	for (size_t i = 0; i < j->access_count; i++) {
		const struct memory_access *a = &j->accesses[i];
		const struct word *w = word_of(a, run);

		if (w->written && w->by == 0 && w->lock == NULL &&
		    !sharing_has(a->site)) {
			*site_slot(a->site) = a->site;
			site_count++;
		}
	}
	return site_count != before;
}
