#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "build/depends.h"
#include "build/layer.h"
#include "build/ninja.h"
#include "build/store.h"
#include "build/toolchain.h"
#include "host/memory.h"
#include "host/process.h"
#include "tool/files.h"
#include "tool/home.h"

struct store *
store_open(const struct tree *tree, const struct words *options,
    const struct words *flags)
{
	struct store *s = host_zalloc(sizeof(*s));
	const uint64_t tools =
	    digest(compiler_digest(), home()->source, strlen(home()->source));

	s->tree = tree;
	words_add_all(&s->options, options);
	words_add_all(&s->extra_flags, flags);
	s->folder = format("%s/%016" PRIx64, tree->cache,
	    digest_words(digest_words(digest(tools, tree->dialect,
					  strlen(tree->dialect)),
			     options),
		flags));
	return s;
}

/* No seal shows that a new header hides an old one, so all is built anew. */
static int
enter(const struct store *s)
{
	const int lock = folder_lock(s->folder);
	const char *now = file_read_summed(format("%s/epoch", s->tree->cache));
	const char *path = format("%s/built/epoch", s->folder);
	const char *then = file_read_summed(path);

	if (now == NULL || then == NULL || strcmp(now, then) != 0) {
		folder_remove(format("%s/built", s->folder));
		file_write_summed(path, now != NULL ? now : "");
	}
	return lock;
}

/* A file outside the tree goes by its full path, which has no "..". */
static struct unit
unit_of(const struct store *s, const char *path)
{
	struct unit u = { .source = tree_path(s->tree, path),
		.wrapper = "cache" };
	struct words options = { 0 };

	words_add_all(&options, &s->options);
	tree_imply(s->tree, path, &options);
	tree_flags(s->tree, &options, true, &u.flags);
	/* An optimiser would inline the functions that others replace. */
	words_add_list(&u.flags,
	    (const char *const[]){ "-w", "-O0", "-fno-common", NULL });
	words_add_all(&u.flags, &s->extra_flags);
	u.object = format("tree/%016" PRIx64 "/%s.o", digest_words(0, &u.flags),
	    path + (*path == '/'));
	return u;
}

/* Ninja stops at a damaged list of dependencies, or at a file that has gone. */
static bool
build_or_start_over(
    const char *folder, const struct units *units, struct m9e_text *said)
{
	if (ninja_build(folder, units, said))
		return true;
	if (strstr(text_string(said), "ninja: error") == NULL)
		return false;
	for (size_t i = 0; i < units->count; i++)
		unlink(format("%s/%s.d", folder, units->at[i].object));
	unlink(format("%s/.ninja_log", folder));
	unlink(format("%s/.ninja_deps", folder));
	text_clear(said);
	return ninja_build(folder, units, said);
}

static void
adopt(struct store *s, const char *path, const char *object, struct seal seal,
    const char *said)
{
	struct stored *f = host_zalloc(sizeof(*f));

	*f = (struct stored){ host_strdup(path), seal, NULL };
	if (seal.error == NULL &&
	    (!seal.intact || (f->object = object_read(object)) == NULL))
		host_stop("cannot build %s in the cache \"%s\":\n%s", path,
		    s->folder, said);
	*table_slot(&s->files, path) = f;
}

void
store_fetch(struct store *s, const struct words *paths)
{
	const char *folder = format("%s/built", s->folder);
	struct words wanted = { 0 }, stale = { 0 };
	struct m9e_text said = { 0 };
	struct units units = { 0 };
	int lock;

	WORDS_FOREACH(path, paths)
		if (!table_has(&s->files, path))
			words_add_once(&wanted, path);
	if (wanted.count == 0)
		return;
	lock = enter(s);
	WORDS_FOREACH(path, &wanted) {
		const struct unit u = unit_of(s, path);
		const char *object = format("%s/%s", folder, u.object);
		const struct seal seal = seal_read(object);

		if (seal.current) {
			adopt(s, path, object, seal, "");
			continue;
		}
		unlink(object);
		units_add(&units, u.source, u.object, &u.flags)->wrapper =
		    u.wrapper;
		words_add(&stale, path);
	}
	if (units.count != 0)
		build_or_start_over(folder, &units, &said);
	for (size_t i = 0; i < units.count; i++) {
		const char *object =
		    format("%s/%s", folder, units.at[i].object);

		adopt(s, stale.at[i], object, seal_read(object),
		    text_string(&said));
	}
	close(lock);
}

const struct stored *
store_get(struct store *s, const char *path)
{
	struct words paths = { 0 };

	words_add(&paths, path);
	store_fetch(s, &paths);
	return table_get(&s->files, path);
}

static void
add_layer_source(const char *path, const struct stat *st, void *sources)
{
	(void)st;
	if (ends_with(path, ".c") && !ends_with(folder_of(path), "/bundled"))
		words_add(sources, path);
}

/* All that the layer was made from, and all that it is. */
static const char *
layer_state(
    const char *layer, const struct words *objects, const struct words *flags)
{
	uint64_t made_from = digest_words(digest_words(0, objects), flags);

	WORDS_FOREACH(object, objects)
		made_from = made_from * 31 + dependencies_stamp(object);
	return format("%" PRIx64 " %" PRIx64 " %" PRIx64 " %" PRIx64 "\n",
	    made_from, dependencies_stamp(layer), file_digest(layer),
	    file_digest(layer_clashes_path(layer)));
}

/* The cache's files are removed and never rewritten, so a link is a copy. */
static void
copy_to(const char *folder, const char *path)
{
	const char *copy = format("%s/%s", folder, basename(path));
	struct task t = { 0 };

	unlink(copy);
	task_add(&t, "cp", path, copy, NULL);
	if (link(path, copy) == -1)
		task_must(&t);
}

const char *
store_layer(const struct store *s, const char *to)
{
	const char *folder = format("%s/built/layer", s->folder);
	const char *merged = format("%s/layer.o", folder);
	const char *ledger = format("%s/state", folder), *state;
	struct words sources = { 0 }, flags = { 0 }, objects = { 0 };
	struct m9e_text said = { 0 };
	struct units units = { 0 };
	const int lock = enter(s);
	const uint64_t began = dependencies_now();

	folder_walk(format("%s/dialect/common", home()->source),
	    add_layer_source, &sources);
	folder_walk(
	    format("%s/dialect/%s", home()->source, s->tree->kernel->name),
	    add_layer_source, &sources);
	tree_flags(s->tree, &s->options, true, &flags);
	words_add_list(&flags, (const char *const[]){ "-w", "-O0", NULL });
	/* Not -I: the engine has a folder named machine, as a tree has. */
	words_addf(&flags, "-iquote%s", home()->source);
	WORDS_FOREACH(source, &sources) {
		const char *object =
		    format("%s.o", path_beneath(home()->source, source));

		units_add(&units, source, object, &flags);
		words_addf(&objects, "%s/%s", folder, object);
	}
	if ((state = file_read_summed(ledger)) == NULL ||
	    strcmp(state, layer_state(merged, &objects, &flags)) != 0) {
		folder_remove(folder);
		if (!ninja_build(folder, &units, &said)) {
			fputs(text_string(&said), stderr);
			host_stop(
			    "the %s dialect does not compile against \"%s\"",
			    s->tree->dialect, s->tree->root);
		}
		layer_make(merged, &objects, s->tree->kernel->name, &flags);
		state = layer_state(merged, &objects, &flags);
		if (!dependencies_changed_since(began))
			file_write_summed(ledger, state);
	}
	copy_to(to, merged);
	copy_to(to, layer_clashes_path(merged));
	close(lock);
	return format("%s/layer.o", to);
}
