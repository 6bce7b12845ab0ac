/*
 * The order in which classes of locks have been taken, as WITNESS keeps it.
 * Call these with giant held.
 */
#ifndef THREAD_WITNESS_H
#define THREAD_WITNESS_H

#include "engine/lock.h"

struct lock_class;

/* Where one class was held while another was taken. */
struct lock_order {
	m9e_site first;
	m9e_site second;
};

struct lock_class *witness_join(const struct m9e_lock_spec *);
void witness_quit(struct lock_class *);

/*
 * Record that taken follows held.  If that closes a cycle, and not for the
 * second time, return the first step of the opposite order.
 */
const struct lock_order *witness_order(
    struct lock_class *held, struct lock_class *taken, struct lock_order);

void witness_reset(void);

#endif
