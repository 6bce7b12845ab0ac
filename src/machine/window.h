/*
 * The RAM behind a device's registers.  A window is address space of the
 * host's, so a driver may use a pointer into it, and faults if it has been
 * unmapped. Call these with giant held.
 */
#ifndef MACHINE_WINDOW_H
#define MACHINE_WINDOW_H

#include "machine/description.h"

struct window {
	struct window *next;
	struct m9_device *device; /* NULL if none had been made */
	enum bank bank;
	uint64_t first; /* the offset in that bank of its first byte */
	char *start;
	unsigned mappings;
};

/* The window that holds an offset, which is then counted as mapped. */
struct window *window_open(struct m9_device *, enum bank, uint64_t offset);
void window_close(struct window *);

/* Zero a device's windows. */
void windows_clear(const struct m9_device *);
void windows_reset(void);

#endif
