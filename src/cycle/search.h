/* Searching for a device that a driver attaches to. */
#ifndef CYCLE_SEARCH_H
#define CYCLE_SEARCH_H

#include "engine/autoconf.h"
#include "machine/description.h"

/* If there is none, the result is the device that took it furthest. */
struct description search_for_device(const struct m9e_driver *);

#endif
