#include <string.h>

#include "cycle/crash.h"
#include "host/memory.h"
#include "report/site.h"

struct crash *crashes;

static void
copy_course(struct crash *c, const struct description *device)
{
	c->record = course->fatal;
	c->record.report.type = c->record.type;
	c->outcome = course->outcome;
	description_free(&c->device);
	c->device = description_copy(device);
}

struct crash *
crash_note(const struct description *device)
{
	const struct m9e_report *r = &course->fatal.report;
	struct crash **at = &crashes;

	for (; *at != NULL; at = &(*at)->next)
		if ((*at)->record.report.kind == r->kind &&
		    site_own((*at)->record.report.site) == site_own(r->site))
			return *at;
	*at = host_zalloc(sizeof(**at));
	copy_course(*at, device);
	return *at;
}

void
crash_confirm(struct crash *c, const struct description *device)
{
	if (!c->unavoidable)
		copy_course(c, device);
	c->unavoidable = true;
}

static bool
says(const struct m9e_report *r, const char *words)
{
	return strstr(r->sentence, words) != NULL;
}

/* A wait for a lock, or for a task, is the driver's own doing. */
static bool
waits_for_hardware(const struct m9e_report *r)
{
	return r->kind == M9_DEADLOCK &&
	    (says(r, "wakeup") ||
		(r->verb != NULL && strcmp(r->verb, "polling") == 0) ||
		says(r, OVERDUE_SENTENCE));
}

bool
report_is_stop(const struct m9e_report *r, bool has_hardware)
{
	return r->kind == M9_UNIMPLEMENTED ||
	    (r->kind == M9_FAULT && says(r, "privileged instruction")) ||
	    (has_hardware && waits_for_hardware(r));
}

bool
report_may_be_from_register(const struct m9e_report *r)
{
	switch (r->kind) {
	case M9_FAULT:
	case M9_PANIC:
	case M9_TOO_LARGE:
	case M9_OUT_OF_SPACE:
	case M9_OVERFLOW:
	case M9_UNDERFLOW:
		return true;
	default:
		return report_is_stop(r, true);
	}
}

/* A count or a divisor may have been read long before it is used. */
enum weight
crash_weight(const struct crash *c)
{
	const struct m9e_report *r = &c->record.report;
	const bool has_read = c->outcome.reads != 0;

	if (c->record.standing == FINDING_SUPPRESSED ||
	    report_is_stop(r, has_read))
		return WEIGHT_STOP;
	if (!c->unavoidable)
		return WEIGHT_ASIDE;
	if (!report_may_be_from_register(r) ||
	    strcmp(c->record.type, "softc") == 0)
		return WEIGHT_SURE;
	return c->outcome.phase_reads != 0 ||
		(has_read && says(r, "divided by zero")) ?
	    WEIGHT_MARKED :
	    WEIGHT_SURE;
}
