#include <stdlib.h>

#include "build/depends.h"
#include "tool/files.h"
#include "tool/table.h"

#define BLANKS " \t\n"

/* Read one word of a rule for make(1), and return what follows it. */
static const char *
read_path(const char *s, struct m9e_text *path)
{
	while (*s != '\0' && strchr(BLANKS, *s) == NULL) {
		size_t length;

		if (starts_with(s, "\\ ") || starts_with(s, "\\#") ||
		    starts_with(s, "$$"))
			s++;
		length = 1 + strcspn(s + 1, BLANKS "\\$");
		text_add(path, s, length);
		s += length;
	}
	return s + strspn(s, BLANKS);
}

/*
 * Nothing can set a file's time of change.  Most headers are in most objects,
 * so each is looked at once; if it changes after that, the next build sees it.
 */
static uintptr_t
stamp_of(const char *path)
{
	static struct table known;
	void **stamp = table_slot(&known, path);
	struct stat st;

	if (*stamp == NULL) {
		if (stat(path, &st) != 0)
			st = (struct stat){ 0 };
		*stamp = (void *)(uintptr_t)digest(
		    digest(0, &st.st_ctim, sizeof(st.st_ctim)), &st.st_size,
		    sizeof(st.st_size));
	}
	return (uintptr_t)*stamp;
}

uint64_t
dependencies_stamp(const char *object)
{
	size_t size;
	char *rule = file_read(format("%s.d", object), &size);
	struct m9e_text path = { 0 };
	uint64_t stamp;

	if (rule == NULL)
		return 0;
	stamp = digest(0, rule, size);
	for (const char *s = rule; *s != '\0'; text_clear(&path)) {
		s = read_path(s, &path);
		/* The other words are the target, and backslashes. */
		if (*text_string(&path) == '/')
			stamp = stamp * 31 + stamp_of(text_string(&path));
	}
	free(rule);
	return stamp;
}
