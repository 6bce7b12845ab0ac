/* The findings that probes have met, and how far each is to be trusted. */
#ifndef CYCLE_CRASH_H
#define CYCLE_CRASH_H

#include "cycle/course.h"

enum weight {
	WEIGHT_SURE,
	WEIGHT_MARKED, /* it counts, though a register's value plays a part */
	WEIGHT_ASIDE,  /* such a value may be all there is to it */
	WEIGHT_STOP    /* no bug: the simulation could not go on */
};

enum provenance {
	MET_IN_SEARCH, /* with a device that was passed over */
	MET_BY_IOCTL,  /* with a command that was then left out */
	MET_ALWAYS,    /* it ends a phase, with the best device there is */
	MET_IN_SWEEP   /* it ends nothing, so the sweep will report it */
};

struct crash {
	struct crash *next;
	struct record record;
	struct description device;
	struct outcome outcome;
	enum provenance provenance;
};

/* In the order that they were met. */
extern struct crash *crashes;

/* The user wrote the device, so what it gives is not in doubt. */
extern bool crashes_trust_device;

/*
 * Note what the last probe died of, and what it survived.  A finding that is
 * met again takes the later provenance, in the order above.
 */
struct crash *crash_note(const struct description *, enum provenance);
void crash_note_survived(const struct description *, enum provenance);

enum weight crash_weight(const struct crash *);

/* Has the simulation met its limits: a missing name, or a silent device? */
bool report_is_stop(const struct m9e_report *, bool has_hardware);

/* Could another value of a register have prevented a finding like this? */
bool report_may_be_from_register(const struct m9e_report *);

#endif
