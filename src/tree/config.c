#include <stdlib.h>

#include "tool/files.h"
#include "tree/config.h"

#define BLANKS " \t\r"

/* FreeBSD ends a line with a backslash, and the others indent the next. */
void
config_read(struct words *lines, const char *path)
{
	char *text = file_read(path, NULL);
	struct m9e_text line = { 0 };
	bool continued = false;

	for (const char *s = text; s != NULL && *s != '\0';) {
		size_t length = strcspn(s, "#\r\n");
		const bool joins = continued || *s == ' ' || *s == '\t';

		if (!joins && *s != '#' && line.length != 0) {
			words_add(lines, line.bytes);
			text_clear(&line);
		}
		continued = length != 0 && s[length - 1] == '\\';
		length -= continued;
		for (size_t i = 0; i < length; i++)
			text_add(&line, s[i] == '\t' ? " " : &s[i], 1);
		if (line.length != 0)
			text_add(&line, " ", 1);
		s += strcspn(s, "\n");
		s += *s == '\n';
	}
	if (line.length != 0)
		words_add(lines, line.bytes);
	free(text);
}

struct words
config_words(const char *line, const char *first)
{
	struct words w = { 0 };

	if (starts_with(line, first) && line[strlen(first)] == ' ')
		words_split(&w, line + strlen(first), BLANKS "()&|!,\"");
	return w;
}

const char *
config_condition(const char *line, const char *path)
{
	if (!starts_with(line, "file "))
		return NULL;
	line += strlen("file");
	line += strspn(line, BLANKS);
	return starts_with(line, path) && line[strlen(path)] == ' ' ?
	    line + strlen(path) :
	    NULL;
}

bool
option_is_given(const struct words *options, const char *option)
{
	const size_t length = name_length(option);

	WORDS_FOREACH(other, options)
		if (name_length(other) == length &&
		    strncmp(other, option, length) == 0)
			return true;
	return false;
}

void
config_options(struct words *options, const char *root, const char *path)
{
	struct words lines = { 0 };

	config_read(&lines, format("%s/%s", root, path));
	WORDS_FOREACH(line, &lines) {
		struct words w = config_words(line, "options");

		if (w.count == 0)
			w = config_words(line, "option");
		/* A value in quotes is a string, and no use as a flag. */
		if (strchr(line, '"') == NULL)
			WORDS_FOREACH(option, &w)
				if (name_length(option) != 0 &&
				    !option_is_given(options, option))
					words_add(options, option);
	}
}
