#include "build/boot.h"

/* NetBSD's main() ends autoconfiguration with this, and so does its dialect. */
#define DIALECT_HOOK "config_finalize"

struct plan {
	const struct link *link;
	struct table seen;
	struct words *calls;
};

static const char *
file_of_main(const struct tree *t)
{
	static struct words files;

	if (files.count == 0)
		index_files(&t->index, FACT_DEFINES, "main", &files);
	WORDS_FOREACH(file, &files)
		if (starts_with(file, "kern/"))
			return file;
	return NULL;
}

/* Is this foo_bar_init(), and called by a foo_init() that is here? */
static bool
is_part_of_a_subsystem_here(const struct link *l, const char *name)
{
	const char *whole = format("%.*s_init", (int)strcspn(name, "_"), name);
	struct words files = { 0 };

	index_files(&l->tree->index, FACT_CALLS, format("%s %s 0", whole, name),
	    &files);
	WORDS_FOREACH(file, &files)
		if (table_has(&l->library, file))
			return true;
	return false;
}

bool
boot_may_skip(const struct link *l, const char *name)
{
	struct words files = { 0 };

	if (l->tree != NULL && is_initialiser(name, strlen(name)) &&
	    file_of_main(l->tree) != NULL)
		index_files(&l->tree->index, FACT_NO_ARGS, name, &files);
	return files.count != 0 && !is_part_of_a_subsystem_here(l, name);
}

/* A test that calls an initialiser of the code under test wants to itself. */
static bool
is_ours_to_call(const struct link *l, const char *name)
{
	const struct object *o = link_supplier(l, name);

	return o != NULL && o != l->test &&
	    (o != l->layer || strcmp(name, DIALECT_HOOK) == 0) &&
	    table_has(&o->functions, name) &&
	    !words_have(&l->test->needs, name);
}

/* What a function that is not here would have called may be. */
static void
follow(struct plan *p, const char *file, const char *caller)
{
	const struct index *index = &p->link->tree->index;
	struct words calls = { 0 };

	index_calls(index, file, caller, &calls);
	WORDS_FOREACH(call, &calls) {
		const char *name = format("%.*s", (int)name_length(call), call);
		const bool initialises = is_initialiser(name, strlen(name));
		struct words files = { 0 };

		if ((!initialises && strcmp(caller, "main") != 0) ||
		    !table_add(&p->seen, name))
			continue;
		if (is_ours_to_call(p->link, name))
			words_add(p->calls, call);
		else if (initialises && link_supplier(p->link, name) == NULL) {
			index_files(index, FACT_DEFINES, name, &files);
			follow(p, files.count != 0 ? files.at[0] : file, name);
		}
	}
}

static bool
is_in_a_walked_table(const struct link *l, const struct words *files)
{
	/* These walk the tables of the network's domains and protocols. */
	if (link_supplier(l, "domaininit") != NULL ||
	    link_supplier(l, "domain_init") != NULL)
		WORDS_FOREACH(file, files)
			if (table_has(&l->library, file) ||
			    words_have(
				&l->under_test, tree_path(l->tree, file)))
				return true;
	return false;
}

/*
 * NetBSD finds its domains in a linker set, so no code reaches one that is
 * missing.  Return the one that a protocol's file names, if it is not here.
 */
static const char *
missing_domain(const struct link *l, const struct object *protocol)
{
	WORDS_FOREACH(name, &protocol->needs) {
		struct words files = { 0 };

		if (!ends_with(name, "domain") ||
		    link_supplier(l, name) != NULL)
			continue;
		index_files(&l->tree->index, FACT_MACRO,
		    format("DOMAIN_DEFINE %s", name), &files);
		if (files.count != 0)
			return name;
	}
	return NULL;
}

/* Protocols are initialised through tables, which need not be here. */
static void
add_those_in_tables(struct plan *p)
{
	const struct link *l = p->link;
	struct words names = { 0 };

	index_list(&l->tree->index, FACT_IN_TABLE, &names);
	WORDS_FOREACH(name, &names) {
		struct words definers = { 0 }, tables = { 0 };
		const char *domain;

		if (link_supplier(l, name) == l->kernel ||
		    !is_ours_to_call(l, name))
			continue;
		index_files(&l->tree->index, FACT_NO_ARGS, name, &definers);
		index_files(&l->tree->index, FACT_IN_TABLE, name, &tables);
		if (definers.count == 0 || is_in_a_walked_table(l, &tables) ||
		    !table_add(&p->seen, name))
			continue;
		/* A call of the domain reaches its trap, and so fetches it. */
		domain = missing_domain(l, link_supplier(l, name));
		words_addf(p->calls, "%s 0", domain != NULL ? domain : name);
	}
}

void
boot_plan(const struct link *l, struct words *calls)
{
	struct plan p = { .link = l, .calls = calls };

	if (l->tree == NULL || file_of_main(l->tree) == NULL)
		return;
	follow(&p, file_of_main(l->tree), "main");
	add_those_in_tables(&p);
}
