#include <stdlib.h>

#include "build/supply.h"
#include "host/memory.h"
#include "tool/files.h"

/* A file with at least this share of simulated functions is a simulated one. */
#define SIMULATED_SHARE 4

/* The candidates for one name, best first, and how far they have been tried. */
struct search {
	const char *name;
	struct words files;
	size_t next;
	const struct stored *weak; /* a stub, should nothing better turn up */
	bool done;
};

/* Other machines' code, boot loaders, and kernels within the kernel. */
static bool
is_foreign(const char *path)
{
	static const char *const others[] = { "arm/", "arm64/", "i386/",
		"ia64/", "mips/", "pc98/", "powerpc/", "riscv/", "sparc64/",
		"xen/", "boot/", "stand/", "lib/libsa/", "rump/", "tools/",
		"compat/linuxkpi/", "ofed/", "cddl/", NULL };
	static const char *const ours[] = { "arch/amd64/", "arch/x86/", NULL };

	if (strstr(path, "/stand/") != NULL ||
	    strstr(path, "/compile/") != NULL)
		return true;
	return starts_with(path, "arch/") ? !starts_with_one_of(path, ours) :
					    starts_with_one_of(path, others);
}

/* Portable code is likelier to work here, and the kernel's own to be meant. */
static unsigned
rank(const char *path)
{
	static const char *const machine[] = { "arch/", "amd64/", "x86/",
		NULL };
	static const char *const imported[] = { "contrib/", "external/",
		"dist/", "compat/", "dev/", NULL };

	return starts_with_one_of(path, machine) ?
	    2 :
	    starts_with_one_of(path, imported);
}

static void
find_definers(const struct link *l, const char *name, struct words *files)
{
	struct words all = { 0 };

	index_files(&l->tree->index, FACT_DEFINES, name, &all);
	for (unsigned wanted = 0; wanted <= 2; wanted++)
		WORDS_FOREACH(file, &all)
			if (!is_foreign(file) && rank(file) == wanted)
				words_add(files, file);
}

static void
find_candidates(const struct link *l, struct search *s)
{
	struct words guesses = { 0 };

	find_definers(l, s->name, &s->files);
	index_guess(&l->tree->index, s->name, &guesses);
	WORDS_FOREACH(file, &guesses)
		if (!is_foreign(file))
			words_add_once(&s->files, file);
}

static bool
is_simulated(const struct link *l, const struct object *o)
{
	size_t simulated = 0;

	WORDS_FOREACH(name, &o->functions.keys) {
		if (is_one_of(name, l->tree->kernel->simulated_names))
			return true;
		simulated += table_has(&l->layer->functions, name);
	}
	return simulated > 1 &&
	    simulated * SIMULATED_SHARE >= o->functions.keys.count;
}

static void
refuse(
    struct link *l, const struct search *s, const char *file, const char *why)
{
	void **refusal = table_slot(&l->refusals, s->name);

	if (*refusal == NULL)
		*refusal = format("%s defines it, but %s", file, why);
}

static const char *
objection(const struct link *l, const struct stored *f)
{
	if (is_simulated(l, f->object))
		return "is a part of the kernel that malloc9 simulates";
	if (f->seal.privileged != NULL)
		return format(
		    "needs privileged instructions (%s)", f->seal.privileged);
	return NULL;
}

static bool
is_listed(const struct link *l, const struct search *s, const char *file)
{
	struct words definers = { 0 };

	find_definers(l, s->name, &definers);
	return words_have(&definers, file);
}

static void
consider(struct link *l, struct search *s, const struct stored *f)
{
	if (f->object == NULL || !table_has(&f->object->defines, s->name)) {
		if (is_listed(l, s, f->path))
			refuse(l, s, f->path,
			    f->object == NULL ?
				format("does not compile: %s", f->seal.error) :
				"not with these options");
	} else if (objection(l, f) != NULL)
		refuse(l, s, f->path, objection(l, f));
	else if (table_has(&f->object->weak, s->name))
		s->weak = s->weak != NULL ? s->weak : f;
	else {
		*table_slot(&l->library, f->path) = (void *)(uintptr_t)f;
		s->done = true;
	}
}

