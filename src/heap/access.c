#include "heap/access.h"
#include "heap/damage.h"
#include "heap/type.h"
#include "host/giant.h"
#include "report/finding.h"
#include "thread/thread.h"

static bool
report_if_freed(const void *object, const char *sort, bool fatal, m9e_site site)
{
	struct m9e_report r;
	struct ref ref;

	if (!arena_find(object, &ref) || block_is_live(ref.block))
		return false;
	r = (struct m9e_report){
		.kind = M9_USE_AFTER_FREE, .fatal = fatal, .site = site
	};
	report_block(&r, &ref);
	if (types[ref.block->type]->spec.family == M9E_RESOURCE)
		m9e_sentence(&r, "a %s was used in %s that has been %s", sort,
		    block_noun(&ref).text, block_ending(&ref));
	else
		m9e_sentence(
		    &r, "a %s was used in a block that has been freed", sort);
	m9e_raise(&r);
	return true;
}

bool
access_in_freed_block(const void *object, const char *sort, m9e_site site)
{
	return report_if_freed(object, sort, false, site);
}

void
m9e_require_live(const void *object, const char *sort, m9e_site site)
{
	thread_enter();
	if (settings.checks == CHECKS_STRICT)
		report_if_freed(object, sort, true, site);
	giant_leave();
}

size_t
m9e_clip(const void *buffer, size_t size, bool write, m9e_site site)
{
	struct ref ref;

	thread_enter();
	if (settings.checks == CHECKS_STRICT && arena_find(buffer, &ref) &&
	    block_room(&ref, buffer) < size) {
		struct m9e_report r = { .site = site,
			.verb = write ? "written" : "read" };

		size = block_room(&ref, buffer);
		if (damage_explain((const char *)buffer + size, r.verb, &r))
			m9e_raise(&r);
	}
	giant_leave();
	return size;
}
