/* malloc9 check. */
#include <errno.h>
#include <stdlib.h>

#include "check/crew.h"
#include "check/job.h"
#include "cli/build.h"
#include "cli/commands.h"
#include "cli/sweep.h"
#include "harness/lexer.h"
#include "host/file.h"
#include "host/process.h"
#include "machine/description.h"
#include "tool/files.h"
#include "tool/home.h"

static const struct flag own_flags[] = {
	{ .name = "device",
	    .argument = "FILE",
	    .help = "plug in this device, and search for none" },
	{ .name = "driver",
	    .argument = "NAME",
	    .help = "check only this one of a file's drivers" },
	{ .name = "afresh",
	    .help = "search again for a device that was found before" },
	{ .name = "attach-only",
	    .help = "find the device and attach, but fail nothing" },
	{ .name = "every",
	    .help = "fail every request, even if there are over 200" },
	{ .name = "replay",
	    .argument = "RUN",
	    .help = "repeat one run, as a finding printed it" },
	{ .name = "json",
	    .argument = "FILE",
	    .help = "write the results as JSON" },
	{ .name = "junit",
	    .argument = "FILE",
	    .help = "write the results as JUnit XML" },
	{ .name = "sarif",
	    .argument = "FILE",
	    .help = "write the findings as SARIF" },
	{ .name = "coverage",
	    .argument = "FILE",
	    .help = "write the lines that ran, for lcov" },
	{ 0 }
};

static const char *const of_sweep[] = { "mode", "jobs", "timeout", "unique",
	"efault", "races", "orders", "suppressions", "print-suppressions",
	"trace" };

static struct report {
	const char *flag;
	void (*format)(struct m9e_text *, const struct results *);
	const char *path;
} reports[] = { { "json", results_json, NULL },
	{ "junit", results_junit, NULL }, { "sarif", results_sarif, NULL },
	{ "coverage", results_lcov, NULL } };

static struct sweep_flags sweep;

/* The flags of a sweep that change what a run does. */
static struct words run_flags;

static const struct flag *
shared_flags(void)
{
	static struct flag flags[M9E_COUNT(of_sweep) + 1];
	size_t count = 0;

	for (size_t i = 0; i < M9E_COUNT(of_sweep); i++)
		if (sweep_flag(of_sweep[i]) != NULL)
			flags[count++] = *sweep_flag(of_sweep[i]);
	return flags;
}

void
check_usage(FILE *to)
{
	fputs("check takes each driver through its life, and fails all that "
	      "can fail.\n",
	    to);
	flags_print(to, program_flag_table(NULL).flags);
	flags_print(to, own_flags);
	flags_print(to, shared_flags());
}

static void
take_own(const struct flag *f, const char *argument, void *check)
{
	struct check *c = check;

	for (size_t i = 0; i < M9E_COUNT(reports); i++)
		if (strcmp(f->name, reports[i].flag) == 0)
			reports[i].path = argument;
	if (strcmp(f->name, "device") == 0)
		c->device = absolute_path(argument);
	else if (strcmp(f->name, "driver") == 0)
		c->driver = argument;
	else if (strcmp(f->name, "replay") == 0)
		c->replay = argument;
	c->afresh |= strcmp(f->name, "afresh") == 0;
	c->attach_only |= strcmp(f->name, "attach-only") == 0;
	c->every |= strcmp(f->name, "every") == 0;
}

static void
take_shared(const struct flag *f, const char *argument, void *unused)
{
	static const char *const in_replay[] = { "efault", "races",
		"suppressions", NULL };

	(void)unused;
	sweep_flags_take(f, argument, &sweep);
	if (!is_one_of(f->name, in_replay))
		return;
	words_addf(&run_flags, "--%s", f->name);
	if (f->argument != NULL)
		words_add(&run_flags, absolute_path(argument));
}

static const char *
all_options(void)
{
	const char *environment = getenv("MALLOC9_OPTIONS");
	struct lexer given;

	/* The lexer knows where they start and end, inside any quotes. */
	lexer_start(&given, environment != NULL ? environment : "", NULL);
	return format("sweep_efault=1,%.*s%s", (int)(given.end - given.at),
	    given.at, text_string(&sweep.text));
}

static void
begin_replay_command(struct check *c)
{
	static const char *const variables[] = { "CC", "CFLAGS", "LDFLAGS",
		"LDLIBS", "MALLOC9_OPTIONS" };
	const struct program *p = &c->program;
	struct words *w = &c->replay_command;

	for (size_t i = 0; i < M9E_COUNT(variables); i++) {
		const char *value = getenv(variables[i]);

		if (value != NULL && *value != '\0') {
			words_add_once(w, "env");
			words_addf(w, "%s=%s", variables[i], value);
		}
	}
	words_add(w,
	    strchr(program_invocation_name, '/') != NULL ? home()->command :
							   "malloc9");
	words_add(w, "check");
	if (p->tree != NULL)
		words_add_list(
		    w, (const char *const[]){ "--tree", p->tree->root, NULL });
	if (p->tree == NULL || strchr(p->dialect, '-') != NULL)
		words_add_list(
		    w, (const char *const[]){ "--dialect", p->dialect, NULL });
	if (p->cache != NULL)
		words_add_list(w,
		    (const char *const[]){
			"--cache", absolute_path(p->cache), NULL });
	WORDS_FOREACH(option, &p->options)
		words_addf(w, "-D%s", option);
	WORDS_FOREACH(folder, &p->includes)
		words_addf(w, "-I%s", absolute_path(folder + strlen("-I")));
	words_add_all(w, &run_flags);
}

