/*
 * Did an attach function that returns nothing succeed?  It did if it ran to its
 * end, and gave the kernel whatever it has the means to give, such as an
 * interface or a child.
 */
#ifndef CYCLE_VERDICT_H
#define CYCLE_VERDICT_H

#include <stdbool.h>

void verdict_begin(void);

/* A block of the driver's ran, in a function with this frame. */
void verdict_ran(const void *pc, const void *frame);
void verdict_published(void);

bool verdict_is_attached(void);

/* The last block of that function before any cleanup, or NULL. */
const void *verdict_exit(void);

#endif
