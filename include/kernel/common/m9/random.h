/* arc4random(9).  The seed option repeats its numbers. */
#ifndef M9_KERNEL_RANDOM_H
#define M9_KERNEL_RANDOM_H

#include <sys/types.h>

/* See m9/rename.h: libc has these names too. */
#ifdef __cplusplus
#include <cstdlib>
#endif

#define arc4random	   m9k_arc4random
#define arc4random_buf	   m9k_arc4random_buf
#define arc4random_uniform m9k_arc4random_uniform

__BEGIN_DECLS
uint32_t arc4random(void);
void arc4random_buf(void *, size_t);
uint32_t arc4random_uniform(uint32_t);
__END_DECLS

#endif
