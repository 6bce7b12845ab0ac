/* Looking inside: KMEMSTATS, vmstat -m and ddb's "show malloc". */
#include <stdio.h>

#include "heap/bucket.h"
#include "heap/damage.h"
#include "heap/type.h"
#include "host/giant.h"
#include "pressure/names.h"
#include "report/finding.h"
#include "report/site.h"

static size_t
tally_size(size_t tally)
{
	const size_t size = (size_t)1 << tally;

	return tally < PAGES_TALLY && size <= m9e_dialect.largest_bucket ?
	    size :
	    0;
}

static void
add_type(struct m9_type_stats *sum, const struct m9e_type *t)
{
	for (size_t i = 0; i <= PAGES_TALLY; i++) {
		sum->requests += t->tallies[i].allocated;
		sum->in_use += t->tallies[i].allocated - t->tallies[i].freed;
		if (t->tallies[i].allocated != 0 && t->spec.family != M9E_POOL)
			sum->sizes |= tally_size(i);
	}
	sum->failures += t->account.failures;
	sum->sleeps += t->account.sleeps;
	sum->bytes += t->account.used;
	sum->peak_bytes += t->account.peak;
	sum->limit = t->account.limit != SIZE_MAX ? t->account.limit : 0;
}

void
m9e_type_stats(const struct m9e_type *t, struct m9_type_stats *stats)
{
	*stats = (struct m9_type_stats){ .name = t->name };
	giant_enter();
	add_type(stats, t);
	giant_leave();
}

/* Pools of one name, such as one for each unit, count together. */
const struct m9_type_stats *
m9_type_stats(const char *name)
{
	static M9E_TLS struct m9_type_stats stats;
	const struct m9e_type *found = NULL;

	giant_enter();
	if (name != NULL)
		found = type_named(name);
	stats = (struct m9_type_stats){ .name = found != NULL ? found->name :
								"total" };
	for (size_t i = 0; i < type_count; i++)
		if (name == NULL || name_matches(name, &types[i]->spec))
			add_type(&stats, types[i]);
	if (name == NULL) {
		stats.peak_bytes = budget.peak;
		stats.limit = budget.ceiling;
	}
	giant_leave();
	return name == NULL || found != NULL ? &stats : NULL;
}

const struct m9_bucket_stats *
m9_bucket_stats(size_t size)
{
	static M9E_TLS struct m9_bucket_stats stats;

	giant_enter();
	stats = (struct m9_bucket_stats){
		.size =
		    size <= m9e_dialect.largest_bucket ? m9e_roundup(size) : 0
	};
	for (size_t i = 0; i < type_count; i++)
		for (size_t j = 0; j <= PAGES_TALLY; j++) {
			const struct tally *tally = &types[i]->tallies[j];

			if (tally_size(j) != stats.size ||
			    types[i]->spec.family == M9E_POOL ||
			    types[i]->spec.family == M9E_RESOURCE)
				continue;
			stats.requests += tally->allocated;
			stats.in_use += tally->allocated - tally->freed;
		}
	giant_leave();
	return &stats;
}

const char *
m9_vmstat(void)
{
	static struct m9e_text table; /* [G] */

	giant_enter();
	text_clear(&table);
	m9e_dialect.vmstat(&table);
	giant_leave();
	return text_string(&table);
}

static void
show_briefly(const struct ref *ref, void *text)
{
	m9e_append(text, "%p %8zu %-16s %-9s ", (void *)ref->start, ref->size,
	    types[ref->block->type]->name,
	    block_is_live(ref->block) ? "allocated" : "freed");
	site_name(text, ref->block->allocated);
	m9e_append(
	    text, "%s\n", ref->span->use == SPAN_GUARDED ? " (guarded)" : "");
}

static void
show_heap(struct m9e_text *t)
{
	m9e_append(t, "%zu of %zu bytes in use\n", budget.used, budget.ceiling);
	arena_each_live(show_briefly, t);
	for (struct span *s = NULL; (s = arena_next(s)) != NULL;)
		if (s->use == SPAN_GUARDED && !block_is_live(&s->blocks[0])) {
			const struct ref ref = span_ref(s, 0);

			show_briefly(&ref, t);
		}
}

static void
show_address(struct m9e_text *t, const char *p)
{
	struct ref ref;

	if (!arena_find_near(p, &ref)) {
		m9e_append(t, "%p is in no block\n", (const void *)p);
		return;
	}
	m9e_append(t,
	    "%p is at offset %td of %s block of %zu byte%s at %p, type %s\n",
	    (const void *)p, p - ref.start,
	    block_is_live(ref.block) ? "an allocated" : "a freed",
	    BYTES(ref.size), (void *)ref.start, types[ref.block->type]->name);
	site_print(t, "allocated", ref.block->allocated);
	if (!block_is_live(ref.block))
		site_print(t, "freed", ref.block->freed);
}

void
m9_show_malloc(const void *address)
{
	struct m9e_text t = { 0 };

	giant_enter();
	if (address == NULL)
		show_heap(&t);
	else
		show_address(&t, address);
	giant_leave();
	fputs(text_string(&t), stderr);
	text_free(&t);
}
