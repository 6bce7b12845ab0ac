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

/* Ninja goes by times, so when one of them lies, all is built anew. */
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
static const char *
object_name(const char *path)
{
	return format("tree%s%s.o", *path == '/' ? "" : "/", path);
}

static void
add_unit(const struct store *s, struct units *units, const char *path)
{
	struct words options = { 0 }, flags = { 0 };

	words_add_all(&options, &s->options);
	tree_imply(s->tree, path, &options);
	tree_flags(s->tree, &options, true, &flags);
	/* An optimiser would inline the functions that others replace. */
	words_add_list(
	    &flags, (const char *const[]){ "-w", "-O0", "-fno-common", NULL });
	words_add_all(&flags, &s->extra_flags);
	units_add(units, tree_path(s->tree, path), object_name(path), &flags)
	    ->wrapper = "cache";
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

void
store_fetch(struct store *s, const struct words *paths)
{
	const char *folder = format("%s/built", s->folder);
	struct m9e_text said = { 0 };
	struct units units = { 0 };
	struct words wanted = { 0 };
	int lock;

	WORDS_FOREACH(path, paths)
		if (!table_has(&s->files, path) &&
		    words_add_once(&wanted, path))
			add_unit(s, &units, path);
	if (wanted.count == 0)
		return;
	lock = enter(s);
	WORDS_FOREACH(path, &wanted) {
		const char *object = format("%s/%s", folder, object_name(path));

		if (!seal_read(object).current)
			unlink(object);
	}
	build_or_start_over(folder, &units, &said);
	WORDS_FOREACH(path, &wanted) {
		const char *object = format("%s/%s", folder, object_name(path));
		struct stored *f = host_zalloc(sizeof(*f));

		*f = (struct stored){ path, seal_read(object), NULL };
		if (f->seal.error == NULL &&
		    (!f->seal.intact ||
			(f->object = object_read(object)) == NULL))
			host_stop("cannot build %s in the cache \"%s\":\n%s",
			    path, s->folder, text_string(&said));
		*table_slot(&s->files, path) = f;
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

static const char *
sums_of(const struct words *files)
{
	struct m9e_text t = { 0 };

	WORDS_FOREACH(file, files)
		m9e_append(&t, "%" PRIx64 " %" PRIx64 "\n", file_digest(file),
		    dependencies_stamp(file));
	return text_string(&t);
}

const char *
store_layer(const struct store *s, const char *to)
{
	const char *folder = format("%s/built/layer", s->folder);
	const char *merged = format("%s/layer.o", folder);
	const char *ledger = format("%s/sums", folder), *sums;
	struct words sources = { 0 }, flags = { 0 }, objects = { 0 },
		     all = { 0 };
	struct m9e_text said = { 0 };
	struct units units = { 0 };
	struct task copy = { 0 };
	const int lock = enter(s);

	folder_walk(format("%s/dialect/common", home()->source),
	    add_layer_source, &sources);
	folder_walk(
	    format("%s/dialect/%s", home()->source, s->tree->kernel->name),
	    add_layer_source, &sources);
	tree_flags(s->tree, &s->options, true, &flags);
	words_add_list(&flags, (const char *const[]){ "-w", "-O0", NULL });
	words_addf(&flags, "-iquote%s", home()->source);
	WORDS_FOREACH(source, &sources) {
		const char *object =
		    format("%s.o", path_beneath(home()->source, source));

		units_add(&units, source, object, &flags);
		words_addf(&objects, "%s/%s", folder, object);
	}
	words_add_all(&all, &objects);
	words_add(&all, merged);
	words_add(&all, layer_clashes_path(merged));
	if ((sums = file_read_summed(ledger)) == NULL ||
	    strcmp(sums, sums_of(&all)) != 0)
		folder_remove(folder);
	if (!build_or_start_over(folder, &units, &said)) {
		fputs(text_string(&said), stderr);
		host_stop("the %s dialect does not compile against \"%s\"",
		    s->tree->dialect, s->tree->root);
	}
	if (sums == NULL || strcmp(sums, sums_of(&all)) != 0) {
		layer_make(merged, &objects, s->tree->kernel->name, &flags);
		file_write_summed(ledger, sums_of(&all));
	}
	task_add(&copy, "cp", merged, layer_clashes_path(merged), to, NULL);
	task_must(&copy);
	close(lock);
	return format("%s/layer.o", to);
}
