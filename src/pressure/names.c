#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "host/memory.h"
#include "pressure/names.h"
#include "report/text.h"

static struct mention **mentions; /* [G] */
static size_t mention_count;	  /* [G] */

bool
name_matches(const char *name, const struct m9e_type_spec *type)
{
	return strcasecmp(name, type->name) == 0 ||
	    (type->symbol != NULL && strcasecmp(name, type->symbol) == 0);
}

void
name_mention(const char *name)
{
	struct mention *m;

	for (size_t i = 0; i < mention_count; i++)
		if (strncmp(mentions[i]->name, name, NAME_MAX_LENGTH) == 0)
			return;
	if (*name == '\0')
		return;
	m = host_map(sizeof(*m), true);
	text_copy(m->name, sizeof(m->name), name);
	m->owner = getpid();
	mentions =
	    host_grow(mentions, mention_count + 1, sizeof(struct mention *));
	mentions[mention_count++] = m;
}

struct mention *
name_mentioned(size_t index)
{
	return index < mention_count ? mentions[index] : NULL;
}
