#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "host/memory.h"
#include "tool/string.h"

/* For a build with -fsanitize=address. */
int __lsan_is_turned_off(void);

int
__lsan_is_turned_off(void)
{
	return 1;
}

char *
format(const char *fmt, ...)
{
	va_list ap;
	char *s;

	va_start(ap, fmt);
	if (vasprintf(&s, fmt, ap) == -1)
		host_refused(strlen(fmt));
	va_end(ap);
	return s;
}

static char *
convert(const char *s, int (*letter)(int))
{
	char *copy = host_strdup(s);

	for (char *c = copy; *c != '\0'; c++)
		*c = (char)letter((unsigned char)*c);
	return copy;
}

char *
upper_case(const char *s)
{
	return convert(s, toupper);
}

char *
lower_case(const char *s)
{
	return convert(s, tolower);
}

bool
starts_with(const char *s, const char *prefix)
{
	return strncmp(s, prefix, strlen(prefix)) == 0;
}

bool
ends_with(const char *s, const char *suffix)
{
	const size_t length = strlen(s), wanted = strlen(suffix);

	return length >= wanted && strcmp(s + length - wanted, suffix) == 0;
}

bool
is_one_of(const char *s, const char *const *list)
{
	for (; list != NULL && *list != NULL; list++)
		if (strcmp(s, *list) == 0)
			return true;
	return false;
}

bool
starts_with_one_of(const char *s, const char *const *list)
{
	for (; list != NULL && *list != NULL; list++)
		if (starts_with(s, *list))
			return true;
	return false;
}

size_t
name_length(const char *s)
{
	size_t length = 0;

	while (isalnum((unsigned char)s[length]) || s[length] == '_')
		length++;
	return length;
}

uint64_t
digest(uint64_t sum, const void *bytes, size_t size)
{
	const unsigned char *p = bytes;
	uint64_t word;

	if (sum == 0)
		sum = UINT64_C(0xcbf29ce484222325);
	for (; size >= sizeof(word); size -= sizeof(word), p += sizeof(word)) {
		memcpy(&word, p, sizeof(word));
		sum = (sum ^ word) * UINT64_C(0x9e3779b97f4a7c15);
		sum ^= sum >> 32;
	}
	while (size-- != 0)
		sum = (sum ^ *p++) * UINT64_C(0x100000001b3);
	return sum;
}

uint64_t
digest_words(uint64_t sum, const struct words *w)
{
	WORDS_FOREACH(word, w)
		sum = digest(sum, word, strlen(word) + 1);
	return sum;
}

void
words_add_all(struct words *to, const struct words *from)
{
	WORDS_FOREACH(word, from)
		words_add(to, word);
}

void
words_add_list(struct words *to, const char *const *list)
{
	for (; list != NULL && *list != NULL; list++)
		words_add(to, *list);
}

static int
compare(const void *a, const void *b)
{
	return strcmp(*(char *const *)a, *(char *const *)b);
}

void
words_sort(struct words *w)
{
	if (w->count != 0)
		qsort(w->at, w->count, sizeof(w->at[0]), compare);
}
