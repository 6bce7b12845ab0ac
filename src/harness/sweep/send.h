/* How a run tells the server what it has found. */
#ifndef HARNESS_SWEEP_SEND_H
#define HARNESS_SWEEP_SEND_H

#include "harness/sweep/board.h"

void send_finding(struct run *, const struct finding *, bool counts);
void send_remark(struct run *, bool limit, const char *text);

/*
 * A report of the sweep's own, with the end of what was printed to a file
 * unless that is -1.  With by_failure it has no place to be told apart by.
 */
void send_report(
    struct run *, const struct m9e_report *, int output, bool by_failure);

/* From a signal handler: the run is overdue here, and its other threads there.
 */
void send_overdue(struct run *, const void *pc);

#endif
