/* Finding devices that a driver matches, from what it compares ids with. */
#ifndef CYCLE_IDENTIFY_H
#define CYCLE_IDENTIFY_H

#include "engine/autoconf.h"
#include "machine/description.h"

#define IDENTITIES_MAX 12

/*
 * Return how many were stored.  If none matched, the one that came nearest is
 * stored, since the match may go by a register too.
 */
size_t identify(const struct m9e_driver *, struct identity[IDENTITIES_MAX]);

#endif
