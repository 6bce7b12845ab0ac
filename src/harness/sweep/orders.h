/*
 * The search of orders, in a sweep of races.
 *
 * Orders are first tried with no failure, and then with each of the failures
 * that the default order survives.  Each search is exhaustive as far as its
 * share of the budget goes, and spends the rest on PCT.  Failing orders are
 * grouped by their findings.  The simplest of a group is then cut down, and run
 * once more to send its findings to the server.
 */
#ifndef HARNESS_SWEEP_ORDERS_H
#define HARNESS_SWEEP_ORDERS_H

#include "harness/sweep/board.h"

/* Each returns true in a run that it has forked, as start() does. */
typedef bool run_starter(struct run *);

bool orders_search(run_starter *);

/* For the trunk, where orders first differ: search those with no failure. */
bool orders_search_plain(run_starter *);

/* Set a trial up to follow a plan, with the failure of a run or of none. */
void trial_prepare(struct trial *, const struct plan *, const struct run *);

void examples_open(void);

/* Note a trial that has failed.  False if it hung, so the search should end. */
bool examples_add(const struct trial *);

/* Cut down and report one order of each kind. */
bool examples_tell(run_starter *);

#endif
