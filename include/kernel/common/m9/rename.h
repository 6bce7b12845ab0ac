/*
 * Kernel names that libc has too.  libc's allocator is never replaced: a plain
 * rename sends these to the simulator, so &free and ops->free() work as well.
 * Every other kernel symbol keeps its name in C and is prefixed by __KERNEL().
 *
 * libc's headers may come before or after.  Those that declare these names are
 * wrapped, so that they declare libc's functions and not ours.
 */
#ifndef M9_KERNEL_RENAME_H
#define M9_KERNEL_RENAME_H

/* libstdc++ goes around the wrappers, and undefines these names. */
#ifdef __cplusplus
#include <cmath>
#include <cstdio>
#include <cstdlib>
#endif

#define malloc	m9k_malloc
#define free	m9k_free
#define realloc m9k_realloc

#endif