/* All this is refused before anything is compiled. */
static void
check_device(const char *path)
{
	size_t size;
	const char *text = file_read(path, &size);
	struct m9e_text error = { 0 };
	struct description d;

	if (text == NULL)
		host_stop("cannot read the device file \"%s\": %s", path,
		    strerror(errno));
	if (size == 0)
		host_stop("the device file \"%s\" is empty", path);
	if (strlen(text) != size)
		host_stop(
		    "%s: this is not plain text; save it as ASCII or UTF-8",
		    path);
	if (!description_parse(&d, text, &error))
		host_stop("%s: %s", path, error.bytes);
	description_free(&d);
}

static void
check_replay(const struct check *c)
{
	static const struct flag option = { .name = "replay",
		.option = "replay" };
	static struct sweep_flags scratch;

	if (c->device == NULL)
		host_stop(
		    "--replay needs the --device that was printed with it");
	if (c->drivers.count != 1)
		host_stop(
		    "--replay is for one driver, and these files have several");
	for (size_t i = 0; i < M9E_COUNT(reports); i++)
		if (reports[i].path != NULL)
			host_stop("--replay writes no --%s", reports[i].flag);
	sweep_flags_begin(&scratch);
	if (strcmp(c->replay, "none") != 0)
		sweep_flags_take(&option, c->replay, &scratch);
}

static void
check_report(const struct check *c, const struct report *r)
{
	const char *const inputs[] = { c->device,
		sweep.parsed.settings.suppressions };

	for (const struct report *other = reports; other < r; other++)
		if (other->path != NULL && host_same_file(r->path, other->path))
			host_stop("--%s and --%s name the same file",
			    other->flag, r->flag);
	for (size_t i = 0; i < M9E_COUNT(inputs); i++)
		if (inputs[i] != NULL && *inputs[i] != '\0' &&
		    host_same_file(r->path, inputs[i]))
			host_stop(
			    "--%s would overwrite \"%s\"", r->flag, inputs[i]);
	if (ends_with(r->path, ".c") || ends_with(r->path, ".h"))
		host_stop(
		    "--%s names the source file \"%s\"", r->flag, r->path);
	if (strcmp(r->path, "-") == 0)
		host_stop(
		    "--%s needs a file; for a pipe, name /dev/fd/N", r->flag);
	if (!host_may_write(r->path))
		host_stop("cannot write \"%s\": %s", r->path, strerror(errno));
}

static void
write_report(const struct report *r, const struct results *all)
{
	struct m9e_text t = { 0 };

	r->format(&t, all);
	if (!host_replace_file(r->path, text_string(&t), t.length))
		host_stop("cannot write \"%s\": %s", r->path, strerror(errno));
	text_free(&t);
}

static void
read_request(struct check *c, int argc, char **argv)
{
	const struct flag_table tables[] = { program_flag_table(&c->program),
		{ own_flags, take_own, c },
		{ shared_flags(), take_shared, NULL } };
	int rest;

	sweep_flags_begin(&sweep);
	rest = flags_read(
	    argc, argv, tables, M9E_COUNT(tables), &c->program.sources);
	words_add_list(&c->program.sources, (const char *const *)argv + rest);
	if (c->program.sources.count == 0)
		host_stop("name a driver's file, or a folder of them");
	if (sweep.parsed.settings.trace[0] != '\0' && c->replay == NULL)
		host_stop("--trace is for one run: add it to a finding's "
			  "replay line");
	if (strstr(text_string(&sweep.text), ",race_orders=") != NULL &&
	    !sweep.parsed.settings.races)
		host_stop("--orders is for --races");
	if (c->device != NULL)
		check_device(c->device);
	for (size_t i = 0; i < M9E_COUNT(reports); i++)
		if (reports[i].path != NULL)
			check_report(c, &reports[i]);
	c->options = all_options();
	c->jobs = sweep.parsed.settings.sweep_jobs != 0 ?
	    (unsigned)sweep.parsed.settings.sweep_jobs :
	    host_cores();
}

int
check_command(int argc, char **argv)
{
	static struct check c;
	struct results all = { .check = &c, .began = host_now() };
	int interrupt;

	read_request(&c, argc, argv);
	program_open(&c.program);
	check_choose_files(&c);
	if (c.replay != NULL) {
		check_replay(&c);
		job_replay(&c, c.drivers.at[0]);
	}
	begin_replay_command(&c);
	if (c.drivers.count > 1)
		job_prepare(&c);
	interrupt = crew_run(&c, &all);
	/* Ctrl-C ends whoever reads our output too, but the files are wanted.
	 */
	signal(SIGPIPE, SIG_IGN);
	results_print(&all);
	for (size_t i = 0; i < M9E_COUNT(reports); i++)
		if (reports[i].path != NULL)
			write_report(&reports[i], &all);
	if (interrupt != 0)
		host_obey(interrupt);
	return results_status(&all);
}
