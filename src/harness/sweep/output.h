/*
 * What a run prints goes to a scratch file.  It is all that we know of tests
 * that do not use our glue.
 */
#ifndef HARNESS_SWEEP_OUTPUT_H
#define HARNESS_SWEEP_OUTPUT_H

#include <sys/types.h>

#include "report/text.h"

/* How cmocka and GoogleTest both announce a test. */
#define MARK_RUN "[ RUN      ] "

#define MARK_UBSAN ": runtime error: "

/* What a file holds from an offset on. */
void output_read(int fd, off_t from, struct m9e_text *);

/* Copy the part of a file that best explains how its run ended. */
void output_excerpt(int fd, char *to, size_t size);

/* Copy the line that sums up a sanitizer's report.  False if there is none. */
bool output_sanitizer_report(int fd, char *to, size_t size);

/* These three look at the calling run's own output. */
off_t output_size(void);
bool output_has_next_test(off_t from);

/* Did the first test in it fail an assertion, or its setup fail? */
bool output_has_failed_test(void);

#endif
