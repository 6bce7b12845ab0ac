/* Names that are remembered for TALLY_SECONDS. */
#ifndef TREE_DEV_TALLYVAR_H
#define TREE_DEV_TALLYVAR_H

#include <sys/types.h>

int tally_add(const char *name);
u_int tally_count(void);

#endif
