/* The call stacks that a baseline has seen, for sweep_unique. */
#ifndef HARNESS_SWEEP_STACKS_H
#define HARNESS_SWEEP_STACKS_H

#include "engine/base.h"

/* Is the calling stack, up to this site, a first?  Call with giant held. */
bool stack_is_new(m9e_site);

#endif
