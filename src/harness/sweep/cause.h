/* Telling whether two findings of a sweep are one bug. */
#ifndef HARNESS_SWEEP_CAUSE_H
#define HARNESS_SWEEP_CAUSE_H

#include "harness/sweep/board.h"
#include "report/site.h"
#include "report/words.h"

#define CAUSE_PLACES 3

/* The stacks of a finding, and how many frames of each are the bug's own. */
struct signature {
	struct trail failed;
	struct trail places[CAUSE_PLACES];
	size_t own[CAUSE_PLACES];
};

struct cause {
	struct record record; /* from the earliest run that shows it */
	struct signature signature;
	struct m9e_text threads; /* where the others were, if it hung */
	struct words other_callers;
	struct words other_symptoms; /* of its race, in other orders */
	size_t runs;		     /* in the default order */
	size_t orders;		     /* and in others */
	const struct run *last_counted;
	unsigned modes; /* enum sweep_mode */
	bool known;	/* the baseline has it too, and passed all the same */
};

void signature_of(const struct record *, struct signature *);

/* If the record is of this cause, note any new caller that it came through. */
bool cause_takes(
    struct cause *, const struct record *, const struct signature *);

#endif
