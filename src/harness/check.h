#ifndef HARNESS_CHECK_H
#define HARNESS_CHECK_H

#include <stdbool.h>
#include <stddef.h>

/*
 * The checks that end a test, made "when".  Return how many findings are then
 * open.  Call without giant.
 */
size_t check_all(bool completed, const char *when);

#endif
