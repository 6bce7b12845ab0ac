/* The interrupts that the machine has offered.  Call these with giant held. */
#ifndef SCHED_OFFER_H
#define SCHED_OFFER_H

#include "thread/scheduler.h"

/* All [G]. */
struct offer {
	TAILQ_ENTRY(offer) link;
	void *cookie;
	struct m9e_interrupt spec; /* times counts down */
	unsigned masks;
	unsigned number; /* of its next run; 0 until it has one */
	bool withdrawn;	 /* while it was running */
	const struct m9_thread *runner;
};

TAILQ_HEAD(offer_list, offer);
extern struct offer_list offers;

bool offer_is_open(const struct offer *);
int offer_ipl(const struct offer *);
unsigned offer_number(struct offer *);

/* Give a thread its next run, and call that with giant dropped meanwhile. */
void offer_assign(struct offer *, const struct m9_thread *);
void offer_call(struct offer *);

/* What a thread was running is over. */
void offers_abandon(const struct m9_thread *);

#endif
