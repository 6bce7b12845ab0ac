/*
 * A program is one file to the linker, so what a module made has to be told
 * from what the test did, by when and where it was made.  It is the module's if
 * it was made since the load, or by a SYSINIT in the module's own source file.
 * It is the test's if it was made in the test's source file; or, where that is
 * the module's too, by a function that is still running at the unload.
 */
#include <stdlib.h>
#include <string.h>

#include "engine/left.h"
#include "heap/left.h"
#include "heap/module.h"
#include "heap/leak.h"
#include "heap/type.h"
#include "host/giant.h"
#include "host/library.h"
#include "host/memory.h"
#include "pressure/inject.h"
#include "report/site.h"
#include "thread/thread.h"

/* An entry lasts until no module is loaded.  All [G]. */
struct module {
	const void *key;
	m9e_site code;	/* in its handler; or NULL */
	uint64_t began; /* serials, around its load */
	uint64_t ended;
	bool loaded;
	bool gone;
};

bool modules_have_no_test;

static struct module *modules;	  /* [G] */
static size_t module_count;	  /* [G] */
static struct live_blocks before; /* [G] the first load */
static bool unlinked;		  /* [G] SYSUNINITs have run */
static m9e_site *declared;    /* [G] the code of every module, loaded or not */
static size_t declared_count; /* [G] */
static bool rebooted;	      /* [G] */

struct unload {
	const struct module *module;
	bool is_last;
	m9e_site site;
};

static void
forget_all(void)
{
	free(before.starts);
	before = (struct live_blocks){ 0 };
	module_count = 0;
	unlinked = false;
}

void
modules_forget(void)
{
	forget_all();
	m9e_sysinit_end();
	rebooted = true;
}

/* A site is a return address, and so names what lies before it. */
static m9e_site
site_in(m9e_function *function)
{
	const char *code = (const char *)(uintptr_t)function;

	return code == NULL || host_in_simulator(code + 1) ? NULL : code + 1;
}

static struct module *
find(const void *key)
{
	for (size_t i = 0; i < module_count; i++)
		if (modules[i].key == key && !modules[i].gone)
			return &modules[i];
	return NULL;
}

void
m9e_module_loading(const void *key, m9e_function *handler)
{
	giant_enter();
	/* A panic may have cut an earlier load short. */
	if (find(key) != NULL)
		find(key)->gone = true;
	if (module_count == 0)
		live_blocks_note(&before);
	modules = host_grow(modules, module_count + 1, sizeof(modules[0]));
	modules[module_count++] = (struct module){ .key = key,
		.code = site_in(handler),
		.began = origin_serial,
		.ended = UINT64_MAX };
	giant_leave();
}

void
m9e_module_loaded(const void *key)
{
	struct module *m;

	giant_enter();
	if ((m = find(key)) != NULL) {
		m->ended = origin_serial;
		m->loaded = true;
	}
	giant_leave();
}

/* The function that holds a site, and not one that was inlined there. */
static const struct host_symbol *
outermost(m9e_site site)
{
	const struct host_symbol *s = site_symbol(site);

	while (s->inlined_in != NULL)
		s = s->inlined_in;
	return s;
}

static bool
same_text(const char *a, const char *b)
{
	return a != NULL && b != NULL && strcmp(a, b) == 0;
}

static bool
same_file(m9e_site a, m9e_site b)
{
	return same_text(outermost(a)->file, outermost(b)->file);
}

static bool
in_a_modules_file(m9e_site site)
{
	if (modules_have_no_test)
		return !host_in_library(site_top(site)) &&
		    !host_in_simulator(site_top(site));
	for (size_t i = 0; i < module_count; i++)
		if (same_file(site, modules[i].code))
			return true;
	return false;
}

static bool
is_in_progress(m9e_site site, const struct unload *u)
{
	const struct host_symbol *maker = outermost(site);
	const void *frames[HOST_STACK_MAX];

	for (size_t i = host_stack(u->site, frames, HOST_STACK_MAX); i-- > 0;)
		if (same_text(
			outermost(frames[i])->function, maker->function) &&
		    (maker->file == NULL || same_file(frames[i], site)))
			return true;
	return false;
}

static bool
is_the_tests(m9e_site site, const struct unload *u)
{
	if (modules_have_no_test)
		return false;
	return is_in_progress(site, u) ||
	    (same_file(site, u->site) && !in_a_modules_file(site));
}

