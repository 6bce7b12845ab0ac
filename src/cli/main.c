/*
 * malloc9(1).  The sweep itself is made by the library inside the program; all
 * that the command does is ask for it, and tell whether anybody heard.
 */
#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/launch.h"
#include "harness/lexer.h"
#include "harness/options.h"
#include "host/process.h"

/* Each flag stands for an option, with its argument or a fixed value. */
static const struct flag {
	const char *name;
	const char *argument;
	const char *option;
	const char *value;
	const char *help;
} flags[] = {
	{ "mode", "MODE", "sweep_mode", NULL, "once, from or both (default)" },
	{ "jobs", "N", "sweep_jobs", NULL,
	    "runs at a time (one for each core)" },
	{ "timeout", "TIME", "sweep_timeout", NULL, "limit for one run (10s)" },
	{ "unique", NULL, "sweep_unique", "1",
	    "fail only the first and last request of each stack" },
	{ "efault", NULL, "sweep_efault", "1", "fail copyin and copyout too" },
	{ "status", NULL, "sweep_status", "1",
	    "count a failed test or exit status as a finding" },
	{ "no-share", NULL, "sweep_share", "0",
	    "make every run from the program's start" },
	{ "fresh", NULL, "fresh", "1",
	    "run every test as m9_fresh_test() does" },
	{ "suppressions", "FILE", "suppressions", NULL,
	    "findings to ignore, and sites to spare" },
	{ "print-suppressions", NULL, "print_suppressions", "1",
	    "end each report with the line that suppresses it" },
	{ "json", "FILE", "sweep_json", NULL, "write the results as JSON" },
	{ "junit", "FILE", "sweep_junit", NULL,
	    "write the results as JUnit XML" },
	{ "trace", "FILE", "trace", NULL,
	    "trace the run in which nothing fails, for Perfetto" },
};

#define FIRST_FLAG 256 /* getopt's value for flags[0] */

static void
usage(FILE *to)
{
	fputs("usage: malloc9 sweep [FLAG...] -- PROGRAM [ARG...]\n"
	      "       malloc9 options | --help | --version\n\n"
	      "Run PROGRAM once for each allocation in it that may fail.\n"
	      "Exit 0 with no findings, 1 with some, and 2 on bad use or if\n"
	      "no run could be judged.\n\n",
	    to);
	for (size_t i = 0; i < M9E_COUNT(flags); i++)
		fprintf(to, "  --%s %-*s %s\n", flags[i].name,
		    18 - (int)strlen(flags[i].name),
		    flags[i].argument != NULL ? flags[i].argument : "",
		    flags[i].help);
}

static void
check(struct options *parsed, const char *source, const char *text)
{
	struct m9e_text error = { 0 };

	if (!options_parse(parsed, text, &error))
		host_stop("%s: %s", source, text_string(&error));
}

static void
add_option(struct m9e_text *t, struct options *parsed, const struct flag *flag,
    const char *value)
{
	const size_t start = t->length;
	char source[32];

	snprintf(source, sizeof(source), "--%s", flag->name);
	if (*value == '\0')
		host_stop("%s needs a value", source);
	m9e_append(t, ",%s=", flag->option);
	lexer_quote(t, value);
	check(parsed, source, t->bytes + start);
}

static int
sweep(int argc, char *const *argv)
{
	static struct options parsed;
	struct option known[M9E_COUNT(flags) + 2] = { { "help", 0, NULL,
	    'h' } };
	const char *environment = getenv("MALLOC9_OPTIONS");
	struct m9e_text options = { 0 }, error = { 0 };
	unsigned given[M9E_COUNT(flags)] = { 0 };
	int c;

	for (size_t i = 0; i < M9E_COUNT(flags); i++)
		known[i + 1] = (struct option){ flags[i].name,
			flags[i].argument != NULL ? required_argument :
						    no_argument,
			NULL, FIRST_FLAG + (int)i };
	parsed.settings = default_settings;
	check(
	    &parsed, "MALLOC9_OPTIONS", environment != NULL ? environment : "");
	while ((c = getopt_long(argc, argv, "+:hj:", known, NULL)) != -1) {
		const struct flag *flag;

		if (c == 'h') {
			usage(stdout);
			return HOST_CLEAN;
		}
		if (c == ':')
			host_stop("%s needs a value", argv[optind - 1]);
		if (c == '?' && optopt != 0 && optopt < FIRST_FLAG)
			host_stop(
			    "unknown flag \"-%c\"; see malloc9 --help", optopt);
		if (c == '?')
			host_stop("unknown flag \"%s\"; see malloc9 --help",
			    argv[optind - 1]);
		flag = &flags[c == 'j' ? 1 : c - FIRST_FLAG];
		if (flag->value == NULL && optarg == argv[optind - 1] &&
		    optarg[0] == '-' && optarg[1] != '\0')
			host_stop(
			    "--%s needs a value, and \"%s\" looks like a flag",
			    flag->name, optarg);
		if (flag->value == NULL &&
		    strcmp(flag->argument, "FILE") == 0 &&
		    given[flag - flags]++ != 0)
			host_stop("--%s was given twice", flag->name);
		add_option(&options, &parsed, flag,
		    flag->value != NULL ? flag->value : optarg);
	}
	if (optind == argc)
		host_stop("no program to sweep: malloc9 sweep -- PROGRAM");
	if (options_files_clash(&parsed.settings, argv[optind], &error))
		host_stop("%s", text_string(&error));
	c = launch(argv + optind, text_string(&options),
	    parsed.settings.sweep_timeout);
	text_free(&options);
	return c;
}

int
main(int argc, char **argv)
{
	struct m9e_text help = { 0 };

	if (argc < 2) {
		usage(stderr);
		return HOST_BAD_USE;
	}
	if (strcmp(argv[1], "sweep") == 0)
		return sweep(argc - 1, argv + 1);
	if (strcmp(argv[1], "--version") == 0)
		puts("malloc9 " M9_VERSION);
	else if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 ||
	    strcmp(argv[1], "help") == 0)
		usage(stdout);
	else if (strcmp(argv[1], "options") == 0) {
		options_help(&help);
		fputs(text_string(&help), stdout);
		text_free(&help);
	} else
		host_stop(
		    "unknown command \"%s\"; did you mean \"sweep\"?", argv[1]);
	return HOST_CLEAN;
}
