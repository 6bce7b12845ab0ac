#include <unistd.h>

#include "build/ninja.h"
#include "build/toolchain.h"
#include "host/memory.h"
#include "host/process.h"
#include "tool/files.h"
#include "tool/home.h"

struct unit *
units_add(struct units *list, const char *source, const char *object,
    const struct words *flags)
{
	struct unit *u;

	list->at = host_grow(list->at, list->count + 1, sizeof(*u));
	u = &list->at[list->count++];
	*u = (struct unit){ .source = source, .object = object };
	words_add_all(&u->flags, flags);
	return u;
}

static void
add_escaped(struct m9e_text *t, const char *s, const char *special)
{
	if (strpbrk(s, "\r\n") != NULL)
		host_stop("a path or a flag has a line break in it: \"%s\"", s);
	for (; *s != '\0'; s++) {
		if (strchr(special, *s) != NULL)
			text_add(t, "$", 1);
		text_add(t, s, 1);
	}
}

static struct task
compilation(const struct unit *u)
{
	struct task t = compiler_task(&u->flags);

	task_add(&t, "-c", u->source, "-o", u->object, NULL);
	return t;
}

static void
add_rule(struct m9e_text *t, const struct unit *u)
{
	struct m9e_text command = { 0 };
	struct task task = { 0 };
	const struct task cc = compilation(u);

	if (u->wrapper != NULL) {
		task_add(
		    &task, home()->command, "step", u->wrapper, "--", NULL);
	}
	words_add_all(&task.argv, &cc.argv);
	task_add(&task, "-MD", "-MF", format("%s.d", u->object), NULL);
	text_command(&command, task.argv.at);
	m9e_append(t, "build ");
	add_escaped(t, u->object, "$ :");
	m9e_append(t, ": cc ");
	add_escaped(t, u->source, "$ :");
	m9e_append(t, "\n  line =");
	add_escaped(t, command.bytes, "$");
	m9e_append(t, "\n  depfile = ");
	add_escaped(t, format("%s.d", u->object), "$");
	m9e_append(t, "\n");
}

/* Leave out Ninja's account of each command, which is as long as a page. */
static void
add_complaints(struct m9e_text *output, const char *text)
{
	struct words lines = { 0 };
	bool is_command = false;

	words_split(&lines, text, "\n");
	WORDS_FOREACH(line, &lines) {
		if (!is_command && !starts_with(line, "FAILED: ") &&
		    !starts_with(line, "[malloc9]") &&
		    (!starts_with(line, "ninja: ") ||
			starts_with(line, "ninja: error")))
			m9e_append(output, "%s\n", line);
		is_command = starts_with(line, "FAILED: ");
	}
}

bool
ninja_build(
    const char *folder, const struct units *list, struct m9e_text *output)
{
	const char *ninja = program_among(
	    (const char *const[]){ "ninja", "ninja-build", "samu", NULL });
	struct m9e_text rules = { 0 }, printed = { 0 };
	struct task task = { .folder = folder, .output = &printed };
	int status;

	if (ninja == NULL)
		host_stop("this needs Ninja, which is not on the PATH (Debian: "
			  "apt install ninja-build)");
	m9e_append(
	    &rules, "rule cc\n  command = $line\n  description = $out\n");
	for (size_t i = 0; i < list->count; i++)
		add_rule(&rules, &list->at[i]);
	file_write(format("%s/build.ninja", folder), rules.bytes);
	words_add(&task.environment, "NINJA_STATUS=[malloc9] ");
	words_add(&task.environment, "MAKEFLAGS");
	task_add(
	    &task, ninja, "-k", "0", "-j", format("%u", host_cores()), NULL);
	status = task_run(&task);
	add_complaints(output, text_string(&printed));
	return status == 0;
}

static void
add_entry(struct words *entries, const char *mark, const char *folder,
    const struct unit *u)
{
	const struct task cc = compilation(u);
	struct m9e_text t = { 0 };

	m9e_append(&t, "%s, \"file\": ", mark);
	text_json(&t, u->source);
	m9e_append(&t, ", \"output\": ");
	text_json(&t, format("%s/%s", folder, u->object));
	m9e_append(&t, ", \"arguments\": [");
	for (size_t i = 0; i < cc.argv.count; i++) {
		m9e_append(&t, "%s", i != 0 ? ", " : "");
		text_json(&t, cc.argv.at[i]);
	}
	words_addf(entries, "%s]}", t.bytes);
}

/* Ours has an entry to a line, so those of other programs can be kept. */
static bool
read_own_database(const char *path, const char *mark, struct words *entries)
{
	const char *text = file_read(path, NULL);
	struct words lines = { 0 };

	words_split(&lines, text != NULL ? text : "", "\n");
	WORDS_FOREACH(line, &lines) {
		const int length = (int)strlen(line) - ends_with(line, ",");

		if (strcmp(line, "[") == 0 || strcmp(line, "]") == 0 ||
		    starts_with(line, mark))
			continue;
		if (!starts_with(line, "{\"directory\": ") ||
		    strstr(line, ".parts\", \"file\": ") == NULL)
			return false;
		words_addf(entries, "%.*s", length, line);
	}
	return true;
}

void
database_write(
    const char *program, const char *folder, const struct units *list)
{
	const char *path =
	    format("%s/compile_commands.json", folder_of(program));
	const int lock = folder_lock(folder_of(program));
	struct m9e_text mark = { 0 }, t = { 0 };
	struct words entries = { 0 };

	m9e_append(&mark, "{\"directory\": ");
	text_json(&mark, folder);
	if (!read_own_database(path, mark.bytes, &entries)) {
		path = format("%s/compile_commands.json", folder);
		entries = (struct words){ 0 };
	}
	for (size_t i = 0; i < list->count; i++)
		add_entry(&entries, mark.bytes, folder, &list->at[i]);
	m9e_append(&t, "[");
	for (size_t i = 0; i < entries.count; i++)
		m9e_append(&t, "%s\n%s", i != 0 ? "," : "", entries.at[i]);
	m9e_append(&t, "\n]\n");
	file_write(path, t.bytes);
	close(lock);
}
