#include <string.h>
#include <strings.h>

#include "host/memory.h"
#include "pressure/names.h"
#include "report/text.h"
#include "settings/settings.h"

#define MENTIONS_MAX 64 /* later ones go unchecked */

static char (*mentions)[NAME_MAX_LENGTH + 1]; /* [G] */
static size_t mention_count;		      /* [G] */

bool
name_matches(const char *name, const struct m9e_type_spec *type)
{
	return strcasecmp(name, type->name) == 0 ||
	    (type->symbol != NULL && strcasecmp(name, type->symbol) == 0);
}

void
name_mention(const char *name)
{
	for (size_t i = 0; i < mention_count; i++)
		if (strcmp(mentions[i], name) == 0)
			return;
	if (*name == '\0' || mention_count == MENTIONS_MAX)
		return;
	mentions = host_grow(mentions, mention_count + 1, sizeof(mentions[0]));
	text_copy(mentions[mention_count++], sizeof(mentions[0]), name);
}

const char *
name_mentioned(size_t index)
{
	return index < mention_count ? mentions[index] : NULL;
}
