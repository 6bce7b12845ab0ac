#ifndef M9_KERNEL_SYS_SYSTM_H
#define M9_KERNEL_SYS_SYSTM_H

#include <machine/intr.h>

#include <m9/systm.h>

#define ASSERT_SLEEPABLE() assert_sleepable()

/* As in a kernel without MULTIPROCESSOR. */
__BEGIN_DECLS
void _kernel_lock(int) __KERNEL(_kernel_lock);
void _kernel_unlock(int, int *) __KERNEL(_kernel_unlock);
__END_DECLS

#define KERNEL_LOCK(count, l)	      ((void)(l), _kernel_lock(count))
#define KERNEL_UNLOCK(count, l, held) ((void)(l), _kernel_unlock(count, held))
#define KERNEL_UNLOCK_ONE(l)	      KERNEL_UNLOCK(1, l, NULL)
#define KERNEL_UNLOCK_LAST(l)	      KERNEL_UNLOCK(-1, l, NULL)
#define KERNEL_UNLOCK_ALL(l, held)    KERNEL_UNLOCK(0, l, held)
#define KERNEL_LOCKED_P()	      true

enum hashtype {
	HASH_LIST,
	HASH_SLIST,
	HASH_TAILQ
};

__BEGIN_DECLS

void *hashinit(u_int elements, enum hashtype, bool waitok, u_long *mask)
    __KERNEL(hashinit);
void hashdone(void *, enum hashtype, u_long mask) __KERNEL(hashdone);

void assert_sleepable(void) __KERNEL(assert_sleepable);
void kpreempt_disable(void) __KERNEL(kpreempt_disable);
void kpreempt_enable(void) __KERNEL(kpreempt_enable);
bool kpreempt_disabled(void) __KERNEL(kpreempt_disabled);

void aprint_normal(const char *, ...) __KERNEL(aprint_normal);
void aprint_error(const char *, ...) __KERNEL(aprint_error);
void aprint_verbose(const char *, ...) __KERNEL(aprint_verbose);
void aprint_debug(const char *, ...) __KERNEL(aprint_debug);
void aprint_naive(const char *, ...) __KERNEL(aprint_naive);

__END_DECLS

#endif
