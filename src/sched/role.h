/* Who a thread or a handler is, for a report.  Call these with giant held. */
#ifndef SCHED_ROLE_H
#define SCHED_ROLE_H

#include "report/text.h"

struct role {
	unsigned number;
	const char *sort; /* a literal: "thread", "callout"; NULL: the test */
	void (*function)(void);
};

void role_name(struct m9e_text *, const struct role *);

/* If a trace is open, name its track; with runs, that is where events go now.
 */
void role_trace(const struct role *, bool runs);

#endif
