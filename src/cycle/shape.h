/* Changes to what a device has, rather than to how a register answers. */
#ifndef CYCLE_SHAPE_H
#define CYCLE_SHAPE_H

#include "cycle/change.h"

/* What the driver looked for in the last probe, and did not find. */
void shape_suggest_asked(struct changes *);

/* What it may have wanted of that probe's device, without saying so. */
void shape_suggest_guesses(struct changes *, const struct description *);

void shape_apply(const struct change *, struct description *);

#endif
