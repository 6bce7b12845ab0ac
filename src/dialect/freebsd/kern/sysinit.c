/* SYSINIT(9).  The whole program is one linker file. */
#include "dialect/freebsd/freebsd.h"

#include <sys/module.h>

#include "engine/left.h"

#define SYSINITS_MAX 4096

/* In order of subsystem, then of order, then of arrival. */
struct table {
	size_t count;
	struct entry {
		const struct sysinit *sysinit;
		bool done;
		bool stop_announced;
	} entries[SYSINITS_MAX];
};

static struct table inits, uninits;
static bool inits_waiting;
static m9e_site unloading_at;
static struct entry *latest; /* to have begun */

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
	    m9e_trap_reached((const void *)(uintptr_t)s->func))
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
	if (s->func == module_register_init && !m9e_in_library(s))
		m9e_module_declared(module_code(s->udata));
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
	Giant_pickup(1, NULL);
	for (struct entry *e = inits.entries; e < &inits.entries[inits.count];
	     e++)
		if (!e->done) {
			e->done = true;
			latest = e;
			m9e_sysinit_begin((m9e_function *)e->sysinit->func);
			e->sysinit->func(e->sysinit->udata);
			m9e_sysinit_end();
		}
	inits_waiting = false;
	Giant_drop(NULL);
}

#ifdef M9_KERNEL_TREE
static void
announce_stop(struct entry *e, const struct m9_finding *why)
{
	const char *entry = (const char *)(uintptr_t)e->sysinit->func;
	/* A site is a return address, and so names what lies before it. */
	const char *name = m9_locate(entry + 1).function;
	char line[400];

	if (e->stop_announced)
		return;
	e->stop_announced = true;
	m9e_format(line, sizeof(line),
	    "SYSINIT %s stopped at %s, since nothing supplies %s",
	    name != NULL ? name : "function", m9e_where(why->site),
	    m9e_trap_name(why->address));
	m9e_warn(line);
}

/*
 * A tree's file often joins other subsystems at boot, and the test may need
 * none of that.  So a missing symbol ends only the SYSINIT that met it.
 */
static void
boot_some(void)
{
	const struct m9_finding *why =
	    M9_EXPECT(M9_UNIMPLEMENTED, m9e_at_boot(run_waiting));

	m9e_sysinit_end();
	if (why != NULL)
		announce_stop(latest, why);
}
#else
static void
boot_some(void)
{
	m9e_at_boot(run_waiting);
}
#endif

void
KERNEL(_sysinit_boot)(void)
{
	const unsigned before = kthreads_started();

	while (inits_waiting)
		boot_some();
	/* What a daemon does before its first sleep is part of the boot. */
	if (kthreads_started() != before)
		m9e_at_boot(m9_settle);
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
forget_runs(bool of_library_too)
{
	for (size_t i = 0; i < inits.count; i++)
		if (of_library_too || !m9e_in_library(inits.entries[i].sysinit))
			inits.entries[i].done = false;
	inits_waiting = inits.count != 0;
}

void
sysinits_reset(void)
{
	unloading_at = NULL;
	forget_runs(true);
	KERNEL(_sysinit_boot)();
}

void
sysuninits_run(m9e_site site)
{
	unloading_at = site;
	forget_runs(false);
	m9e_sysuninits_begin();
	Giant_pickup(1, NULL);
	for (size_t i = uninits.count; i-- > 0;) {
		const struct sysinit *s = uninits.entries[i].sysinit;

		if (!m9e_in_library(s))
			s->func(s->udata);
	}
	Giant_drop(NULL);
	unloading_at = NULL;
}

m9e_site
unload_site_or(m9e_site caller)
{
	return unloading_at != NULL ? unloading_at : caller;
}
