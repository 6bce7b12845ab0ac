/*
 * malloc9 sweep.  The sweep itself is made by the library inside the program;
 * all that the command does is ask for it, and tell whether anybody heard.
 */
#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/launch.h"
#include "cli/sweep.h"
#include "harness/lexer.h"
#include "host/process.h"

static const struct flag flags[] = { { "mode", 0, "MODE",
					 "once, from or both (default)",
					 "sweep_mode", NULL },
	{ "jobs", 'j', "N", "runs at a time; by default, one for each core",
	    "sweep_jobs", NULL },
	{ "timeout", 0, "TIME", "limit for one run (10s)", "sweep_timeout",
	    NULL },
	{ "unique", 0, NULL,
	    "fail only the first and last request of each stack",
	    "sweep_unique", "1" },
	{ "efault", 0, NULL, "fail copyin and copyout too", "sweep_efault",
	    "1" },
	{ "status", 0, NULL, "count a failed test or exit status as a finding",
	    "sweep_status", "1" },
	{ "races", 0, NULL, "try the orders of threads and handlers too",
	    "races", "1" },
	{ "orders", 0, "N", "how many orders --races may try (5000)",
	    "race_orders", NULL },
	{ "no-share", 0, NULL, "make every run from the program's start",
	    "sweep_share", "0" },
	{ "fresh", 0, NULL, "run every test as m9_fresh_test() does", "fresh",
	    "1" },
	{ "suppressions", 0, "FILE", "findings to ignore, and sites to spare",
	    "suppressions", NULL },
	{ "print-suppressions", 0, NULL,
	    "end each report with the line that suppresses it",
	    "print_suppressions", "1" },
	{ "json", 0, "FILE", "write the results as JSON", "sweep_json", NULL },
	{ "junit", 0, "FILE", "write the results as JUnit XML", "sweep_junit",
	    NULL },
	{ "trace", 0, "FILE",
	    "trace the run in which nothing fails, for Perfetto", "trace",
	    NULL },
	{ 0 } };

const struct flag *
sweep_flag(const char *name)
{
	for (const struct flag *f = flags; f->name != NULL; f++)
		if (strcmp(f->name, name) == 0)
			return f;
	return NULL;
}

void
sweep_usage(FILE *to)
{
	fputs("sweep runs PROGRAM once for each allocation in it that may "
	      "fail.\n",
	    to);
	flags_print(to, flags);
}

static void
check(struct options *parsed, const char *source, const char *text)
{
	struct m9e_text error = { 0 };

	if (!options_parse(parsed, text, &error))
		host_stop("%s: %s", source, text_string(&error));
}

void
sweep_flags_begin(struct sweep_flags *s)
{
	const char *environment = getenv("MALLOC9_OPTIONS");

	s->parsed.settings = default_settings;
	check(&s->parsed, "MALLOC9_OPTIONS",
	    environment != NULL ? environment : "");
}

void
sweep_flags_take(const struct flag *f, const char *argument, void *sweep_flags)
{
	struct sweep_flags *s = sweep_flags;
	const size_t start = s->text.length;

	m9e_append(&s->text, ",%s=", f->option);
	lexer_quote(&s->text, f->value != NULL ? f->value : argument);
	check(&s->parsed, format("--%s", f->name), s->text.bytes + start);
}

int
sweep_command(int argc, char **argv)
{
	static struct sweep_flags s;
	const struct flag_table table = { flags, sweep_flags_take, &s };
	struct m9e_text error = { 0 };
	int first;

	sweep_flags_begin(&s);
	if ((first = flags_read(argc, argv, &table, 1, NULL)) == argc)
		host_stop("no program to sweep: malloc9 sweep -- PROGRAM");
	if (options_files_clash(&s.parsed.settings, argv[first], &error))
		host_stop("%s", text_string(&error));
	return launch(argv + first, text_string(&s.text),
	    s.parsed.settings.sweep_timeout);
}
