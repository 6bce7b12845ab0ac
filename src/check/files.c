/* Sorting the files that were named into drivers and their other parts. */
#include "check/check.h"
#include "host/process.h"
#include "tool/files.h"

struct sorting {
	struct check *check;
	struct words others;
};

/* Compiling a whole folder to see would take as long as checking it. */
static bool
seems_a_driver(const char *path)
{
	static const char *const marks[] = { "struct cfattach", "CFATTACH_DECL",
		"DRIVER_MODULE", "DECLARE_MODULE", "DEV_MODULE", "\nMODULE(",
		"attach(int ", NULL };
	const char *text = file_read(path, NULL);

	if (text == NULL)
		host_stop("cannot read \"%s\"", path);
	for (const char *const *mark = marks; *mark != NULL; mark++)
		if (strstr(text, *mark) != NULL)
			return true;
	return false;
}

/* A tree's own files are found by the names that they define. */
static void
take_from_folder(const char *path, const struct stat *st, void *sorting)
{
	struct check *c = ((struct sorting *)sorting)->check;
	const struct tree *tree = c->program.tree;

	(void)st;
	if (!ends_with(path, ".c"))
		return;
	if (seems_a_driver(path))
		words_add_once(&c->drivers, path);
	else if (tree == NULL || path_beneath(tree->root, path) == NULL)
		index_add(&c->spare, path);
}

static void
take_named(struct sorting *s, const char *path)
{
	if (!ends_with(path, ".c"))
		host_stop("\"%s\" is not a C source file or a folder", path);
	if (!seems_a_driver(path)) {
		words_add_once(&s->others, path);
		return;
	}
	words_add_once(&s->check->drivers, path);
	words_add_once(&s->check->named, path);
}

void
check_choose_files(struct check *c)
{
	struct sorting s = { .check = c };

	m9e_append(&c->spare.text, "\n");
	WORDS_FOREACH(path, &c->program.sources)
		if (is_folder(path))
			folder_walk(path, take_from_folder, &s);
		else
			take_named(&s, path);
	/* A macro of its own may hide a driver, which only compiling shows. */
	if (c->drivers.count == 0 && s.others.count != 0) {
		words_add(&c->drivers, s.others.at[0]);
		words_add(&c->named, s.others.at[0]);
	}
	if (c->drivers.count == 0)
		host_stop("no C file in \"%s\" has a driver",
		    c->program.sources.at[0]);
	WORDS_FOREACH(path, &s.others)
		if (c->drivers.count > 1)
			index_add(&c->spare, path);
		else if (!words_have(&c->drivers, path))
			words_add(&c->companions, path);
}

const char *
check_short_path(const struct check *c, const char *path)
{
	const struct tree *tree = c->program.tree;
	const char *rest = tree != NULL ? path_beneath(tree->root, path) : NULL;

	if (rest == NULL)
		rest = path_beneath(absolute_path("."), path);
	return rest != NULL ? rest : path;
}
