/* The machine as a whole, for the harness.  Call these with giant held. */
#ifndef MACHINE_MACHINE_H
#define MACHINE_MACHINE_H

#include "engine/report.h"

/* Start a report on a fault, if it is in a register window that is unmapped. */
bool machine_explain(const void *, const char *access, struct m9e_report *);

/* After the heap's reset: there are no devices. */
void machine_reset(void);

/* Could this be the bus address of something in the heap? */
bool dma_may_be_address(uint64_t);

#endif
