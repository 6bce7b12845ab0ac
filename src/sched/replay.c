/*
 * Following an order.  A switch that cannot be made is passed over, since the
 * search for a shorter order leaves out others that it may have depended on.
 */
#include "sched/strategy.h"

static size_t
choose(const struct plan *plan, const struct choice *c)
{
	for (unsigned i = 0; i < plan->order.count; i++) {
		const struct order_switch *s = &plan->order.switches[i];

		if (s->from != c->from || s->step != c->step)
			continue;
		for (size_t j = 0; j < c->count; j++)
			if (c->candidates[j].number == s->to)
				return j;
	}
	return 0;
}

const struct strategy replay_strategy = { choose };
