/*
 * Rules and filters that never act are mistakes, as a rule, and are said at
 * exit.  Call these with giant held.
 */
#ifndef PRESSURE_USAGE_H
#define PRESSURE_USAGE_H

#include "engine/base.h"

/* It is shared with forked tests and runs, so that their use counts too. */
struct usage;

/*
 * The record for a rule that a call adds, which counts all that it ever adds,
 * or with no site for an option.  Caller is the function or file that it
 * filters by, or "".
 */
struct usage *usage_track(m9e_site, const char *title, const char *caller);

/* So many requests have passed its filters.  Both take NULL. */
void usage_saw(struct usage *, unsigned long count);
void usage_acted(struct usage *);

/* Remark on those of this process, or on those it inherited too. */
void usage_report(bool inherited);

#endif
