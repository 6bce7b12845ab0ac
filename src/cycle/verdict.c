#include <string.h>

#include "cycle/subject.h"
#include "cycle/verdict.h"
#include "host/giant.h"
#include "host/symbols.h"
#include "machine/plug.h"

#define TAIL 64

/* "config_defer(...); return;" leaves early, but within this many blocks. */
#define PUBLISHED_LAST 3

/* The attach function is the one of the driver's with the outermost frame. */
static struct {
	uintptr_t frame;
	size_t count; /* of its blocks that ran */
	const void *tail[TAIL];
	bool published;
	size_t published_at;
} attach;

void
verdict_begin(void)
{
	memset(&attach, 0, sizeof(attach));
}

void
verdict_ran(const void *pc, const void *frame)
{
	if ((uintptr_t)frame < attach.frame)
		return;
	attach.frame = (uintptr_t)frame;
	attach.tail[attach.count++ % TAIL] = pc;
}

void
verdict_published(void)
{
	attach.published = true;
	attach.published_at = attach.count;
}

static enum m9e_ending
ending_at(const void *pc)
{
	const struct host_symbol *s;

	giant_enter();
	s = host_symbol(pc);
	giant_leave();
	if (s->file == NULL ||
	    strcmp(basename(s->file), basename(subject->file)) != 0 ||
	    (size_t)s->line >= strlen(subject->endings))
		return M9E_ENDS_WHOLE;
	return (enum m9e_ending)subject->endings[s->line];
}

/* The last block is the epilogue, which every way out shares. */
static const void *
last_telling_block(enum m9e_ending passed_over)
{
	for (size_t age = 2; age <= TAIL && age <= attach.count; age++) {
		const void *pc = attach.tail[(attach.count - age) % TAIL];

		if (ending_at(pc) != M9E_ENDS_EITHER &&
		    ending_at(pc) != passed_over)
			return pc;
	}
	return NULL;
}

const void *
verdict_exit(void)
{
	return last_telling_block(M9E_ENDS_CLEANUP);
}

static bool
has_publisher(void)
{
	for (const char *const *name = autoconf()->publishers;
	     name != NULL && *name != NULL; name++)
		if (m9e_symbol_named(*name, M9E_USED) != NULL)
			return true;
	return false;
}

bool
verdict_is_attached(void)
{
	const void *pc;

	if (!attach.published && has_publisher())
		return false;
	if (attach.published &&
	    attach.count - attach.published_at <= PUBLISHED_LAST)
		return true;
	pc = last_telling_block(M9E_ENDS_EITHER);
	return pc == NULL || ending_at(pc) == M9E_ENDS_WHOLE;
}
