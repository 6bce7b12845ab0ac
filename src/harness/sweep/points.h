/* The baseline's list of the requests to fail. */
#ifndef HARNESS_SWEEP_POINTS_H
#define HARNESS_SWEEP_POINTS_H

#include "engine/base.h"

/* List the calling request.  False if there is no room.  Call with giant held.
 */
bool points_add(const struct m9_request *, uint64_t number, const char *test);

#endif
