#include <stdlib.h>
#include <time.h>

#include "build/depends.h"
#include "host/process.h"
#include "tool/files.h"
#include "tool/table.h"

#define BLANKS " \t\n"

static uint64_t latest_change;

static uint64_t
nanoseconds(const struct timespec *t)
{
	return (uint64_t)t->tv_sec * HOST_SECOND + (uint64_t)t->tv_nsec;
}

/* Files get their times from this clock, which lags the exact one. */
uint64_t
dependencies_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME_COARSE, &now);
	return nanoseconds(&now);
}

bool
dependencies_changed_since(uint64_t time)
{
	return latest_change >= time;
}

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
		if (nanoseconds(&st.st_ctim) > latest_change)
			latest_change = nanoseconds(&st.st_ctim);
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
