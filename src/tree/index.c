/*
 * The index is stored as one text, in which each file's lines begin with
 * "F stamp path".  In memory its lines are hashed by their fact and first word.
 */
#include <inttypes.h>
#include <stdlib.h>
#include <time.h>

#include "host/memory.h"
#include "tool/files.h"
#include "tool/table.h"
#include "tree/index.h"

#define HEADING	     "malloc9 index 1"
#define GUESSES	     6
#define FAMILY_WORDS 3

/* A file that changed this lately may change again and keep its stamp. */
#define RECENT_SECONDS 2

struct index_line {
	const char *text;
	const char *file;	       /* the "F" line above it */
	const struct index_line *next; /* with the same hash, in order */
};

struct update {
	struct index *index;
	const char *root;
	struct table old; /* each path's "F" line */
	time_t old_time;
	time_t now;
	bool read_any;
};

static const char *
path_in(const char *file_line)
{
	const char *path = strchr(file_line + 2, ' ') + 1;

	return format("%.*s", (int)strcspn(path, "\n"), path);
}

static const char *
end_of_file(const char *file_line)
{
	const char *next = strstr(file_line, "\nF ");

	return next != NULL ? next + 1 : file_line + strlen(file_line);
}

static size_t
hash_of(const struct index *index, const char *line)
{
	return digest(0, line, 2 + name_length(line + 2)) % index->line_count;
}

static void
hash_lines(struct index *index)
{
	const char *const first = index->text.bytes + 1;
	const char *file = NULL;
	struct index_line *l;
	size_t count = 0;

	for (const char *s = first; *s != '\0'; s = strchr(s, '\n') + 1)
		count++;
	index->line_count = count;
	l = index->lines = host_grow(index->lines, count, sizeof(*l));
	for (const char *s = first; *s != '\0'; s = strchr(s, '\n') + 1) {
		file = *s == FACT_FILE ? s : file;
		*l++ = (struct index_line){ s, file, NULL };
	}
	free(index->chains);
	index->chains = host_zalloc(count * sizeof(struct index_line *));
	while (l != index->lines) {
		const size_t hash = hash_of(index, (--l)->text);

		l->next = index->chains[hash];
		index->chains[hash] = l;
	}
}

/* Every line that begins with this fact and word is in the chain. */
static const struct index_line *
chain_of(const struct index *index, const char *start)
{
	return index->line_count != 0 ? index->chains[hash_of(index, start)] :
					NULL;
}

static void
add_file(
    struct index *index, const char *path, const char *name, const char *stamp)
{
	char *text = file_read(path, NULL);

	m9e_append(&index->text, "%c %s %s\n", FACT_FILE, stamp, name);
	if (text != NULL)
		(ends_with(path, ".c") ? scan_source : scan_header)(
		    text, &index->text);
	free(text);
}

void
index_add(struct index *index, const char *path)
{
	if (index->text.length == 0)
		m9e_append(&index->text, "\n");
	add_file(index, path, path, "-");
	hash_lines(index);
}

static void
visit(const char *path, const struct stat *st, void *update)
{
	struct update *u = update;
	const char *name = path_beneath(u->root, path), *old;
	char *stamp;

	if (strchr(name, '\n') != NULL)
		return;
	if (!ends_with(name, ".c") && !ends_with(name, ".h")) {
		words_add(&u->index->others, name);
		return;
	}
	stamp = format("%jd.%ld,%jd", (intmax_t)st->st_ctim.tv_sec,
	    st->st_ctim.tv_nsec, (intmax_t)st->st_size);
	old = table_get(&u->old, name);
	if (old != NULL && starts_with(old + 2, stamp) &&
	    old[2 + strlen(stamp)] == ' ') {
		if (st->st_ctime + RECENT_SECONDS < u->old_time) {
			text_add(&u->index->text, old,
			    (size_t)(end_of_file(old) - old));
			free(stamp);
			return;
		}
	}
	u->index->has_new_header |= old == NULL && ends_with(name, ".h");
	u->read_any = true;
	add_file(u->index, path, name, stamp);
	free(stamp);
}

