#ifndef TREE10_SYS_MALLOC_H
#define TREE10_SYS_MALLOC_H

#include_next <sys/malloc.h>

#undef M_CANFAIL

#endif
