#include <bsd/sys/tree.h>

#include "harness/sweep/board.h"
#include "harness/sweep/output.h"
#include "harness/sweep/points.h"
#include "host/memory.h"
#include "report/site.h"

struct sighting {
	RB_ENTRY(sighting) link;
	uintptr_t stack;      /* equal stacks have the same site */
	struct point *latest; /* but for the first */
};

static RB_HEAD(sightings, sighting) seen; /* [G] */

static int
compare(const struct sighting *a, const struct sighting *b)
{
	return (a->stack > b->stack) - (a->stack < b->stack);
}

RB_GENERATE_INTERNAL(
    sightings, sighting, link, compare, __attribute__((unused)) static)

static struct point *
new_point(void)
{
	if ((board->too_many = board->point_count == POINTS_MAX))
		return NULL;
	return &board->points[board->point_count++];
}

/* The first of a loop has nothing to unwind, and the last has the most. */
static struct point *
first_or_last(m9e_site stack)
{
	struct sighting key = { .stack = (uintptr_t)stack };
	struct sighting *s = RB_FIND(sightings, &seen, &key);

	if (s == NULL) {
		s = host_alloc(sizeof(*s));
		*s = key;
		RB_INSERT(sightings, &seen, s);
		return new_point();
	}
	return s->latest != NULL ? s->latest : (s->latest = new_point());
}

bool
points_add(const struct m9_request *q, uint64_t number, const char *test)
{
	const m9e_site stack = site_deepen(q->site);
	struct point *p =
	    settings.sweep_unique ? first_or_last(stack) : new_point();

	if (p == NULL)
		return false;
	p->number = number;
	p->site = q->site;
	p->size = q->size;
	p->output = output_size();
	p->stack.depth = site_frames(stack, p->stack.frames);
	text_copy(p->type, sizeof(p->type), q->type);
	text_copy(p->test, sizeof(p->test), test);
	return true;
}
