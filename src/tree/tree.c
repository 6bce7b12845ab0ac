#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "host/memory.h"
#include "host/process.h"
#include "tool/files.h"
#include "tool/home.h"
#include "tree/config.h"
#include "tree/token.h"
#include "tree/tree.h"

#define ANY_RELEASE "M9_ANY_RELEASE"

static const struct kernel *const kernels[] = { &openbsd_kernel, &netbsd_kernel,
	&freebsd_kernel };

const char *
dialect_named(const char *given)
{
	static const char *const names[] = { "netbsd", "freebsd",
		"freebsd-legacy", "openbsd", NULL };
	char *name = lower_case(given), *bar = strchr(name, '_');

	if (bar != NULL)
		*bar = '-';
	if (!is_one_of(name, names))
		host_stop("the dialect is \"%s\", but must be netbsd, freebsd, "
			  "freebsd-legacy or openbsd",
		    given);
	return name;
}

/* The last definition counts, as it would after an #undef. */
static void
read_version(struct tree *tree, const char *text)
{
	for (struct token t = { .text = text };
	     (t = token_next(&t)).sort != TOKEN_END;) {
		struct words w = { 0 };

		if (t.sort == TOKEN_DIRECTIVE)
			words_split(&w, format("%.*s", TOKEN(t)), "# \t");
		for (size_t i = 0; i < M9E_COUNT(kernels); i++)
			if (w.count >= 3 && strcmp(w.at[0], "define") == 0 &&
			    strcmp(w.at[1], kernels[i]->version_macro) == 0) {
				tree->kernel = kernels[i];
				tree->version = strtoul(w.at[2], NULL, 10);
			}
	}
}

static void
identify(struct tree *t)
{
	const char *text = file_read(format("%s/sys/param.h", t->root), NULL);

	if (!is_folder(t->root))
		host_stop("the tree \"%s\" is not a folder", t->root);
	if (text == NULL)
		host_stop(
		    "\"%s\" is not a kernel tree: it has no sys/param.h%s",
		    t->root,
		    is_file(format("%s/sys/sys/param.h", t->root)) ?
			format("; did you mean \"%s/sys\"?", t->root) :
			"");
	read_version(t, text);
	if (t->kernel == NULL)
		host_stop("\"%s/sys/param.h\" names no BSD's version", t->root);
}

struct tree *
tree_open(const char *root, const char *dialect, const struct words *options)
{
	struct tree *t = host_zalloc(sizeof(*t));
	const struct kernel *k;

#ifndef __x86_64__
	host_stop("a kernel tree needs an x86-64 host, since its amd64 headers "
		  "are used.  The bundled headers work here.");
#endif
	t->root = absolute_path(root);
	identify(t);
	k = t->kernel;
	if (dialect != NULL)
		t->dialect = dialect_named(dialect);
	else
		t->dialect = t->version < k->first_modern ? k->legacy : k->name;
	if (!starts_with(t->dialect, k->name))
		host_stop("\"%s\" is a tree of %s, but DIALECT is %s", t->root,
		    k->name, t->dialect);
	if ((t->version < k->oldest || t->version > k->newest) &&
	    !option_is_given(options, ANY_RELEASE))
		host_stop("\"%s\" has %s %lu, but malloc9 supports %s %s.  To "
			  "try it all the same, give the option " ANY_RELEASE,
		    t->root, k->version_macro, t->version, k->title,
		    k->releases);
	if (!is_folder(format("%s/%s", t->root, k->machine)))
		host_stop("the tree \"%s\" has no %s", t->root, k->machine);
	if (k->check != NULL)
		k->check(t);
	return t;
}

const char *
tree_path(const struct tree *t, const char *path)
{
	return absolute_path(
	    *path == '/' ? path : format("%s/%s", t->root, path));
}

struct m9e_text *
tree_header(struct tree *t, const char *name)
{
	void **slot = table_slot(&t->headers, name);

	if (*slot == NULL)
		*slot = host_zalloc(sizeof(struct m9e_text));
	return *slot;
}

void
tree_default(struct tree *t, const char *header, const char *option)
{
	const int length = (int)name_length(option);

	m9e_append(tree_header(t, header),
	    "#ifndef %.*s\n#define %.*s %s\n#endif\n", length, option, length,
	    option, option[length] == '=' ? option + length + 1 : "1");
}

void
tree_included(const struct tree *t, const char *start, struct words *names)
{
	struct words all = { 0 };

	index_list(&t->index, FACT_INCLUDE, &all);
	WORDS_FOREACH(name, &all)
		if (starts_with(name, start) || starts_with(name + 1, start))
			words_addf(
			    names, "%.*s", (int)strlen(name) - 2, name + 1);
}

/* An option with a header of its own may mean something else in other files. */
static void
place_generic_options(struct tree *t)
{
	WORDS_FOREACH(option, &t->generic) {
		const char *header = table_get(&t->in_header,
		    format("%.*s", (int)name_length(option), option));

		if (header == NULL)
			continue;
		m9e_append(tree_header(t, header), "#ifdef M9_GENERIC\n");
		tree_default(t, header, option);
		m9e_append(tree_header(t, header), "#endif\n");
	}
}

