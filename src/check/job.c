#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "build/supply.h"
#include "build/toolchain.h"
#include "check/job.h"
#include "check/lines.h"
#include "check/roster.h"
#include "engine/subject.h"
#include "host/process.h"
#include "tool/files.h"
#include "tool/home.h"

/* For one driver.  Each of its runs has a limit of its own too. */
#define MINUTES_MAX 10

volatile sig_atomic_t job_interrupted;

struct job {
	const struct check *check;
	int lock;	     /* on the next */
	const char *home;    /* what is worth keeping for the next check */
	const char *program; /* in the parts' folder, which is not */
	struct parts parts;
	struct link link; /* these two, with a tree */
	struct store *store;
};

static const char *
check_folder(const struct check *c)
{
	return format("%s/check", cache_folder(c->program.cache));
}

static const char *
home_of(const struct check *c, const char *file)
{
	const struct program *p = &c->program;
	const char *names = format("%s\n%s\n%s", file, p->dialect,
	    p->tree != NULL ? p->tree->root : "");
	uint64_t key = digest(compiler_digest(), names, strlen(names));

	key = digest_words(digest_words(key, &p->options), &p->compile_flags);
	return format("%s/%s-%016" PRIx64, check_folder(c), basename(file),
	    digest_words(key, &c->companions));
}

static const char *
layer_in(const struct program *p, const char *folder)
{
	folder_make(folder);
	return store_layer(
	    store_open(p->tree, &p->options, &(struct words){ 0 }), folder);
}

void
job_prepare(const struct check *c)
{
	const char *folder = format("%s/layer-%d", check_folder(c), getpid());

	if (c->program.tree != NULL) {
		layer_in(&c->program, folder);
		folder_remove(folder);
	}
}

/* A replay may be run under a debugger. */
static const char *
stripped_folder(const struct check *c)
{
	return c->replay == NULL ? format("%s/stripped", check_folder(c)) :
				   NULL;
}

/* One network driver reaches much the same names as the next. */
static const char *
hints_path(const struct job *j)
{
	return format("%s/reached", j->store->folder);
}

static void
copy_names(const char *from, const char *to)
{
	const char *const texts[] = { file_read(to, NULL),
		file_read(from, NULL) };
	struct words lines = { 0 };
	struct table names = { 0 };
	struct m9e_text t = { 0 };

	for (size_t i = 0; i < M9E_COUNT(texts); i++)
		words_split(&lines, texts[i] != NULL ? texts[i] : "", "\n");
	WORDS_FOREACH(name, &lines)
		if (table_add(&names, name))
			m9e_append(&t, "%s\n", name);
	file_write(to, text_string(&t));
}

static void
link_with_tree(const struct job *j)
{
	link_program(&j->link, j->program, &j->check->program.link_flags);
}

/* All that the driver names is taken at once, since any of it may be reached.
 */
static void
begin_link(struct job *j, const struct words *roster, const char *layer)
{
	const struct program *p = &j->check->program;
	struct words kernel = { 0 };

	j->link = (struct link){ .folder = j->parts.folder,
		.tree = p->tree,
		.stripped = stripped_folder(j->check),
		.under_test = j->parts.sources };
	j->store = program_store(p, &p->options);
	words_add(&kernel, j->parts.merged);
	link_begin(&j->link, roster, &kernel, layer);
	supply_foreseen(&j->link, j->store, &j->parts.uses.keys);
	copy_names(hints_path(j), format("%s/reached", j->link.folder));
	trial_supply(&j->link, j->store);
}

static void
build(struct job *j, const struct check *c, const char *file)
{
	const struct program *p = &c->program;
	struct words objects = { 0 };
	const char *layer = NULL;

	*j = (struct job){ .check = c, .home = home_of(c, file) };
	j->lock = folder_lock(j->home);
	j->parts = (struct parts){
		.check = c, .folder = format("%s/parts", j->home), .file = file
	};
	j->program = format("%s/program", j->parts.folder);
	folder_remove(j->parts.folder);
	if (p->tree != NULL)
		j->parts.layer =
		    object_read(layer = layer_in(p, j->parts.folder));
	parts_build(&j->parts);
	roster_build(&j->parts, j->home, check_folder(c), &objects);
	if (p->tree != NULL) {
		begin_link(j, &objects, layer);
		link_with_tree(j);
	} else {
		words_add(&objects, j->parts.merged);
		program_link_bundled(
		    p, j->program, &objects, stripped_folder(c));
	}
}

static const char *
refused_names(const struct job *j)
{
	struct m9e_text t = { 0 };

	WORDS_FOREACH(name, &j->link.refusals.keys)
		m9e_append(&t, "%s ", name);
	return text_string(&t);
}

