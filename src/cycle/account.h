/* The account of one driver's check, which the malloc9 command reads. */
#ifndef CYCLE_ACCOUNT_H
#define CYCLE_ACCOUNT_H

#include "cycle/course.h"
#include "harness/sweep/summary.h"

/* The file to write, and the folder for device files. */
void account_open(const char *path, const char *devices);
void account_add(const char *key, const char *, ...) M9E_PRINTF(2, 3);

/* The device that was chosen, and how far a life with it gets. */
void account_life(const struct m9e_driver *, const struct description *,
    const struct outcome *, const char *console);
void account_crashes(void);

/* For sweep_reporter.  It follows account_life(). */
void account_sweep(const struct summary *);
void account_races(const struct summary *);

/* The blocks in course_hits, and the mark that the account is whole. */
void account_close(void);

#endif