/* The next file to compile for a search, or NULL if it is over. */
static const char *
next_file(struct link *l, struct search *s)
{
	for (; !s->done && link_supplier(l, s->name) == NULL &&
	     s->next < s->files.count;
	     s->next++) {
		const char *file = s->files.at[s->next];

		if (starts_with_one_of(
			file, l->tree->kernel->simulated_folders)) {
			if (is_listed(l, s, file))
				refuse(l, s, file,
				    "is a part of the kernel that malloc9 "
				    "simulates");
		} else if (!words_have(
			       &l->under_test, tree_path(l->tree, file)))
			return file;
	}
	s->done = true;
	return NULL;
}

/* Return whether any search goes on. */
static bool
try_next_files(
    struct link *l, struct store *store, struct search *searches, size_t count)
{
	struct words files = { 0 };
	const char *file;

	for (size_t i = 0; i < count; i++)
		if ((file = next_file(l, &searches[i])) != NULL)
			words_add(&files, file);
	store_fetch(store, &files);
	for (struct search *s = searches; s < searches + count; s++)
		if ((file = next_file(l, s)) != NULL) {
			consider(l, s, store_get(store, file));
			s->next++;
		}
	return files.count != 0;
}

bool
is_notice(const struct link *l, const char *name)
{
	return l->tree != NULL && l->tree->kernel->notices != NULL &&
	    starts_with_one_of(name, l->tree->kernel->notices);
}

static bool
is_needless(const struct link *l, const char *name)
{
	return l->tree->kernel->needless != NULL &&
	    starts_with_one_of(name, l->tree->kernel->needless);
}

static bool
supply_named(struct link *l, struct store *store, const struct words *names)
{
	const size_t before = l->library.keys.count;
	struct search *searches =
	    host_grow(NULL, names->count, sizeof(*searches));
	struct words missing = { 0 };
	struct table is_missing = { 0 };
	size_t count = 0;

	link_missing(l, &missing);
	WORDS_FOREACH(name, &missing)
		table_add(&is_missing, name);
	WORDS_FOREACH(name, names)
		if (table_has(&is_missing, name) &&
		    !table_has(&l->refusals, name) && !is_notice(l, name)) {
			searches[count] = (struct search){ .name = name };
			find_candidates(l, &searches[count++]);
		}
	while (try_next_files(l, store, searches, count))
		continue;
	for (const struct search *s = searches; s < searches + count; s++)
		if (link_supplier(l, s->name) != NULL)
			continue;
		else if (s->weak != NULL)
			*table_slot(&l->library, s->weak->path) =
			    (void *)(uintptr_t)s->weak;
		else
			table_add(&l->refusals, s->name);
	free(searches);
	return l->library.keys.count != before;
}

/* What the files of a subsystem need from the others in their folder. */
static void
list_kin(const struct link *l, struct words *names)
{
	WORDS_FOREACH(path, &l->library.keys) {
		const struct stored *f = table_get(&l->library, path);

		if (!starts_with_one_of(path, l->tree->kernel->subsystems))
			continue;
		WORDS_FOREACH(name, &f->object->needs) {
			struct words files = { 0 };

			if (link_supplier(l, name) == NULL)
				find_definers(l, name, &files);
			if (files.count != 0 &&
			    strcmp(folder_of(files.at[0]), folder_of(path)) ==
				0)
				words_add_once(names, name);
		}
	}
}

bool
supply(struct link *l, struct store *store, const struct words *names)
{
	const bool any = supply_named(l, store, names);

	for (bool more = any && l->tree->kernel->subsystems != NULL; more;) {
		struct words kin = { 0 };

		list_kin(l, &kin);
		more = kin.count != 0 && supply_named(l, store, &kin);
	}
	return any;
}

void
supply_foreseen(struct link *l, struct store *store, const struct words *names)
{
	struct words wanted = { 0 };

	WORDS_FOREACH(name, names)
		if (!is_needless(l, name))
			words_add(&wanted, name);
	supply(l, store, &wanted);
}

const char *
supply_explain(const struct link *l, const char *name)
{
	struct words files = { 0 };

	if (l->tree == NULL)
		return "";
	if (table_get(&l->refusals, name) != NULL)
		return table_get(&l->refusals, name);
	if (table_has(&l->refusals, name))
		return "no C file of the tree defines it";
	find_definers(l, name, &files);
	if (files.count == 0)
		return "it was not looked up, since no trial run reached it";
	return format(
	    "%s defines it, but no trial run reached it", files.at[0]);
}
