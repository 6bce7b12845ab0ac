/* From the basic blocks that ran to the lines of the source. */
#ifndef CHECK_LINES_H
#define CHECK_LINES_H

#include "check/parts.h"

enum line_state {
	LINE_NO_CODE = '.',
	LINE_NOT_RUN = '0',
	LINE_RUN = '1'
};

/*
 * Add for each of the parts' sources a string with an enum line_state for each
 * line, from 0.  Blocks is their numbers in hexadecimal, with spaces between.
 */
void lines_that_ran(const struct parts *, const char *blocks, struct words *);

#endif
