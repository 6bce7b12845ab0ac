/* cprng(9).  The numbers repeat from run to run, by the seed option. */
#ifndef M9_KERNEL_SYS_CPRNG_H
#define M9_KERNEL_SYS_CPRNG_H

#include <sys/types.h>

typedef struct cprng_strong cprng_strong_t;

#define cprng_strong32() cprng_fast32()
#define cprng_strong64() cprng_fast64()

__BEGIN_DECLS
extern cprng_strong_t *kern_cprng __KERNEL(kern_cprng);

uint32_t cprng_fast32(void) __KERNEL(cprng_fast32);
uint64_t cprng_fast64(void) __KERNEL(cprng_fast64);
size_t cprng_fast(void *, size_t) __KERNEL(cprng_fast);
size_t cprng_strong(cprng_strong_t *, void *, size_t, int flags)
    __KERNEL(cprng_strong);
__END_DECLS

#endif
