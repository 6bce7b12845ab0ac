/* A driver's life with one device, from match to a second attach. */
#ifndef CYCLE_LIFE_H
#define CYCLE_LIFE_H

#include "engine/autoconf.h"
#include "machine/description.h"

enum goal {
	GOAL_MATCH,
	GOAL_ATTACH,
	GOAL_DETACH,
	GOAL_ALL
};

struct life {
	const struct m9e_driver *driver;
	const struct description *device;
	enum goal goal;
};

/* It takes a struct life, and is a scenario for m9_sweep(). */
void life_run(void *);

#endif
