/* Attaching a driver to a device, and detaching it, through the dialect. */
#ifndef MACHINE_PLUG_H
#define MACHINE_PLUG_H

#include "engine/autoconf.h"

/* The dialect's, which must have one. */
const struct m9e_autoconf *autoconf(void);

/* Call these without giant. */
bool plug_match(const struct m9e_driver *, struct m9_device *);
enum m9e_attach plug_attach(const struct m9e_driver *, struct m9_device *);
enum m9e_detach plug_detach(struct m9_device *);

/* Told of each call of m9e_published() and of m9e_compared(). */
extern void (*publication_observer)(void);
extern void (*comparison_observer)(uint64_t, uint64_t);

#endif
