#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "build/instrument.h"
#include "build/program.h"
#include "build/strip.h"
#include "build/toolchain.h"
#include "host/process.h"
#include "tool/files.h"
#include "tool/home.h"

const char *
program_find(const struct program *p, const char *path)
{
	if (access(path, F_OK) == 0)
		return absolute_path(path);
	if (p->tree != NULL && access(tree_path(p->tree, path), F_OK) == 0)
		return tree_path(p->tree, path);
	host_stop("there is no \"%s\"%s", path,
	    p->tree != NULL && *path != '/' ? ", here or in the tree" : "");
}

static void
find_all(const struct program *p, struct words *paths)
{
	struct words found = { 0 };

	WORDS_FOREACH(path, paths)
		words_add_once(&found, program_find(p, path));
	*paths = found;
}

/* The compiler is run in another folder. */
static void
anchor_paths(const struct words *from, struct words *to)
{
	static const char *const takes_path[] = { "-I", "-include", "-isystem",
		"-iquote", "-idirafter", NULL };
	bool is_path = false;

	WORDS_FOREACH(flag, from) {
		if (is_path && access(flag, F_OK) == 0)
			words_add(to, absolute_path(flag));
		else if (starts_with(flag, "-I") && flag[2] != '\0')
			words_addf(to, "-I%s", absolute_path(flag + 2));
		else
			words_add(to, flag);
		is_path = is_one_of(flag, takes_path);
	}
}

void
program_open(struct program *p)
{
	struct words flags = { 0 }, own = { 0 };

	if (p->tree_root == NULL && p->dialect == NULL)
		host_stop("give --tree SYS, or --dialect NAME for the bundled "
			  "headers");
	if (p->tree_root != NULL)
		p->tree = tree_open(p->tree_root, p->dialect, &p->options);
	p->dialect =
	    p->tree != NULL ? p->tree->dialect : dialect_named(p->dialect);
	find_all(p, &p->tests);
	find_all(p, &p->sources);
	words_add_all(&flags, &p->includes);
	words_parse(&flags, getenv("CFLAGS"));
	anchor_paths(&flags, &p->compile_flags);
	words_parse(&p->link_flags, getenv("CFLAGS"));
	words_parse(&p->link_flags, getenv("LDFLAGS"));
	words_parse(&p->link_flags, getenv("LDLIBS"));
	if (!p->unwatched)
		instrument_flags(
		    &p->link_flags, &p->watch_flags, &p->link_flags);
	words_add_all(&own, &p->tests);
	words_add_all(&own, &p->sources);
	if (p->tree != NULL)
		tree_prepare(p->tree, cache_folder(p->cache), &own);
}

static void
bundled_flags(
    const struct program *p, const struct words *options, struct words *flags)
{
	const char *kernel =
	    format("%.*s", (int)name_length(p->dialect), p->dialect);

	words_add_list(flags,
	    (const char *const[]){ "-g", "-D_KERNEL", "-DM9_MACHINE",
		"-fno-optimize-sibling-calls", NULL });
	words_addf(flags, "-DM9_%s", upper_case(kernel));
	if (strcmp(kernel, p->dialect) != 0)
		words_add(flags, "-DM9_FREEBSD_LEGACY");
	WORDS_FOREACH(option, options)
		words_addf(flags, "-D%s", option);
	words_addf(flags, "-I%s", home()->include);
	words_addf(flags, "-I%s/kernel/%s", home()->include, kernel);
	words_addf(flags, "-I%s/kernel/common", home()->include);
}

void
program_flags(
    const struct program *p, const struct words *options, struct words *flags)
{
	if (p->tree != NULL) {
		tree_flags(p->tree, options, true, flags);
		words_add(flags, "-fcommon");
	} else
		bundled_flags(p, options, flags);
	words_add_all(flags, &p->watch_flags);
	words_add_all(flags, &p->compile_flags);
}

/* A sanitizer should see what the library does with the driver's memory. */
struct store *
program_store(const struct program *p, const struct words *options)
{
	struct words flags = { 0 };

	words_add_all(&flags, &p->watch_flags);
	WORDS_FOREACH(flag, &p->compile_flags)
		if (starts_with(flag, "-fsanitize=") ||
		    starts_with(flag, "-fno-sanitize"))
			words_add(&flags, flag);
	return store_open(p->tree, options, &flags);
}

static bool
has_cmocka(const struct words *link_flags)
{
	struct m9e_text path = { 0 };
	struct task t = compiler_task(NULL);

	words_addf(&t.argv, "-print-file-name=libcmocka.%s",
	    words_have(link_flags, "-static") ||
		    words_have(link_flags, "-static-pie") ?
		"a" :
		"so");
	t.output = &path;
	return task_run(&t) == 0 && strchr(text_string(&path), '/') != NULL;
}

