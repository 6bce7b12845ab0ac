#ifndef DIALECT_FREEBSD_TREE_PCPU_H
#define DIALECT_FREEBSD_TREE_PCPU_H

#include "dialect/freebsd/freebsd.h"

#include <sys/pcpu.h>

/*
 * What to add to a handle on per-CPU memory to get its address.  Later
 * releases make the handle an offset from %gs.
 */
#ifdef zpcpu_base_to_offset
#define PCPU_ORIGIN (-(uintptr_t)zpcpu_base_to_offset(NULL))
#else
#define PCPU_ORIGIN ((uintptr_t)0)
#endif

#endif
