/* Growing strings, and the quoting that keeps users' text mere text. */
#ifndef REPORT_TEXT_H
#define REPORT_TEXT_H

#include <stdarg.h>

#include "engine/report.h"

/* Starts as zeroes.  m9e_append() formats onto the end. */
struct m9e_text {
	char *bytes;
	size_t length;
	size_t room;
};

void text_add(struct m9e_text *, const char *, size_t);
void text_vappend(struct m9e_text *, const char *, va_list) M9E_PRINTF(2, 0);
const char *text_string(const struct m9e_text *);
void text_clear(struct m9e_text *);
void text_free(struct m9e_text *);

/* Add each line of s behind a margin. */
void text_indent(struct m9e_text *, const char *margin, const char *s);

/* As a JSON string or null, as XML character data, and as a word for sh(1). */
void text_json(struct m9e_text *, const char *);
void text_xml(struct m9e_text *, const char *);
void text_shell(struct m9e_text *, const char *);

/* Add each word of a command for sh(1), with a space before it. */
void text_command(struct m9e_text *, char *const *argv);

/* Copy as much as fits, always with a NUL. */
void text_copy(char *to, size_t size, const char *from);

/* "s", unless count is 1. */
const char *plural(uint64_t count);

/* The arguments for "%zu byte%s". */
#define BYTES(count) (count), plural(count)

#endif
