/* The fatal findings that probes have met, and how far each is to be trusted.
 */
#ifndef CYCLE_CRASH_H
#define CYCLE_CRASH_H

#include "cycle/course.h"

enum weight {
	WEIGHT_SURE,
	WEIGHT_MARKED, /* no device avoided it, but a register may be the cause
			*/
	WEIGHT_ASIDE,  /* it needs a value that the chosen device does not give
			*/
	WEIGHT_STOP    /* no bug: the simulation could not go on */
};

struct crash {
	struct crash *next;
	struct record record;
	struct description device;
	struct outcome outcome;
	bool unavoidable;
};

/* In the order that they were met. */
extern struct crash *crashes;

/* Of the last probe, which died.  One at the same place is not noted twice. */
struct crash *crash_note(const struct description *);

/* The device is the best that there is, and still meets this crash. */
void crash_confirm(struct crash *, const struct description *);

enum weight crash_weight(const struct crash *);

/* Has the simulation met its limits: a missing name, or a silent device? */
bool report_is_stop(const struct m9e_report *, bool has_hardware);

/* Could another value of a register have prevented a finding like this? */
bool report_may_be_from_register(const struct m9e_report *);

#endif
