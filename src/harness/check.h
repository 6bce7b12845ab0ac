#ifndef HARNESS_CHECK_H
#define HARNESS_CHECK_H

#include <stdbool.h>

/* The checks that end a test, made "when".  Call without giant. */
void check_all(bool completed, const char *when);

#endif
