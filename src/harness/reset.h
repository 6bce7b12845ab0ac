#ifndef HARNESS_RESET_H
#define HARNESS_RESET_H

#include <stdbool.h>

/* [G] A reset has discarded findings that no test was failed for. */
extern bool failed_between_tests;

#endif
