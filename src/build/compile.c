#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "build/compile.h"
#include "build/depends.h"
#include "build/object.h"
#include "build/toolchain.h"
#include "host/process.h"
#include "tool/files.h"
#include "tool/run.h"

static const char *
argument_after(const struct words *command, const char *flag)
{
	for (size_t i = 0; i + 1 < command->count; i++)
		if (strcmp(command->at[i], flag) == 0)
			return command->at[i + 1];
	host_stop("the compiler's command has no %s", flag);
}

/* The same command, less these flags and those with a value, and in English. */
static struct task
variant(const struct words *command, const char *const *alone,
    const char *const *with_value, struct m9e_text *output)
{
	struct task t = { .output = output };

	for (size_t i = 0; i < command->count; i++)
		if (is_one_of(command->at[i], with_value))
			i++;
		else if (!is_one_of(command->at[i], alone))
			words_add(&t.argv, command->at[i]);
	task_add(&t, "-fdiagnostics-color=never", NULL);
	words_add(&t.environment, "LC_ALL=C");
	return t;
}

/* One that writes nothing. */
static struct task
syntax_check(const struct words *command, struct m9e_text *output)
{
	static const char *const with_value[] = { "-o", "-MF", "-MT", "-MQ",
		NULL };
	static const char *const alone[] = { "-MD", "-MMD", "--coverage",
		"-ftest-coverage", NULL };
	struct task t = variant(command, alone, with_value, output);

	task_add(&t, "-fsyntax-only", NULL);
	return t;
}

/* Compile with warnings, but show only those of one sort.  Return the status.
 */
static int
name_undeclared(const struct words *command)
{
	struct m9e_text said = { 0 };
	struct task t = variant(command,
	    (const char *const[]){ "-w", "-Werror", NULL }, NULL, &said);
	struct words lines = { 0 };
	int status;

	/* A tree's headers count as the system's, and its macros make calls. */
	task_add(
	    &t, "-Wimplicit-function-declaration", "-Wsystem-headers", NULL);
	status = task_run(&t);
	words_split(&lines, text_string(&said), "\n");
	WORDS_FOREACH(line, &lines) {
		const char *name = strchr(line, '\'');

		if (strstr(line, "implicit-function-declaration]") == NULL ||
		    name == NULL)
			continue;
		host_warn(
		    "%.*s: warning: %.*s() is not declared.  If it is a macro, "
		    "a header or an option is missing",
		    (int)(strstr(line, ": ") - line), line,
		    (int)name_length(name + 1), name + 1);
	}
	return status;
}

static bool
compiles_with(const struct words *command, const struct words *options)
{
	struct m9e_text ignored = { 0 };
	struct task t = syntax_check(command, &ignored);

	task_add(&t, "-w", NULL);
	WORDS_FOREACH(option, options)
		if (*option != '\0')
			words_addf(&t.argv, "-D%s", option);
	return task_run(&t) == 0;
}

static void
name_missing_options(const struct words *command, const struct words *generic)
{
	struct words options = { 0 };

	words_add_all(&options, generic);
	if (options.count == 0 || !compiles_with(command, &options))
		return;
	for (size_t i = 0; i < options.count; i++) {
		const char first = options.at[i][0];

		options.at[i][0] = '\0';
		if (compiles_with(command, &options))
			continue;
		options.at[i][0] = first;
		host_warn(
		    "%s needs the option %s, which GENERIC has: add it to "
		    "KERNEL_OPTIONS, or give FIND_SOURCES for all of GENERIC's",
		    argument_after(command, "-c"), options.at[i]);
	}
}

int
compile_under_test(const struct words *command, const struct words *options)
{
	int status = name_undeclared(command);

	/* The command as it was given shows the errors alone, if it has any. */
	if (status != 0 &&
	    (status = task_run(&(struct task){ .argv = *command })) != 0)
		name_missing_options(command, options);
	return status;
}

static const char *
first_error(const char *said)
{
	const char *found = strstr(said, "error: "), *line = found;

	if (found == NULL)
		return format("%.*s", (int)strcspn(said, "\n"), said);
	while (line != said && line[-1] != '\n')
		line--;
	return format("%.*s", (int)strcspn(line, "\n"), line);
}

/* A missing header, a full disk or a killed compiler may be gone next time. */
static bool
is_fault_of_source(const char *said)
{
	return strstr(said, ": error: ") != NULL &&
	    strstr(said, "fatal error") == NULL &&
	    strstr(said, "internal compiler error") == NULL &&
	    strstr(said, "signal") == NULL;
}

/* The seal is written last, so a step that was killed leaves none that fits. */
int
compile_for_cache(const struct words *command)
{
	const char *object = argument_after(command, "-o");
	const char *seal = format("%s.seal", object), *remark;
	const uint64_t began = dependencies_now();
	struct m9e_text said = { 0 };
	struct task t = { .argv = *command, .output = &said };
	uint64_t stamp;
	bool failed;

	unlink(seal);
	unlink(format("%s.d", object));
	words_add(&t.environment, "LC_ALL=C");
	if ((failed = task_run(&t) != 0)) {
		unlink(object);
		remark = format("!%s", first_error(text_string(&said)));
	} else {
		object_rename(object, object, OBJECT_KERNEL);
		remark = object_privileged_instruction(object);
	}
	stamp = dependencies_stamp(object);
	if (dependencies_changed_since(began) ||
	    (failed && !is_fault_of_source(text_string(&said))))
		stamp = 0;
	file_write_summed(seal,
	    format("%" PRIx64 " %" PRIx64 " %s", file_digest(object), stamp,
		remark != NULL ? remark : ""));
	return failed;
}

static const char *
state_of(const char *object)
{
	return format("%" PRIx64 " %" PRIx64, file_digest(object),
	    dependencies_stamp(object));
}

const char *
compile_once(const char *folder, const char *source, const struct words *flags)
{
	const uint64_t key = digest_words(
	    digest(compiler_digest(), source, strlen(source)), flags);
	const char *object = format("%s/%016" PRIx64 ".o", folder, key);
	const char *ledger = format("%s.state", object), *state;
	const int lock = folder_lock(folder);
	const uint64_t began = dependencies_now();
	struct task t = compiler_task(flags);

	if ((state = file_read_summed(ledger)) == NULL ||
	    strcmp(state, state_of(object)) != 0) {
		unlink(ledger);
		task_add(&t, "-MD", format("-MF%s.d", object), "-c", "-x", "c",
		    source, "-o", format("%s.new", object), NULL);
		task_must(&t);
		rename(format("%s.new", object), object);
		state = state_of(object);
		if (!dependencies_changed_since(began))
			file_write_summed(ledger, state);
	}
	close(lock);
	return object;
}

struct seal
seal_read(const char *object)
{
	const char *text = file_read_summed(format("%s.seal", object));
	struct seal s = { 0 };
	uint64_t stamp;
	char *rest;

	if (text == NULL)
		return s;
	s.intact = strtoull(text, &rest, 16) == file_digest(object);
	stamp = strtoull(rest, &rest, 16);
	s.current =
	    s.intact && stamp != 0 && stamp == dependencies_stamp(object);
	if (starts_with(rest, " !"))
		s.error = rest + 2;
	else if (strlen(rest) > 1)
		s.privileged = rest + 1;
	return s;
}
