/* The files that config(8) reads: lists of sources, options, and GENERIC. */
#ifndef TREE_CONFIG_H
#define TREE_CONFIG_H

#include "tool/string.h"

/* Add a file's lines, with no comments, and with continued ones joined. */
void config_read(struct words *lines, const char *path);

/* The rest of a line that starts with this word, less its punctuation. */
struct words config_words(const char *line, const char *first);

/* The names in a "file" line's condition, or NULL if it is for another file. */
const char *config_condition(const char *line, const char *path);

/* Add the options that a kernel configuration sets, as NAME or NAME=value. */
void config_options(struct words *, const char *root, const char *path);

/* Is an option of this one's name among these? */
bool option_is_given(const struct words *, const char *option);

#endif
