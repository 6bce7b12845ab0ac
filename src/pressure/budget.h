/*
 * Simulated memory: what is charged, what may be, and who sleeps for it.  Call
 * these with giant held.
 */
#ifndef PRESSURE_BUDGET_H
#define PRESSURE_BUDGET_H

#include "engine/heap.h"
#include "settings/settings.h"

/* One type's share.  All [G]. */
struct account {
	size_t used;
	size_t limit; /* SIZE_MAX: none */
	size_t peak;
	unsigned long failures;
	unsigned long sleeps;
	const struct m9e_type_spec *spec;
};

/* All [G]. */
struct budget {
	size_t used;
	size_t peak;
	size_t ceiling; /* for ordinary requests */
	size_t brim;	/* for those that may use the reserve */
	m9e_site last_failure;
};

struct request {
	struct account *account;
	size_t size;
	size_t charge; /* SIZE_MAX if rounding it up would wrap */
	unsigned how;
	m9e_site site;
};

extern M9E_HOT struct budget budget;

static inline bool
budget_has_room(const struct account *a, size_t charge)
{
	return budget.used + charge <= budget.ceiling && a->used < a->limit;
}

static inline void
budget_charge(struct account *a, size_t charge)
{
	const size_t used = a->used += charge;
	const size_t total = budget.used += charge;

	if (M9E_UNLIKELY(used > a->peak))
		a->peak = used;
	if (M9E_UNLIKELY(total > budget.peak))
		budget.peak = total;
}

/* Follow this with budget_wake() if there may be sleepers. */
static inline void
budget_refund(struct account *a, size_t charge)
{
	a->used -= charge;
	budget.used -= charge;
}

/*
 * May this request proceed?  If so it has been charged, perhaps after a sleep.
 * One that may neither proceed nor fail panics.
 */
bool budget_admit(const struct request *);

/* Hand what has come free to the sleepers. */
void budget_wake(void);

/* Follow a change of settings, a reset, or a fork that left the sleepers. */
void budget_configure(void);
void budget_reset(void);
void budget_forked(void);

#endif
