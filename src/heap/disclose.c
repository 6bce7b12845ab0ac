#include "engine/heap.h"
#include "heap/damage.h"
#include "heap/disclose.h"
#include "heap/junk.h"
#include "host/checker.h"
#include "host/frame.h"
#include "host/giant.h"
#include "thread/thread.h"

#define IMPORTS 16

/* [G] The latest buffers that were filled from a test's own unwritten bytes. */
static struct {
	const char *start;
	size_t size;
} imports[IMPORTS];
static size_t import_count; /* [G] */

static bool
came_from_user(const char *p)
{
	for (size_t i = 0; i < IMPORTS && i < import_count; i++)
		if ((uintptr_t)p - (uintptr_t)imports[i].start <
		    imports[i].size)
			return true;
	return false;
}

void
m9e_copied_in(const void *buffer, size_t size)
{
	struct junk_run run;

	giant_enter();
	if (checker_tracks_writes())
		checker_written(buffer, size);
	else if (settings.checks == CHECKS_STRICT &&
	    junk_find(buffer, size, buffer, &run, NULL)) {
		imports[import_count % IMPORTS].start = buffer;
		imports[import_count++ % IMPORTS].size = size;
	}
	giant_leave();
}

void
m9e_wrote(const void *p, size_t size)
{
	checker_written(p, size);
}

static bool
ask_checker(const char *p, size_t size, struct junk_run *run)
{
	*run = (struct junk_run){ checker_first_unwritten(p, size), 0 };
	while (run->offset + run->length < size &&
	    checker_first_unwritten(p + run->offset + run->length, 1) == 0)
		run->length++;
	return run->length != 0;
}

static void
report(const char *p, size_t size, struct junk_run run, const char *op,
    m9e_site site)
{
	struct m9e_report r = { .kind = M9_UNINITIALISED,
		.address = p,
		.site = site,
		.verb = "copied" };
	struct host_frame frame;
	struct noun noun;
	struct ref ref;

	if (arena_find(p, &ref)) {
		report_block(&r, &ref);
		run.offset += (size_t)(p - ref.start);
		noun = block_noun(&ref);
	} else
		m9e_format(noun.text, sizeof(noun.text), "the %zu byte%s%s",
		    BYTES(size),
		    host_frame_holding(p, &frame) ? " on the stack" :
						    " that it was given");
	m9e_sentence(&r,
	    "%s gave user space %zu uninitialised byte%s, at offset %zu of %s",
	    op, BYTES(run.length), run.offset, noun.text);
	m9e_raise(&r);
}

void
m9e_copying_out(const void *buffer, size_t size, const char *op, m9e_site site)
{
	struct junk_run run;

	thread_enter();
	if (settings.checks == CHECKS_STRICT &&
	    (checker_tracks_writes() ?
		    ask_checker(buffer, size, &run) :
		    junk_find(buffer, size, site, &run, came_from_user)))
		report(buffer, size, run, op, site);
	checker_demand_written(buffer, size);
	giant_leave();
}

void
disclose_reset(void)
{
	import_count = 0;
	junk_reset();
}