void
program_link_bundled(const struct program *p, const char *path,
    const struct words *objects, const char *stripped)
{
	const char *library =
	    format("%s/libmalloc9-%s", home()->library, p->dialect);
	const bool shared = is_file(format("%s.so", library));
	struct task t = compiler_task(objects);
	struct m9e_text said = { 0 };

	task_add(&t, "-o", path, format("-L%s", home()->library),
	    shared || stripped == NULL ?
		format("-lmalloc9-%s", p->dialect) :
		stripped_archive(stripped, format("%s.a", library)),
	    NULL);
	if (shared)
		task_add(&t, "-Xlinker", "-rpath", "-Xlinker", home()->library,
		    NULL);
	words_add_all(&t.argv, &p->link_flags);
	if (has_cmocka(&p->link_flags))
		task_add(&t, "-Wl,--as-needed", "-lcmocka", NULL);
	task_add(&t, "-pthread", "-ldl", NULL);
	t.output = &said;
	if (task_run(&t) == 0)
		return;
	fputs(text_string(&said), stderr);
	if (strstr(text_string(&said), "undefined") != NULL)
		host_stop(
		    "the %s dialect lacks a name that is used.  Define it in a "
		    "file of your own, or give --tree SYS",
		    p->dialect);
	host_stop("%s failed", t.argv.at[0]);
}

void
traps_list(const struct link *l, const char *program)
{
	struct words missing = { 0 };
	struct m9e_text t = { 0 };

	link_missing(l, &missing);
	WORDS_FOREACH(name, &missing)
		if (link_is_wanted(l, name))
			m9e_append(&t, "%s\n", name);
	file_write(format("%s.traps", program), text_string(&t));
}

/* The user's own files are few, and are always compiled: no edit can be missed.
 */
static struct unit *
add_unit(struct units *units, const char *folder, const char *source,
    const struct words *flags, struct words *objects)
{
	const char *object = format("%zu/%s.o", units->count, basename(source));

	if (!is_file(source) || !ends_with(source, ".c"))
		host_stop("\"%s\" is not a C source file", source);
	words_addf(objects, "%s/%s", folder, object);
	folder_remove(folder_of(objects->at[objects->count - 1]));
	return units_add(units, source, object, flags);
}

static void
link_with_tree(const struct program *p, const char *path,
    const struct words *options, const struct words *tests,
    const struct words *kernel)
{
	struct link l = { .folder = format("%s.parts", path),
		.tree = p->alone ? NULL : p->tree,
		.under_test = p->sources };
	const struct trial trial = { &l, program_store(p, options),
		p->link_flags, p->arguments };

	link_begin(&l, tests, kernel,
	    store_layer(store_open(p->tree, &p->options, &(struct words){ 0 }),
		l.folder));
	if (p->alone)
		link_program(&l, path, &p->link_flags);
	else
		trial_run(&trial, path);
	traps_list(&l, path);
	if (!p->alone)
		trial_print(&l, path);
}

static void
check_output(const struct program *p, const char *path)
{
	if (is_folder(path))
		host_stop("-o names the folder \"%s\", not a program", path);
	if (ends_with(path, ".c") || ends_with(path, ".h"))
		host_stop(
		    "-o names the source file \"%s\", not a program", path);
	if (p->tree != NULL && folder_holds(p->tree->root, path))
		host_stop(
		    "\"%s\" lies in the tree, which is only to be read", path);
}

void
program_build(struct program *p, const char *given)
{
	const char *path = absolute_path(given),
		   *folder = format("%s.parts", path);
	struct words options = { 0 }, flags = { 0 }, tests = { 0 },
		     kernel = { 0 };
	struct m9e_text said = { 0 };
	struct units units = { 0 };
	bool compiled;
	int lock;

	check_output(p, path);
	lock = folder_lock(folder);
	words_add_all(&options, &p->options);
	if (p->tree != NULL)
		WORDS_FOREACH(source, &p->sources)
			tree_imply(p->tree, source, &options);
	program_flags(p, &options, &flags);
	WORDS_FOREACH(source, &p->tests)
		add_unit(&units, folder, source, &flags, &tests);
	/* An optimiser would inline the functions that a test means to replace.
	 */
	if (p->tree != NULL)
		words_add_list(
		    &flags, (const char *const[]){ "-w", "-O0", NULL });
	WORDS_FOREACH(source, &p->sources)
		add_unit(&units, folder, source, &flags, &kernel)->wrapper =
		    p->tree != NULL ? "compile" : NULL;
	database_write(path, folder, &units);
	compiled = ninja_build(folder, &units, &said);
	fputs(text_string(&said), stderr);
	if (!compiled)
		host_stop("%s was not built: a file does not compile", given);
	if (p->tree != NULL)
		link_with_tree(p, path, &options, &tests, &kernel);
	else {
		words_add_all(&tests, &kernel);
		program_link_bundled(p, path, &tests, NULL);
	}
	close(lock);
}
