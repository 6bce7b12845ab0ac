/* malloc9 build. */
#include "cli/build.h"
#include "cli/commands.h"
#include "host/process.h"

static const struct flag shared_flags[] = {
	{ .name = "tree",
	    .argument = "SYS",
	    .help = "compile against this kernel tree" },
	{ .name = "dialect",
	    .argument = "NAME",
	    .help = "with no tree: use this one's bundled headers" },
	{ .name = "define",
	    .letter = 'D',
	    .argument = "NAME[=VALUE]",
	    .help = "a kernel option" },
	{ .name = "include",
	    .letter = 'I',
	    .argument = "DIR",
	    .help = "a folder of headers" },
	{ .name = "cache",
	    .argument = "DIR",
	    .help = "for a tree's index and objects (~/.cache/malloc9)" },
	{ 0 }
};

static const struct flag own_flags[] = {
	{ .name = "output",
	    .letter = 'o',
	    .argument = "PROGRAM",
	    .help = "the program to make" },
	{ .name = "test",
	    .argument = "TEST.c",
	    .help = "a file of the test; may be repeated" },
	{ .name = "no-find",
	    .help = "take no files from the tree but those named" },
	{ 0 },
};

static const char *output;

void
build_usage(FILE *to)
{
	fputs("build makes a test program, with what it needs from the tree.\n",
	    to);
	flags_print(to, shared_flags);
	flags_print(to, own_flags);
}

static void
take(const struct flag *f, const char *argument, void *program)
{
	struct program *p = program;

	if (strcmp(f->name, "tree") == 0)
		p->tree_root = argument;
	else if (strcmp(f->name, "dialect") == 0)
		p->dialect = argument;
	else if (strcmp(f->name, "cache") == 0)
		p->cache = argument;
	else if (f->letter == 'D') {
		const size_t length = name_length(argument);

		if (length == 0 || strchr("=(", argument[length]) == NULL)
			host_stop(
			    "-D%s: expected NAME or NAME=VALUE", argument);
		words_add(&p->options, argument);
	} else if (f->letter == 'I')
		words_addf(&p->includes, "-I%s", argument);
	else if (f->letter == 'o')
		output = argument;
	else if (strcmp(f->name, "test") == 0)
		words_add(&p->tests, argument);
	else
		p->alone = true;
}

struct flag_table
program_flag_table(struct program *p)
{
	return (struct flag_table){ shared_flags, take, p };
}

int
build_command(int argc, char **argv)
{
	struct program p = { 0 };
	const struct flag_table tables[] = { program_flag_table(&p),
		{ own_flags, take, &p } };
	const int rest =
	    flags_read(argc, argv, tables, M9E_COUNT(tables), &p.sources);

	words_add_list(&p.arguments, (const char *const *)argv + rest);
	if (output == NULL)
		host_stop("name the program to make: -o PROGRAM");
	if (p.tests.count == 0)
		host_stop("name the test's own file: --test TEST.c");
	program_open(&p);
	program_build(&p, output);
	return HOST_CLEAN;
}
