#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/memory.h"
#include "report/text.h"

#define REPLACEMENT "\xef\xbf\xbd" /* U+FFFD */

static char *
make_room(struct m9e_text *t, size_t more)
{
	if (t->length + more >= t->room) {
		t->room = (t->length + more) * 2 + 64;
		t->bytes = host_grow(t->bytes, t->room, 1);
	}
	return t->bytes + t->length;
}

void
text_add(struct m9e_text *t, const char *s, size_t length)
{
	char *end = make_room(t, length);

	memcpy(end, s, length);
	end[length] = '\0';
	t->length += length;
}

void
text_vappend(struct m9e_text *t, const char *fmt, va_list ap)
{
	va_list again;
	int length;

	va_copy(again, ap);
	if ((length = vsnprintf(NULL, 0, fmt, ap)) >= 0) {
		vsnprintf(make_room(t, (size_t)length), (size_t)length + 1, fmt,
		    again);
		t->length += (size_t)length;
	}
	va_end(again);
}

void
m9e_append(struct m9e_text *t, const char *fmt, ...)
{
	va_list ap;

	va_start(ap, fmt);
	text_vappend(t, fmt, ap);
	va_end(ap);
}

const char *
text_string(const struct m9e_text *t)
{
	return t->length != 0 ? t->bytes : "";
}

void
text_clear(struct m9e_text *t)
{
	t->length = 0;
}

void
text_free(struct m9e_text *t)
{
	free(t->bytes);
	*t = (struct m9e_text){ 0 };
}

void
text_indent(struct m9e_text *t, const char *margin, const char *s)
{
	while (*s != '\0') {
		const size_t length = strcspn(s, "\n");

		m9e_append(t, "%s%.*s\n", margin, (int)length, s);
		s += length + (s[length] != '\0');
	}
}

/* The length of the UTF-8 character at s, or 0 if XML could not hold it. */
static size_t
character_length(const char *s)
{
	static const uint32_t smallest[] = { 0, 0, 0x80, 0x800, 0x10000 };
	const unsigned char lead = (unsigned char)s[0];
	const size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
	uint32_t code = lead & (0xffU >> (length + 1));

	if (lead < 0x80)
		return 1;
	if (lead < 0xc0 || lead > 0xf4)
		return 0;
	for (size_t i = 1; i < length; i++) {
		if ((s[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (uint32_t)(s[i] & 0x3f);
	}
	if (code < smallest[length] || code > 0x10ffff ||
	    (code >= 0xd800 && code <= 0xdfff) || (code | 1) == 0xffff)
		return 0;
	return length;
}

static void
add_escaped(struct m9e_text *t, const char *s,
    void (*add_ascii)(struct m9e_text *, char))
{
	while (*s != '\0') {
		const size_t length = character_length(s);

		if (length == 0)
			m9e_append(t, REPLACEMENT);
		else if (length == 1)
			add_ascii(t, *s);
		else
			text_add(t, s, length);
		s += length != 0 ? length : 1;
	}
}

static void
json_ascii(struct m9e_text *t, char c)
{
	if (c == '"' || c == '\\')
		m9e_append(t, "\\%c", c);
	else if (c == '\n')
		m9e_append(t, "\\n");
	else if (c < ' ')
		m9e_append(t, "\\u%04x", (unsigned)c);
	else
		text_add(t, &c, 1);
}

void
text_json(struct m9e_text *t, const char *s)
{
	if (s == NULL) {
		m9e_append(t, "null");
		return;
	}
	text_add(t, "\"", 1);
	add_escaped(t, s, json_ascii);
	text_add(t, "\"", 1);
}

static void
xml_ascii(struct m9e_text *t, char c)
{
	if (strchr("<>&\"'\n\r\t", c) != NULL)
		m9e_append(t, "&#%d;", c);
	else if (c < ' ')
		m9e_append(t, REPLACEMENT);
	else
		text_add(t, &c, 1);
}

void
text_xml(struct m9e_text *t, const char *s)
{
	add_escaped(t, s, xml_ascii);
}

void
text_shell(struct m9e_text *t, const char *s)
{
	static const char plain[] = "abcdefghijklmnopqrstuvwxyz0123456789"
				    "ABCDEFGHIJKLMNOPQRSTUVWXYZ_-+=:,./@%";

	if (*s != '\0' && s[strspn(s, plain)] == '\0') {
		m9e_append(t, "%s", s);
		return;
	}
	text_add(t, "'", 1);
	for (; *s != '\0'; s++)
		if (*s == '\'')
			m9e_append(t, "'\\''");
		else
			text_add(t, s, 1);
	text_add(t, "'", 1);
}

void
text_command(struct m9e_text *t, char *const *argv)
{
	for (; *argv != NULL; argv++) {
		text_add(t, " ", 1);
		text_shell(t, *argv);
	}
}

void
text_copy(char *to, size_t size, const char *from)
{
	const size_t length = strnlen(from, size - 1);

	memmove(to, from, length);
	to[length] = '\0';
}

const char *
plural(uint64_t count)
{
	return count == 1 ? "" : "s";
}
