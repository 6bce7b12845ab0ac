#include <string.h>

#include "cycle/subject.h"

struct m9e_subject *subject;

const struct m9e_symbol *
m9e_symbol(size_t index)
{
	static size_t count;

	if (subject == NULL)
		return NULL;
	while (subject->symbols[count].name != NULL)
		count++;
	return index < count ? &subject->symbols[index] : NULL;
}

const struct m9e_symbol *
m9e_symbol_named(const char *name, enum m9e_symbol_sort sort)
{
	const struct m9e_symbol *s;

	for (size_t i = 0; (s = m9e_symbol(i)) != NULL; i++)
		if (s->sort == sort && strcmp(s->name, name) == 0)
			break;
	return s;
}

bool
m9e_in_main_file(const void *variable)
{
	const uintptr_t at = (uintptr_t)variable;

	for (size_t i = 0; subject != NULL && i < M9E_COUNT(subject->variables);
	     i++)
		if (at >= (uintptr_t)subject->variables[i].start &&
		    at < (uintptr_t)subject->variables[i].middle)
			return true;
	return false;
}