/* Run it again for as long as it reaches names that the tree can supply. */
static int
run_supplied(struct job *j, const struct task *given, struct m9e_text *said)
{
	for (;;) {
		struct task t = { .output = said,
			.time_limit = MINUTES_MAX * 60 * HOST_SECOND };
		const size_t refusals = j->link.refusals.keys.count;
		int status;

		words_add_all(&t.argv, &given->argv);
		words_addf(&t.argv, "refused=%s", refused_names(j));
		words_add_all(&t.environment, &given->environment);
		if (j->store != NULL)
			trial_listen(&j->link, &t);
		text_clear(said);
		status = task_run(&t);
		if (j->store == NULL || job_interrupted ||
		    (!trial_supply(&j->link, j->store) &&
			j->link.refusals.keys.count == refusals))
			return status;
		copy_names(format("%s/reached", j->link.folder), hints_path(j));
		link_with_tree(j);
	}
}

static struct task
program_task(const struct job *j, const char *more_options)
{
	const struct check *c = j->check;
	struct task t = { 0 };

	task_add(&t, j->program, NULL);
	if (c->device != NULL)
		words_addf(&t.argv, "device=%s", c->device);
	if (c->driver != NULL)
		words_addf(&t.argv, "name=%s", c->driver);
	words_addf(
	    &t.environment, "MALLOC9_OPTIONS=%s%s", c->options, more_options);
	return t;
}

static struct task
check_task(const struct job *j, size_t driver, const char *account)
{
	const struct check *c = j->check;
	const size_t jobs = c->jobs / c->drivers.count;
	const char *name = basename(j->parts.file);
	const char *memo = format("%s/%zu.memo", j->home, driver);
	struct task t =
	    program_task(j, format(",sweep_jobs=%zu", jobs + (jobs == 0)));

	if (c->afresh)
		unlink(memo);
	folder_make(format("%s/devices", check_folder(c)));
	task_add(&t, format("driver=%zu", driver),
	    format("results=%s", account), format("memo=%s", memo),
	    format("devices=%s/devices/%.*s", check_folder(c),
		(int)strlen(name) - 2, name),
	    NULL);
	if (c->attach_only)
		task_add(&t, "attach-only=1", NULL);
	if (c->every)
		task_add(&t, "every=1", NULL);
	return t;
}

static void
send(int fd, const char *bytes, size_t size)
{
	if (write(fd, bytes, size) != (ssize_t)size)
		host_stop("cannot write the results: %s", strerror(errno));
}

static void
send_entry(int fd, const char *key, const char *value)
{
	const char *entry = format("%s=%s", key, value);

	send(fd, entry, strlen(entry) + 1);
}

/* The value of a key among entries that each end in a NUL, or NULL. */
static const char *
value_in(const char *entries, size_t size, const char *key)
{
	for (const char *s = entries; s < entries + size; s += strlen(s) + 1)
		if (starts_with(s, key))
			return s + strlen(key);
	return NULL;
}

static void
send_parts(const struct parts *p, const char *blocks, int results)
{
	struct words lines = { 0 };

	WORDS_FOREACH(source, &p->companions)
		send_entry(results, "companion", source);
	if (*blocks != '\0')
		lines_that_ran(p, blocks, &lines);
	for (size_t i = 0; i < lines.count; i++) {
		send_entry(results, "source", p->sources.at[i]);
		send_entry(results, "lines", lines.at[i]);
	}
}

/* Return how many drivers the file has. */
static size_t
check_driver(struct job *j, size_t driver, int results)
{
	const char *path = format("%s/account", j->parts.folder);
	const struct task t = check_task(j, driver, path);
	struct m9e_text said = { 0 };
	const char *account, *count, *blocks;
	size_t size = 0;
	int status;

	unlink(path);
	status = run_supplied(j, &t, &said);
	account = file_read(path, &size);
	if (account == NULL ||
	    (count = value_in(account, size, "drivers=")) == NULL) {
		fputs(text_string(&said), stderr);
		host_stop("%s did not get as far as its drivers",
		    check_short_path(j->check, j->parts.file));
	}
	send(results, account, size);
	blocks = value_in(account, size, "blocks=");
	send_parts(&j->parts, blocks != NULL ? blocks : "", results);
	if (value_in(account, size, "end=") == NULL && !job_interrupted)
		send_entry(results, "failure",
		    status == 128 + SIGTERM ?
			format("its check was stopped after %d minutes",
			    MINUTES_MAX) :
			format("%sits check ended with status %d",
			    text_string(&said), status));
	return strtoul(count, NULL, 10);
}

void
job_check(const struct check *c, const char *file, int results)
{
	struct job j;

	build(&j, c, file);
	for (size_t i = 0, count = 1; i < count && !job_interrupted; i++)
		count = check_driver(&j, i, results);
	folder_remove(j.parts.folder);
	close(j.lock);
}

void
job_replay(const struct check *c, const char *file)
{
	struct m9e_text ignored = { 0 };
	struct task t;
	struct job j;

	build(&j, c, file);
	t = program_task(&j,
	    strcmp(c->replay, "none") != 0 ? format(",replay=%s", c->replay) :
					     "");
	if (j.store != NULL)
		run_supplied(&j, &t, &ignored);
	close(j.lock);
	putenv(t.environment.at[0]);
	fflush(NULL);
	execv(j.program, t.argv.at);
	host_stop("cannot run \"%s\": %s", j.program, strerror(errno));
}
