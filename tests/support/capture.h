/* What a statement writes to a standard stream. */
#ifndef TESTS_SUPPORT_CAPTURE_H
#define TESTS_SUPPORT_CAPTURE_H

#include <stdio.h>
#include <unistd.h>

#include <malloc9/cmocka.h>

#define CAPTURE_MAX 65536

struct capture {
	FILE *file;
	int stream;
	int saved;
};

static inline FILE *
capture_file(void)
{
	FILE *file = tmpfile();

	assert_non_null(file);
	return file;
}

/* Read a scratch file into a string of CAPTURE_MAX bytes, and close it. */
static inline const char *
capture_read(FILE *file, char *text)
{
	rewind(file);
	text[fread(text, 1, CAPTURE_MAX - 1, file)] = '\0';
	fclose(file);
	return text;
}

static inline struct capture
capture_begin(int stream)
{
	const struct capture c = { capture_file(), stream, dup(stream) };

	fflush(NULL);
	dup2(fileno(c.file), stream);
	return c;
}

static inline const char *
capture_end(struct capture c)
{
	static char text[CAPTURE_MAX];

	fflush(NULL);
	dup2(c.saved, c.stream);
	close(c.saved);
	return capture_read(c.file, text);
}

/* A panic in the statement is caught.  The text lasts until the next use. */
#define OUTPUT_OF(stream, ...)                                         \
	({                                                             \
		const struct capture capture_ = capture_begin(stream); \
                                                                       \
		(void)M9_TRY_(M9_TRY_CATCH, M9_ANY_KIND, __VA_ARGS__); \
		capture_end(capture_);                                 \
	})
#define STDOUT_OF(...) OUTPUT_OF(STDOUT_FILENO, __VA_ARGS__)
#define STDERR_OF(...) OUTPUT_OF(STDERR_FILENO, __VA_ARGS__)

#endif
