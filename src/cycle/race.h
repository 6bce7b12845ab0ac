/* Racing a driver's detach against all else that can enter the driver. */
#ifndef CYCLE_RACE_H
#define CYCLE_RACE_H

#include "cycle/life.h"

/* Sweep that, or replay one of its orders. */
void race_sweep(struct life *);

#endif