void
index_update(struct index *index, const char *root, const char *stored_at)
{
	struct update u = { .index = index, .root = root, .now = time(NULL) };
	const char *old = file_read_summed(stored_at);
	const char *facts = "";

	if (old != NULL && starts_with(old, HEADING " ")) {
		u.old_time = strtol(old + strlen(HEADING), NULL, 10);
		facts = strchr(old, '\n');
		for (const char *s = facts + 1; *s != '\0'; s = end_of_file(s))
			*table_slot(&u.old, path_in(s)) = (void *)(uintptr_t)s;
	} else
		index->has_new_header = true;
	m9e_append(&index->text, "\n");
	folder_walk(root, visit, &u);
	hash_lines(index);
	if (u.read_any || strcmp(facts, index->text.bytes) != 0)
		file_write_summed(stored_at,
		    format(
			HEADING " %jd%s", (intmax_t)u.now, index->text.bytes));
}

void
index_list(const struct index *index, enum fact fact, struct words *list)
{
	struct table seen = { 0 };

	for (size_t i = 0; i < index->line_count; i++) {
		const char *s = index->lines[i].text;
		char *words;

		if (*s != (char)fact)
			continue;
		words = format("%.*s", (int)strcspn(s + 2, "\n"), s + 2);
		table_add(&seen, words);
		free(words);
	}
	words_add_all(list, &seen.keys);
}

void
index_files(const struct index *index, enum fact fact, const char *words,
    struct words *files)
{
	const char *line = format("%c %s\n", fact, words);

	for (const struct index_line *l = chain_of(index, line); l != NULL;
	     l = l->next)
		if (starts_with(l->text, line))
			words_add_once(files, path_in(l->file));
}

/* How much of a name the words of a macro's call account for, if its end. */
static size_t
coverage(const char *name, const char *words)
{
	const size_t length = strlen(name);
	size_t covered = 0;
	bool anchored = false;

	/* The first word is the macro's own name. */
	words += name_length(words);
	while (*words++ == ' ') {
		const size_t size = name_length(words);
		const char *found = memmem(name, length, words, size);

		if (found != NULL && size > 1) {
			if (size == length)
				return 2 * length;
			covered += size;
			anchored |= (found == name && name[size] == '_') ||
			    (memcmp(name + length - size, words, size) == 0 &&
				name[length - size - 1] == '_');
		}
		words += size;
	}
	return !anchored ? 0 : covered < length ? covered : length;
}

/* A macro that is given only a number makes a family, of which some are known.
 */
static void
guess_by_family(
    const struct index *index, const char *name, struct words *files)
{
	const char *end = name;

	for (int words = 0; words < FAMILY_WORDS; words++)
		if ((end = strchr(end + 1, '_')) == NULL)
			return;
	for (size_t i = 0; i < index->line_count; i++)
		if (*index->lines[i].text == FACT_DEFINES &&
		    strncmp(index->lines[i].text + 2, name,
			(size_t)(end - name) + 1) == 0)
			words_add_once(files, path_in(index->lines[i].file));
}

void
index_guess(const struct index *index, const char *name, struct words *files)
{
	struct {
		size_t score;
		const char *file;
	} best[GUESSES + 1] = { 0 };

	for (size_t i = 0; i < index->line_count; i++) {
		const struct index_line *l = &index->lines[i];
		const size_t score =
		    *l->text == FACT_MACRO ? coverage(name, l->text + 2) : 0;
		size_t place = GUESSES;

		for (; place != 0 && best[place - 1].score < score; place--)
			best[place] = best[place - 1];
		best[place].score = score;
		best[place].file = l->file;
	}
	for (size_t i = 0; i < GUESSES && best[i].score != 0; i++)
		words_add_once(files, path_in(best[i].file));
	if (name[0] != '\0')
		guess_by_family(index, name, files);
}

void
index_calls(const struct index *index, const char *file, const char *caller,
    struct words *calls)
{
	const char *start = format("%c %s ", FACT_CALLS, caller);

	for (const struct index_line *l = chain_of(index, start); l != NULL;
	     l = l->next)
		if (starts_with(l->text, start) &&
		    strcmp(path_in(l->file), file) == 0) {
			const char *s = l->text + strlen(start);

			words_addf(calls, "%.*s", (int)strcspn(s, "\n"), s);
		}
}
