/* SYSINIT(9).  The whole program is one linker file. */
#include "dialect/freebsd/freebsd.h"

#define SYSINITS_MAX 4096

/* In order of subsystem, then of order, then of arrival. */
struct table {
	size_t count;
	struct entry {
		const struct sysinit *sysinit;
		bool done;
	} entries[SYSINITS_MAX];
};

static struct table inits, uninits;
static bool inits_waiting;

static bool
precedes(const struct sysinit *a, const struct sysinit *b)
{
	return a->subsystem != b->subsystem ? a->subsystem < b->subsystem :
					      a->order < b->order;
}

static void
add(struct table *t, const struct sysinit *s)
{
	size_t i = t->count;

	/* What belongs to a part of the kernel that is not here is skipped. */
	if (s->subsystem == SI_SUB_DUMMY ||
	    m9e_is_trap((const void *)(uintptr_t)s->func))
		return;
	if (t->count == SYSINITS_MAX)
		m9e_panic(
		    NULL, "the program has over %d SYSINITs", SYSINITS_MAX);
	for (; i > 0 && precedes(s, t->entries[i - 1].sysinit); i--)
		t->entries[i] = t->entries[i - 1];
	t->entries[i] = (struct entry){ .sysinit = s };
	t->count++;
}

void
KERNEL(_sysinit_add)(const struct sysinit *s)
{
	add(&inits, s);
	inits_waiting = true;
}

void
KERNEL(_sysuninit_add)(const struct sysinit *s)
{
	add(&uninits, s);
}

static void
run_waiting(void)
{
	inits_waiting = false;
	Giant_pickup(1, NULL);
	for (struct entry *e = inits.entries; e < &inits.entries[inits.count];
	     e++)
		if (!e->done) {
			e->done = true;
			e->sysinit->func(e->sysinit->udata);
		}
	Giant_drop(NULL);
}

void
KERNEL(_sysinit_boot)(void)
{
	if (inits_waiting)
		m9e_at_boot(run_waiting);
}

bool
sysinits_run(void)
{
	if (!inits_waiting)
		return false;
	run_waiting();
	return true;
}

static void
forget_runs(void)
{
	for (size_t i = 0; i < inits.count; i++)
		inits.entries[i].done = false;
	inits_waiting = inits.count != 0;
}

void
sysinits_reset(void)
{
	forget_runs();
	KERNEL(_sysinit_boot)();
}

void
sysuninits_run(void)
{
	forget_runs();
	Giant_pickup(1, NULL);
	for (size_t i = uninits.count; i-- > 0;) {
		const struct sysinit *s = uninits.entries[i].sysinit;

		s->func(s->udata);
	}
	Giant_drop(NULL);
}
