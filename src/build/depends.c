#include <stdlib.h>

#include "build/depends.h"
#include "tool/files.h"

#define BLANKS " \t\n"

/* Read one word of a rule for make(1), and return what follows it. */
static const char *
read_path(const char *s, struct m9e_text *path)
{
	for (; *s != '\0' && strchr(BLANKS, *s) == NULL; s++) {
		if (starts_with(s, "\\ ") || starts_with(s, "\\#") ||
		    starts_with(s, "$$"))
			s++;
		text_add(path, s, 1);
	}
	return s + strspn(s, BLANKS);
}

/* Nothing can set a file's time of change.  A word that is no file adds none.
 */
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
		struct stat st;

		s = read_path(s, &path);
		if (stat(text_string(&path), &st) != 0)
			continue;
		stamp = digest(stamp, &st.st_ctim, sizeof(st.st_ctim));
		stamp = digest(stamp, &st.st_size, sizeof(st.st_size));
	}
	free(rule);
	return stamp;
}
