#include <string.h>

#include "cycle/crash.h"
#include "heap/arena.h"
#include "host/library.h"
#include "host/memory.h"
#include "report/site.h"

struct crash *crashes;
bool crashes_trust_device;

static bool
is_same(const struct m9e_report *a, const struct m9e_report *b)
{
	return a->kind == b->kind && site_own(a->site) == site_own(b->site) &&
	    (a->kind != M9_LEAK || a->allocated == b->allocated);
}

static struct crash *
note(const struct record *record, const struct description *device,
    enum provenance provenance)
{
	struct crash **at = &crashes, *c;

	while (*at != NULL && !is_same(&(*at)->record.report, &record->report))
		at = &(*at)->next;
	if (*at != NULL && (*at)->provenance >= provenance)
		return *at;
	c = *at = *at != NULL ? *at : host_zalloc(sizeof(*c));
	c->record = *record;
	c->record.report.type = c->record.type;
	c->outcome = course->outcome;
	c->provenance = provenance;
	description_free(&c->device);
	c->device = description_copy(device);
	return c;
}

struct crash *
crash_note(const struct description *device, enum provenance provenance)
{
	return course->outcome.died ? note(&course->fatal, device, provenance) :
				      NULL;
}

void
crash_note_survived(
    const struct description *device, enum provenance provenance)
{
	for (size_t i = 0; i < course->outcome.findings && i < OTHERS_MAX; i++)
		note(&course->others[i], device, provenance);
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

/* This process has attached nothing, so its blocks are those of the boot. */
static bool
is_from_boot(const void *address)
{
	struct ref ref;

	return arena_find(address, &ref) && block_is_live(ref.block);
}

/* The part of the boot that would have made it is not among the files taken. */
static bool
lacks_kernels_lock(const struct m9e_report *r)
{
	return r->kind == M9_LOCK_MISUSE && says(r, "never initialised") &&
	    (host_in_library(r->address) ||
		(r->site != NULL && host_in_library(site_top(r->site)) &&
		    is_from_boot(r->address)));
}

bool
report_is_stop(const struct m9e_report *r, bool has_hardware)
{
	return r->kind == M9_UNIMPLEMENTED || lacks_kernels_lock(r) ||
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

/* Whatever leads a driver to one of these, the path itself is wrong. */
static bool
is_wrong_path(const struct m9e_report *r)
{
	switch (r->kind) {
	case M9_DOUBLE_FREE:
	case M9_NULL_FREE:
	case M9_WRONG_TYPE:
	case M9_BAD_FLAGS:
	case M9_BAD_CONTEXT:
	case M9_LOCK_ORDER:
	case M9_UNINITIALISED:
		return true;
	default:
		return false;
	}
}

/*
 * A divisor may have been read long before it is used.  A second attach reads
 * what the first did, and a softc's size is a constant.
 */
static bool
follows_a_read(const struct crash *c)
{
	const struct m9e_report *r = &c->record.report;

	return !crashes_trust_device && report_may_be_from_register(r) &&
	    c->outcome.phase != PHASE_REATTACH &&
	    strcmp(c->record.type, "softc") != 0 &&
	    (c->outcome.phase_reads != 0 ||
		(c->outcome.reads != 0 && says(r, "divided by zero")));
}

enum weight
crash_weight(const struct crash *c)
{
	const struct m9e_report *r = &c->record.report;

	if (c->record.standing == FINDING_SUPPRESSED ||
	    report_is_stop(
		r, c->outcome.reads != 0 || c->provenance == MET_BY_IOCTL))
		return WEIGHT_STOP;
	if (c->provenance == MET_IN_SEARCH)
		return is_wrong_path(r) ? WEIGHT_MARKED : WEIGHT_ASIDE;
	if (!follows_a_read(c))
		return WEIGHT_SURE;
	return c->outcome.attached ? WEIGHT_MARKED : WEIGHT_ASIDE;
}
