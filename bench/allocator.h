/* One spelling for malloc9 and for the wrapper that people use without it. */
#ifndef BENCH_ALLOCATOR_H
#define BENCH_ALLOCATOR_H

#ifdef M9_OPENBSD
#include <sys/param.h>
#include <sys/malloc.h>

#include <malloc9.h>

#define get(size)   malloc(size, M_DEVBUF, M_NOWAIT)
#define put(p)	    free(p, M_DEVBUF, 0)
#define end_test()  m9_test_end(1)
#define simulated() m9_type_stats(NULL)->peak_bytes
#else
#include <stddef.h>

void *wrapper_malloc(size_t size, int type, int flags);
void wrapper_free(void *p, int type, size_t size);

#define get(size)   wrapper_malloc(size, 0, 0)
#define put(p)	    wrapper_free(p, 0, 0)
#define end_test()  ((size_t)0)
#define simulated() ((size_t)0)
#endif

#endif