static bool
is_from_load(const struct origin *o, const struct module *m)
{
	return o->serial > m->began && o->serial <= m->ended;
}

static bool
is_modules(const struct leftover *l, void *unload)
{
	const struct origin *o = l->origin;
	const struct unload *u = unload;

	if (o->at_boot)
		return unlinked && in_a_modules_file(o->site);
	if (o->serial <= modules[0].began || is_the_tests(o->site, u))
		return false;
	/* With no symbols, only the time says whose it is. */
	if (outermost(o->site)->function == NULL)
		return is_from_load(o, u->module);
	return u->is_last || is_from_load(o, u->module) ||
	    same_file(o->site, u->module->code);
}

/* Other blocks are left to the end of the test, which may yet free them. */
static bool
is_modules_block(const struct ref *ref, void *unload)
{
	const m9e_site site = ref->block->allocated;
	const struct unload *u = unload;

	if (ref->block->state == BLOCK_DUE)
		return true;
	return types[ref->block->type]->spec.family == M9E_RESOURCE &&
	    !live_blocks_have(&before, ref->start) && !is_the_tests(site, u) &&
	    ((u->is_last && modules_have_no_test) ||
		same_file(site, u->module->code));
}

/* Modules of one source file share what they have, until the last goes. */
static bool
shares_with(const struct module *m, const struct module *other)
{
	return modules_have_no_test || outermost(m->code)->file == NULL ||
	    outermost(other->code)->file == NULL ||
	    same_file(m->code, other->code);
}

static void
judge(struct unload *u, const char *name)
{
	char when[NAME_MAX_LENGTH + 48];

	m9e_format(when, sizeof(when), "module \"%.*s\" %s", NAME_MAX_LENGTH,
	    name, u->module->loaded ? "was unloaded" : "failed to load");
	left_report(when, u->site, is_modules, u);
	if (settings.checks == CHECKS_STRICT && budget.used != 0)
		leaks_report_some(when, is_modules_block, u);
}

void
m9e_module_gone(const void *key, const char *name, m9e_site site)
{
	struct unload u = { .is_last = true, .site = site };
	struct module *m, copy;
	bool shared = false;

	thread_enter();
	if ((m = find(key)) != NULL) {
		m->gone = true;
		for (size_t i = 0; i < module_count; i++)
			if (!modules[i].gone) {
				u.is_last = false;
				shared = shared || shares_with(m, &modules[i]);
			}
		copy = *m;
		u.module = &copy;
		if (!shared)
			judge(&u, name);
		if (u.is_last)
			forget_all();
	}
	giant_leave();
}

void
m9e_module_declared(m9e_function *handler)
{
	giant_enter();
	declared = host_grow(declared, declared_count + 1, sizeof(declared[0]));
	declared[declared_count++] = site_in(handler);
	giant_leave();
}

static bool
is_declared_with(m9e_site site)
{
	if (site == NULL || host_in_library(site))
		return false;
	for (size_t i = 0; i < declared_count; i++)
		if (modules_have_no_test || same_file(site, declared[i]))
			return true;
	return false;
}

/*
 * A replay that does not say so was numbered without the requests at boot.
 * malloc9 check begins its sweep after that, and reaches them at a second load.
 */
static bool
sysinits_are_swept(void)
{
	if ((attention & ATTEND_SWEEP) == 0)
		return false;
	if (modules_have_no_test)
		return !threads_booting;
	return threads_booting && !rebooted &&
	    (settings.replay.mode == 0 || settings.replay_sysinit);
}

void
m9e_sysinit_begin(m9e_function *function)
{
	giant_enter();
	origin_in_sysinit = true;
	inject_in_sysinit =
	    sysinits_are_swept() && is_declared_with(site_in(function));
	giant_leave();
}

void
m9e_sysinit_end(void)
{
	giant_enter();
	origin_in_sysinit = inject_in_sysinit = false;
	giant_leave();
}

static void
fall_due(const struct ref *ref, void *unused)
{
	(void)unused;
	if (ref->block->state == BLOCK_BOOTED &&
	    in_a_modules_file(ref->block->allocated) &&
	    !host_in_library(site_top(ref->block->allocated)))
		ref->block->state = BLOCK_DUE;
}

void
m9e_sysuninits_begin(void)
{
	giant_enter();
	unlinked = true;
	if (budget.used != 0)
		arena_each_live(fall_due, NULL);
	giant_leave();
}
