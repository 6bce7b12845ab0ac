#ifndef CLI_LAUNCH_H
#define CLI_LAUNCH_H

#include <stdint.h>

/*
 * Start a program with a request to sweep itself, and return the command's
 * exit status.  It gets this many nanoseconds to show that it understood.
 */
int launch(char *const *argv, const char *options, uint64_t patience);

#endif
