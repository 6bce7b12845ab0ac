/* Functions, where the bundled header has macros. */
#ifndef TREE10_SYS_CPRNG_H
#define TREE10_SYS_CPRNG_H

#include <sys/types.h>

uint32_t cprng_strong32(void);
uint64_t cprng_strong64(void);

#endif
