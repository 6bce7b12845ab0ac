/* malloc9(1). */
#include "cli/commands.h"
#include "harness/options.h"
#include "harness/values.h"
#include "host/process.h"
#include "tool/string.h"

void
usage(FILE *to)
{
	fputs("usage: malloc9 check (--tree SYS | --dialect NAME) [FLAG...] "
	      "FILE-OR-FOLDER...\n"
	      "       malloc9 sweep [FLAG...] -- PROGRAM [ARG...]\n"
	      "       malloc9 build (--tree SYS | --dialect NAME) [FLAG...] -o "
	      "PROGRAM\n"
	      "               --test TEST.c [FILE...] [-- ARG...]\n"
	      "       malloc9 options | --help | --version\n\n"
	      "Exit 0 with no findings, 1 with some, and 2 on bad use or if\n"
	      "nothing could be judged.\n\n",
	    to);
	check_usage(to);
	fputs("\n", to);
	sweep_usage(to);
	fputs("\n", to);
	build_usage(to);
}

static int
options_command(int argc, char **argv)
{
	struct m9e_text help = { 0 };

	(void)argc;
	(void)argv;
	options_help(&help);
	fputs(text_string(&help), stdout);
	return HOST_CLEAN;
}

int
main(int argc, char **argv)
{
	static const struct {
		const char *name;
		int (*run)(int, char **);
	} commands[] = { { "check", check_command }, { "sweep", sweep_command },
		{ "build", build_command }, { "options", options_command },
		{ "step", step_command } };
	static const char *const help[] = { "--help", "-h", "help", NULL };
	struct nearest nearest = { 0 };

	if (argc < 2 || is_one_of(argv[1], help)) {
		usage(argc < 2 ? stderr : stdout);
		return argc < 2 ? HOST_BAD_USE : HOST_CLEAN;
	}
	if (strcmp(argv[1], "--version") == 0) {
		puts("malloc9 " M9_VERSION);
		return HOST_CLEAN;
	}
	for (size_t i = 0; i < M9E_COUNT(commands); i++) {
		if (strcmp(argv[1], commands[i].name) == 0)
			return commands[i].run(argc - 1, argv + 1);
		if (commands[i].run != step_command)
			nearest_offer(&nearest, argv[1], commands[i].name);
	}
	host_stop("unknown command \"%s\"; did you mean \"%s\"?", argv[1],
	    nearest.text);
}
