/* Failed assertions on threads where the test's framework cannot catch them. */
#ifndef HARNESS_ASSERTION_H
#define HARNESS_ASSERTION_H

#include <stdbool.h>

/* Has one failed since this was last asked?  No expectation excuses it. */
bool assertion_has_failed(void);

#endif
