#ifndef HARNESS_FAULT_H
#define HARNESS_FAULT_H

/* Turn bad accesses, caught by a signal or by ASan, into findings. */
void fault_boot(void);

#endif
