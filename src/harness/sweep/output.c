#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "harness/sweep/output.h"

#define MARK_FAILED  "[  FAILED  ] "
#define MARK_ERROR   "[  ERROR   ] "
#define MARK_SUMMARY "\nSUMMARY: "

void
output_read(int fd, off_t from, struct m9e_text *t)
{
	char buffer[4096];
	ssize_t n;

	for (; (n = pread(fd, buffer, sizeof(buffer), from)) > 0; from += n) {
		for (ssize_t i = 0; i < n; i++)
			if (buffer[i] == '\0')
				buffer[i] = ' ';
		text_add(t, buffer, (size_t)n);
	}
}

void
output_excerpt(int fd, char *to, size_t size)
{
	struct m9e_text t = { 0 };
	const char *s, *from;

	output_read(fd, 0, &t);
	s = text_string(&t);
	/* A sanitizer's report says most at its start; all else at its end. */
	if ((from = strstr(s, "==ERROR: ")) == NULL && t.length >= size) {
		const char *cut = s + t.length - size + 1;
		const char *line = strchr(cut, '\n');

		from = line != NULL && line[1] != '\0' ? line + 1 : cut;
	}
	text_copy(to, size, from != NULL ? from : s);
	text_free(&t);
}

static const char *
line_with(const char *text, const char *mark)
{
	const char *found = strstr(text, mark);

	while (found != NULL && found != text && found[-1] != '\n')
		found--;
	return found;
}

bool
output_sanitizer_report(int fd, char *to, size_t size)
{
	struct m9e_text t = { 0 };
	const char *line;

	output_read(fd, 0, &t);
	/* UBSan's line begins with "file:line:column". */
	if ((line = strstr(text_string(&t), MARK_UBSAN)) != NULL &&
	    line != t.bytes && isdigit((unsigned char)line[-1]))
		line = line_with(t.bytes, MARK_UBSAN);
	else if ((line = strstr(text_string(&t), MARK_SUMMARY)) != NULL)
		line = strstr(line, "Sanitizer: ") != NULL ?
		    line + strlen(MARK_SUMMARY) :
		    NULL;
	if (line != NULL)
		snprintf(to, size, "%.*s", (int)strcspn(line, "\n"), line);
	text_free(&t);
	return line != NULL;
}

off_t
output_size(void)
{
	return lseek(STDOUT_FILENO, 0, SEEK_END);
}

/* Was one of the marks printed, and no later than the next test began? */
static bool
printed(const char *const *marks, off_t from)
{
	struct m9e_text output = { 0 };
	const char *next_test;
	bool seen = false;

	fflush(stdout);
	output_read(STDOUT_FILENO, from, &output);
	next_test = strstr(text_string(&output), MARK_RUN);
	for (; output.length != 0 && *marks != NULL; marks++) {
		const char *found = strstr(text_string(&output), *marks);

		seen |=
		    found != NULL && (next_test == NULL || found <= next_test);
	}
	text_free(&output);
	return seen;
}

bool
output_has_next_test(off_t from)
{
	static const char *const marks[] = { MARK_RUN, NULL };

	return printed(marks, from);
}

bool
output_has_failed_test(void)
{
	static const char *const marks[] = { MARK_FAILED, MARK_ERROR, NULL };

	return printed(marks, 0);
}
