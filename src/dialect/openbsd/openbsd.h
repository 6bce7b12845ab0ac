/* What the files of this dialect share. */
#ifndef DIALECT_OPENBSD_OPENBSD_H
#define DIALECT_OPENBSD_OPENBSD_H

/* First, since it has to see the tree's prototypes being read. */
#include "dialect/openbsd/release.h"

/* What every dialect shares. */
#include "dialect/common/layer.h"

#include <sys/mutex.h>
#include <sys/rwlock.h>

#include <machine/intr.h>

/* A rule that the kernel checks with KASSERT, in the words of that check. */
#define assertion_fails(kind, site, sentence, expression) \
	m9e_rule_panics(kind, site, sentence,             \
	    "kernel diagnostic assertion \"%s\" failed", expression)

void diagnose(const struct m9e_trouble *, struct m9e_report *);
void vmstat(struct m9e_text *);

void malloc_attach_types(void);
void malloc_debug_reset(void);
void *malloc_at(size_t, int type, int flags, m9e_site);
void free_at(void *, int type, size_t, m9e_site);

/* M_DEVBUF memory for the kernel's own use, which neither fails nor sleeps. */
void *malloc_unfailing(size_t, m9e_site);

void pool_attach_types(void);

/* 0 if it is negative, and M9E_FOREVER if it is too long to count. */
uint64_t timespec_nanoseconds(const struct timespec *);
uint64_t timeval_nanoseconds(const struct timeval *);

/* Add what splassert_fail() would say, if anything. */
void splassert_words(
    struct m9e_report *, int want, int have, const char *function);

/* Is an interrupt being handled that this level does not block? */
bool spl_outranked(int ipl);

/* The engine's names for the sorts of lock, which are WITNESS's classes. */
extern const char sort_mutex[], sort_rwlock[], sort_rrwlock[];

/* A read section is held as a lock is; the kernel's assertions count it so. */
extern const char sort_smr[];
#define SMR_DEPTH "curcpu()->ci_schedstate.spc_smrdepth"

void witness_attach(
    const void *lock, struct lock_object *, struct m9e_lock_spec, m9e_site);

/* Make sure that the engine knows a lock, whatever initialised it. */
void witness_adopt(
    const void *lock, struct lock_object *, struct m9e_lock_spec, m9e_site);

/*
 * A queue of deferred work counts as a lock that its callbacks hold, so that a
 * barrier under a lock which they take shows as a reversal.
 */
void witness_queue_enter(const void *queue, const char *name, m9e_site);
void witness_queue_leave(const void *queue, m9e_site);

bool mutex_acquire(struct mutex *, unsigned how, m9e_site);
void mutex_release(struct mutex *, m9e_site);
int rwlock_acquire(struct rwlock *, int flags, m9e_site);
void rwlock_release(struct rwlock *, unsigned how, m9e_site);

enum kernel_lock {
	KERNEL_LOCK_UNKNOWN, /* the test called in, and stands for either */
	KERNEL_LOCK_HELD,
	KERNEL_LOCK_FREE
};

enum kernel_lock kernel_lock_state(void);
void kernel_lock_call(bool held, void (*)(void *), void *);
void kernel_lock_reset(void);

/* A thread may exit with the kernel lock held. */
void kernel_lock_surrender(m9e_site);

/* Forget every device.  It exists only if HAS_MACHINE. */
void devices_reset(void);

/* Check a barrier that sleeps unless it is called on the CPU that it is for. */
void may_wait_for_cpu(const char *op, m9e_site);

void wake(const volatile void *channel, unsigned count);

/* Sleep on a counter until it is zero. */
void sleep_until_zero(const volatile void *channel, const unsigned *counter,
    const char *op, const char *wmesg, m9e_site);

/* The name of a sleep that the kernel checks only when it comes to it. */
extern const char op_timeout_barrier[];

#endif
