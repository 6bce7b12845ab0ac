#include <stdlib.h>
#include <string.h>

#include "host/memory.h"
#include "report/words.h"

static void
adopt(struct words *w, char *word)
{
	if (w->count + 2 > w->room) {
		w->room = w->room * 2 + 8;
		w->at = host_grow(w->at, w->room, sizeof(w->at[0]));
	}
	w->at[w->count++] = word;
	w->at[w->count] = NULL;
}

void
words_add(struct words *w, const char *word)
{
	adopt(w, host_strdup(word));
}

void
words_addf(struct words *w, const char *fmt, ...)
{
	struct m9e_text t = { 0 };
	va_list ap;

	va_start(ap, fmt);
	text_vappend(&t, fmt, ap);
	va_end(ap);
	words_add(w, text_string(&t));
	text_free(&t);
}

bool
words_add_once(struct words *w, const char *word)
{
	if (words_have(w, word))
		return false;
	words_add(w, word);
	return true;
}

void
words_split(struct words *w, const char *s, const char *separators)
{
	while (*(s += strspn(s, separators)) != '\0') {
		const size_t length = strcspn(s, separators);

		words_addf(w, "%.*s", (int)length, s);
		s += length;
	}
}

bool
words_have(const struct words *w, const char *word)
{
	for (size_t i = 0; i < w->count; i++)
		if (strcmp(w->at[i], word) == 0)
			return true;
	return false;
}

void
words_free(struct words *w)
{
	while (w->count != 0)
		free(w->at[--w->count]);
	free(w->at);
	*w = (struct words){ 0 };
}
