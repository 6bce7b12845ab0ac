/* Options, rules and suppressions that came to nothing. */
#ifndef HARNESS_UNUSED_H
#define HARNESS_UNUSED_H

/* A forked test or run ends: remark on what it asked for itself. */
void unused_report_own(void);

/*
 * The program ends.  One that named a type that it never had is stopped, unless
 * a finding may have kept it from getting that far.
 */
void unused_report_all(void);

/* What the suppressions did, and did not. */
void unused_report_suppressions(void);

#endif
