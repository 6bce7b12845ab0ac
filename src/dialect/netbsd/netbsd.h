/* What the files of this dialect share. */
#ifndef DIALECT_NETBSD_NETBSD_H
#define DIALECT_NETBSD_NETBSD_H

#include "dialect/common/layer.h"

/* The sorts of lock that LOCKDEBUG knows, and two that only we do. */
#define SORT_MUTEX    "mutex"
#define SORT_RWLOCK   "rwlock"
#define SORT_CONDVAR  "condition variable"
#define SORT_ONCE     "RUN_ONCE"
#define SORT_KPREEMPT "kpreempt_disable"

#define ASSERTION(e) "kernel diagnostic assertion \"" e "\" failed"

/* Counts resets, from 1.  A stamp of it in a driver's variable goes stale. */
extern unsigned long boot_number;

static inline bool
in_hard_interrupt(void)
{
	return m9e_context.level == M9E_INTR_FAST;
}

static inline bool
in_any_interrupt(void)
{
	return m9e_context.level != M9E_PROCESS;
}

/* m9e_alloc() under the context rules, for every allocator.  Op names it. */
void *allocate(
    const char *op, struct m9e_type *, size_t, unsigned how, m9e_site);

/* The pool for one sort of the kernel's own objects, made on first use. */
struct m9e_type *object_pool(struct m9e_type **, const char *name, size_t);

/* Wait for an object of that pool, zeroed. */
void *object_alloc(
    const char *op, struct m9e_type **, const char *name, size_t, m9e_site);

/* If so, await_turn() stands in for taking it: see kernel_lock.c. */
bool thread_needs_kernel_lock(void);

/* A handler is about to be called, and takes the kernel lock unless MPSAFE. */
void handler_begins(void (*function)(void), bool mpsafe);

/* The program's modules in turn; NULL past the last. */
struct modinfo;
const struct modinfo *module_at(size_t);

/* kmem_alloc() with KM_SLEEP, and kmem_free(), on behalf of a caller. */
void *kmem_get(size_t, m9e_site);
void kmem_put(void *, size_t, m9e_site);

#ifdef M9_KERNEL_TREE
extern bool KERNEL(mp_online);
#endif

void devices_reset(void);
void clock_moved(uint64_t now);
void kmem_attach_type(void);
bool preemption_is_off(void);

void diagnose(const struct m9e_trouble *, struct m9e_report *);
void diagnose_lock(const struct m9e_trouble *, struct m9e_report *);
void vmstat(struct m9e_text *);

#endif