/* A module that lies outside the tree may have option headers of its own. */
static void
add_own_option_headers(struct tree *t, const struct words *sources)
{
	struct tree own = { 0 };
	struct words names = { 0 };

	WORDS_FOREACH(source, sources)
		if (path_beneath(t->root, source) == NULL)
			index_add(&own.index, source);
	tree_included(&own, "opt_", &names);
	WORDS_FOREACH(name, &names)
		tree_header(t, name);
}

/*
 * Each set of objects notes the epoch that it was built in.  A build that is
 * killed here leaves its mark, since the index may have swallowed a change.
 */
static void
update_index(struct tree *t)
{
	const char *epoch = format("%s/epoch", t->cache);
	const char *mark = format("%s/indexing", t->cache);
	const bool interrupted = is_file(mark);

	file_write(mark, "");
	index_update(&t->index, t->root, format("%s/index", t->cache));
	if (interrupted || t->index.has_new_header ||
	    file_read_summed(epoch) == NULL)
		file_write_summed(
		    epoch, format("%" PRIu64 ".%d\n", host_now(), getpid()));
	unlink(mark);
}

void
tree_prepare(struct tree *t, const char *cache, const struct words *sources)
{
	const char *version = M9_VERSION;
	int lock;

	t->cache = format("%s/%s-%016" PRIx64, cache, t->kernel->name,
	    digest(
		digest(0, t->root, strlen(t->root)), version, strlen(version)));
	if (folder_holds(t->root, t->cache))
		host_stop(
		    "the cache \"%s\" lies in the tree, which is only to be "
		    "read; give another with --cache",
		    cache);
	t->generated = format("%s/include", t->cache);
	lock = folder_lock(t->generated);
	update_index(t);
	folder_link(format("%s/machine", t->generated),
	    format("%s/%s", t->root, t->kernel->machine));
	t->kernel->prepare(t);
	place_generic_options(t);
	add_own_option_headers(t, sources);
	WORDS_FOREACH(name, &t->headers.keys)
		file_write(format("%s/%s", t->generated, name),
		    text_string(table_get(&t->headers, name)));
	close(lock);
}

static void
add_definitions(
    const struct tree *t, const struct words *options, struct words *flags)
{
	char *dialect = upper_case(t->dialect), *dash = strchr(dialect, '-');

	if (dash != NULL) {
		*dash = '_';
		words_addf(flags, "-DM9_%s", dialect);
	}
	words_add(flags, "-D_KERNEL");
	words_add(flags, "-DM9_KERNEL_TREE");
	words_addf(flags, "-DM9_%s", upper_case(t->kernel->name));
	WORDS_FOREACH(option, options)
		words_addf(flags, "-D%s", option);
}

static void
add_folders(const struct tree *t, struct words *flags)
{
	struct words folders = { 0 };

	words_addf(&folders, "%s/tree/%s", home()->include, t->kernel->name);
	words_add(&folders, t->generated);
	words_add(&folders, t->root);
	words_add_all(&folders, &t->includes);
	words_addf(flags, "-I%s", home()->include);
	WORDS_FOREACH(folder, &folders) {
		words_add(flags, "-isystem");
		words_add(flags, folder);
	}
}

void
tree_flags(const struct tree *t, const struct words *given, bool generic,
    struct words *flags)
{
	/* Kernel code is not PIC, and its assembly knows no red zone. */
	static const char *const fixed[] = { "-g", "-std=gnu11", "-nostdinc",
		"-ffreestanding", "-fno-pic", "-mno-red-zone",
		"-fno-strict-aliasing", "-fwrapv", "-fno-lto",
		"-fno-stack-protector", "-fno-optimize-sibling-calls",
		"-fasynchronous-unwind-tables", "-U__linux__", "-U__linux",
		"-Ulinux", "-U__gnu_linux__", "-Uunix", NULL };
	struct words options = { 0 }, defaults = { 0 };

	words_add_list(flags, fixed);
	t->kernel->flags(t, given, &defaults, flags);
	if (generic) {
		words_add(&defaults, "M9_GENERIC");
		WORDS_FOREACH(option, &t->generic)
			if (!table_has(&t->in_header,
				format(
				    "%.*s", (int)name_length(option), option)))
				words_add(&defaults, option);
	}
	words_add_all(&options, given);
	WORDS_FOREACH(option, &defaults)
		if (!option_is_given(&options, option))
			words_add(&options, option);
	add_definitions(t, &options, flags);
	add_folders(t, flags);
}

void
tree_imply(const struct tree *t, const char *source, struct words *options)
{
	const char *path = path_beneath(t->root, tree_path(t, source));
	struct words implied = { 0 };

	if (t->kernel->implied != NULL && path != NULL)
		t->kernel->implied(t, path, &implied);
	WORDS_FOREACH(option, &implied)
		if (!option_is_given(options, option))
			words_add(options, option);
}
