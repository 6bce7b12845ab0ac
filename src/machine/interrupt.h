/* Interrupt handlers that drivers have established. */
#ifndef MACHINE_INTERRUPT_H
#define MACHINE_INTERRUPT_H

#include "engine/machine.h"

/* Call each of a device's handlers, and return how many there were. */
unsigned interrupts_deliver(struct m9_device *, m9e_site);

/* Call this with giant held. */
void interrupts_reset(void);

#endif
