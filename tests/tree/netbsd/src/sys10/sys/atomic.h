/* Functions, where the bundled header has macros or nothing. */
#ifndef TREE10_SYS_ATOMIC_H
#define TREE10_SYS_ATOMIC_H

#include <sys/types.h>

uint8_t atomic_cas_8(volatile uint8_t *, uint8_t, uint8_t);
void *atomic_cas_ptr_ni(volatile void *, void *, void *);
void *atomic_add_ptr_nv(volatile void *, long);
void atomic_dec_ptr(volatile void *);
void membar_acquire(void), membar_release(void);

#endif
