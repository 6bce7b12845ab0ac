/*
 * x86-64 gives one signal, with no address, for a privileged instruction and
 * for a non-canonical pointer.  The instruction itself tells the rest.
 */
#ifndef HOST_INSTRUCTION_H
#define HOST_INSTRUCTION_H

#include <ucontext.h>

#include "host/signals.h"

bool instruction_is_privileged(const uint8_t *code);

/*
 * Fill in a fault's access.  A call through memory adds the pointer that it
 * found there to the fault's registers.
 */
void instruction_decode(const mcontext_t *, struct host_fault *);

#endif
