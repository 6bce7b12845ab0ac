#include "heap/access.h"
#include "heap/bucket.h"
#include "heap/damage.h"
#include "heap/disclose.h"
#include "heap/heap.h"
#include "heap/large.h"
#include "heap/leak.h"
#include "heap/type.h"
#include "host/checker.h"
#include "report/finding.h"
#include "report/trace.h"
#include "thread/object.h"

#define MINBUCKET_SMALLEST ((size_t)1 << SMALLEST_SHIFT)

static bool boot_allocates; /* [G] */

void
heap_boot(void)
{
	object_in_freed_block = access_in_freed_block;
}

/* A kernel threads its free lists through the blocks, so they need room. */
static void
check_minbucket(void)
{
	const struct m9e_trouble t = { .cause = M9E_MINBUCKET };
	struct m9e_report r = { .kind = M9_CORRUPT_HEAP, .fatal = true };

	m9e_sentence(&r, "minbucket is %zu, but no bucket can be under %zu",
	    settings.minbucket, MINBUCKET_SMALLEST);
	settings.minbucket = MINBUCKET_SMALLEST;
	report_trouble(&t, &r);
}

static struct usage *
track_guard(const struct guard_filter *g)
{
	if (!g->on ||
	    (g->type[0] == '\0' && g->size.min == 0 && g->size.max == SIZE_MAX))
		return NULL;
	return usage_track(NULL, "the guard option", "");
}

void
heap_configure(void)
{
	guard_usage = track_guard(&settings.guard);
	attend(ATTEND_OPTIONS,
	    settings.guard.on || settings.stack_depth > 1 ||
		settings.max_request != M9_DEFAULT ||
		settings.minbucket > MINBUCKET_SMALLEST);
	types_configure();
	budget_configure();
	buckets_configure();
	if (settings.minbucket < MINBUCKET_SMALLEST)
		check_minbucket();
}

static void
tell_checker(const struct ref *ref, void *unused)
{
	(void)unused;
	checker_freed(ref->start, ref->size);
}

/*
 * If blocks are still live, the driver may keep pointers to them across the
 * reset.  Those should fault, and not reach the next test's blocks.  The
 * exception is start-up code that allocates: it runs again after the reset, and
 * may look at the pointers that it stored the last time.
 */
static bool
pointers_may_remain(void)
{
	return budget.used != 0 && settings.checks == CHECKS_STRICT &&
	    !boot_allocates;
}

void
heap_booted(void)
{
	boot_allocates |= budget.used != 0;
	leaks_excuse_boot();
}

void
heap_reset(void)
{
	if ((attention & ATTEND_CHECKER) != 0)
		arena_each_live(tell_checker, NULL);
	for (size_t i = 0; i < type_count; i++)
		if (types[i]->account.used != 0)
			trace_memory(types[i]->name, 0);
	objects_freed(arena.base, arena.top, NULL);
	disclose_reset();
	types_forget_wishes();
	types_reset();
	buckets_reset();
	large_reset();
	arena_reset(pointers_may_remain());
	budget_reset();
}

static void
anchor_if_kept(const struct ref *ref, void *unused)
{
	(void)unused;
	if (leak_is_excused(ref))
		checker_anchor(ref->start);
}

/*
 * Memcheck calls a block lost if nothing points to it.  Hold a pointer to each
 * kept block, and drop those that findings have to leaked ones.
 */
void
heap_exit(void)
{
	struct finding *f;

	if (!checker_is_valgrind())
		return;
	arena_each_live(anchor_if_kept, NULL);
	for (size_t i = 0; (f = finding_at(i)) != NULL; i++)
		f->shown.address = f->report.address = NULL;
}

void
heap_audit(bool leaks, const char *when)
{
	for (struct span *s = NULL; (s = arena_next(s)) != NULL;)
		damage_audit(s);
	if (leaks && budget.used != 0 && settings.checks == CHECKS_STRICT)
		leaks_report(when);
}
