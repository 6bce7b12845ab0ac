/*
 * malloc9 step: the parts of a build against a tree, for a build tool that runs
 * the compiler itself.  It is no public interface.
 *
 *	step check			is the tree fit to use?
 *	step flags STEM		write STEM.flags and STEM.generic
 *	step compile [LIST] -- CC...	compile code under test
 *	step cache -- CC...		compile a file for the cache
 *	step layer TO FLAGS OBJECT...	merge and check the dialect
 *	step link PROGRAM LAYER		write PROGRAM.kernel.o
 */
#include <inttypes.h>

#include "build/instrument.h"
#include "build/layer.h"
#include "cli/build.h"
#include "cli/commands.h"
#include "host/process.h"
#include "tool/files.h"

static const struct flag flags[] = {
	{ .name = "find" },
	{ .name = "source", .argument = "SOURCE" },
	{ .name = "test-object", .argument = "OBJECT" },
	{ .name = "kernel-object", .argument = "OBJECT" },
	{ .name = "link-flag", .argument = "FLAG" },
	{ 0 },
};

struct step {
	struct program program;
	bool finds;
	struct words operands, command;
	struct words test_objects, kernel_objects, link_flags;
};

static void
take(const struct flag *f, const char *argument, void *step)
{
	struct step *s = step;
	struct words *const lists[] = { NULL, &s->program.sources,
		&s->test_objects, &s->kernel_objects, &s->link_flags };

	if (f == &flags[0])
		s->finds = true;
	else
		words_add(lists[f - flags], argument);
}

static const char *
operand(const struct step *s, size_t index)
{
	if (index >= s->operands.count)
		host_stop("step: an operand is missing");
	return s->operands.at[index];
}

/* As the compiler reads them from "@file". */
static void
write_response(const char *path, const struct words *words)
{
	struct m9e_text t = { 0 };

	WORDS_FOREACH(word, words) {
		for (const char *c = word; *c != '\0'; c++)
			m9e_append(&t, "%s%c",
			    strchr(" \t\n\\'\"", *c) != NULL ? "\\" : "", *c);
		m9e_append(&t, "\n");
	}
	file_write(path, text_string(&t));
}

static struct words
read_response(const char *path)
{
	struct words w = { 0 };

	words_parse(&w, file_read(path, NULL));
	return w;
}

static struct words
all_options(const struct program *p)
{
	struct words options = { 0 };

	words_add_all(&options, &p->options);
	WORDS_FOREACH(source, &p->sources)
		tree_imply(p->tree, source, &options);
	return options;
}

static void
write_flags(struct step *s)
{
	const struct program *p = &s->program;
	const char *stem = operand(s, 1);
	struct words list = { 0 }, options;

	program_open(&s->program);
	options = all_options(p);
	tree_flags(p->tree, &options, s->finds, &list);
	/* Build tools follow headers, but do not look into "@file". */
	file_write(format("%s.h", stem),
	    format("/* %" PRIx64 " */\n", digest_words(0, &list)));
	words_add(&list, "-include");
	words_addf(&list, "%s.h", stem);
	write_response(format("%s.flags", stem), &list);
	write_response(format("%s.generic", stem),
	    s->finds ? &(struct words){ 0 } : &p->tree->generic);
}

static void
make_layer(const struct step *s)
{
	const struct words compiler_flags = read_response(operand(s, 2));
	const struct program *p = &s->program;
	const struct tree *tree =
	    tree_open(p->tree_root, p->dialect, &p->options);
	struct words objects = { 0 };

	words_add_list(&objects, (const char *const *)s->operands.at + 3);
	layer_make(
	    operand(s, 1), &objects, tree->kernel->name, &compiler_flags);
}

static void
find_sources(struct step *s, struct link *l)
{
	struct program *p = &s->program;
	struct trial trial = { .link = l };
	struct words options;

	program_open(p);
	options = all_options(p);
	l->tree = p->tree;
	l->under_test = p->sources;
	words_add_all(&p->compile_flags, &s->link_flags);
	trial.store = program_store(p, &options);
	words_add_all(&trial.link_flags, &p->link_flags);
	words_add_all(&trial.link_flags, &s->link_flags);
	/* Only the build tool knows the libraries that the program links. */
	words_add(&trial.link_flags, "-Wl,--unresolved-symbols=ignore-all");
	trial_run(&trial, NULL);
}

static void
link_objects(struct step *s)
{
	const char *program = operand(s, 1);
	struct link l = { .folder = format("%s.parts", program) };

	link_begin(&l, &s->test_objects, &s->kernel_objects, operand(s, 2));
	if (s->finds)
		find_sources(s, &l);
	link_object(&l, format("%s.kernel.o", program));
	traps_list(&l, program);
	if (s->finds)
		trial_print(&l, program);
}

int
step_command(int argc, char **argv)
{
	static struct step s;
	const struct flag_table tables[] = { program_flag_table(&s.program),
		{ flags, take, &s } };
	const int rest =
	    flags_read(argc, argv, tables, M9E_COUNT(tables), &s.operands);
	const char *name = operand(&s, 0);

	/* The build tool chooses, and says so among the link flags. */
	s.program.unwatched = !instrument_is_asked(&s.link_flags);
	words_add_list(&s.command, (const char *const *)argv + rest);
	if (strcmp(name, "cache") == 0)
		return compile_for_cache(&s.command);
	if (strcmp(name, "compile") == 0) {
		const struct words generic = s.operands.count > 1 ?
		    read_response(operand(&s, 1)) :
		    (struct words){ 0 };

		return compile_under_test(&s.command, &generic);
	}
	if (strcmp(name, "check") == 0 && s.program.tree_root != NULL)
		tree_open(
		    s.program.tree_root, s.program.dialect, &s.program.options);
	else if (strcmp(name, "flags") == 0 && s.program.tree_root != NULL)
		write_flags(&s);
	else if (strcmp(name, "layer") == 0 && s.program.tree_root != NULL)
		make_layer(&s);
	else if (strcmp(name, "link") == 0)
		link_objects(&s);
	else
		host_stop("step: bad use of \"%s\"", name);
	return HOST_CLEAN;
}
