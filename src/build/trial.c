#include <stdio.h>
#include <unistd.h>

#include "build/boot.h"
#include "build/supply.h"
#include "build/toolchain.h"
#include "build/trial.h"
#include "harness/linked.h"
#include "host/process.h"
#include "tool/files.h"
#include "tool/home.h"

#define TIME_LIMIT (60 * HOST_SECOND)

static const char *
reached_path(const struct link *l)
{
	return format("%s/reached", l->folder);
}

void
trial_listen(const struct link *l, struct task *t)
{
	words_addf(&t->environment, REACHED_VARIABLE "=%s", reached_path(l));
}

/*
 * The list is kept from one build to the next, which then need not find it all
 * again.  A name that nothing uses any more is passed over.
 */
bool
trial_supply(struct link *l, struct store *store)
{
	const char *text = file_read(reached_path(l), NULL);
	struct words lines = { 0 };
	struct table names = { 0 };
	struct m9e_text tidy = { 0 };
	bool any = false;

	words_split(&lines, text != NULL ? text : "", "\n");
	WORDS_FOREACH(name, &lines)
		table_add(&names, name);
	/* Runs end in any order, and what is taken must not depend on it. */
	words_sort(&names.keys);
	WORDS_FOREACH(name, &names.keys)
		m9e_append(&tidy, "%s\n", name);
	file_write(reached_path(l), text_string(&tidy));
	while (supply(l, store, &names.keys))
		any = true;
	return any;
}

/* Return whether it reached something that could be taken. */
static bool
try_program(const struct trial *trial, const char *program, bool swept)
{
	struct m9e_text ignored = { 0 };
	struct task t = { .output = &ignored, .time_limit = TIME_LIMIT };
	const uint64_t began = host_now();

	if (swept)
		task_add(&t, home()->command, "sweep", "--unique", "--efault",
		    "--", NULL);
	task_add(&t, program, NULL);
	words_add_all(&t.argv, &trial->arguments);
	trial_listen(trial->link, &t);
	/* A trial leaves no reports and no counts where a real run would. */
	words_add_list(&t.environment,
	    (const char *const[]){
		"MALLOC9_OPTIONS", "GCOV_PREFIX_STRIP=99", NULL });
	words_addf(
	    &t.environment, "GCOV_PREFIX=%s/counts", trial->link->folder);
	task_run(&t);
	folder_remove(format("%s/counts", trial->link->folder));
	if (trial_supply(trial->link, trial->store))
		return true;
	if (host_now() - began > TIME_LIMIT)
		host_warn(
		    "a trial %s was stopped after a minute, so it may not have "
		    "reached all that it needs",
		    swept ? "sweep" : "run");
	return false;
}

void
trial_run(const struct trial *trial, const char *to)
{
	const char *program = format("%s/trial", trial->link->folder);
	uint64_t linked;

	trial_supply(trial->link, trial->store);
	do {
		linked = link_digest(trial->link);
		link_program(trial->link, program, &trial->link_flags);
	} while (try_program(trial, program, false) ||
	    try_program(trial, program, true));
	if (to != NULL &&
	    (link_digest(trial->link) != linked || rename(program, to) == -1))
		link_program(trial->link, to, &trial->link_flags);
	unlink(program);
}

static void
print_list(const char *first, const char *margin, const struct words *list)
{
	int column = printf("    %s", first);

	WORDS_FOREACH(word, list) {
		const char *quote = strpbrk(word, " ;()#") != NULL ? "\"" : "";

		if (column + (int)strlen(word) > 78)
			column = printf("\n    %s   ", margin) - 1;
		column += printf(" %s%s%s", quote, word, quote);
	}
	printf("\n");
}

void
trial_print(const struct link *l, const char *program)
{
	struct words files = { 0 }, calls = { 0 }, names = { 0 };

	words_add_all(&files, &l->library.keys);
	words_sort(&files);
	printf("malloc9: %s takes %zu file%s from the tree%s\n",
	    basename(program), files.count, plural(files.count),
	    files.count != 0 ? ":" : "");
	if (files.count != 0)
		print_list("KERNEL_SOURCES", "", &files);
	boot_plan(l, &calls);
	WORDS_FOREACH(call, &calls)
		words_addf(&names, "%.*s", (int)name_length(call), call);
	if (names.count != 0)
		print_list("# At boot it calls", "#", &names);
	WORDS_FOREACH(name, &l->refusals.keys)
		if (link_supplier(l, name) == NULL)
			printf("malloc9: %s was reached, and is still missing: "
			       "%s\n",
			    name, supply_explain(l, name));
	fflush(stdout);
}
