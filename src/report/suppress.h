/*
 * The suppressions file: findings to ignore, and sites to spare from injection.
 * Call these with giant held.
 */
#ifndef REPORT_SUPPRESS_H
#define REPORT_SUPPRESS_H

#include "report/text.h"

/* Put a file in force, or none for "".  False, having said why, if it is bad.
 */
bool suppress_use(const char *path);

/* Both count the use of the line that matches. */
bool suppress_finding(const struct m9e_report *);
bool suppress_injection(m9e_site);

/* Add the line that would suppress a report, or spare a site. */
void suppress_suggest(struct m9e_text *, const struct m9e_report *);
void suppress_suggest_sparing(struct m9e_text *, m9e_site);

/* Add a line of output for each line of a file that was never used. */
void suppress_print_unused(struct m9e_text *, const char *margin);

/* Add a line with the totals of what was suppressed and spared, if any was. */
void suppress_print_counts(struct m9e_text *, const char *margin);

#endif
