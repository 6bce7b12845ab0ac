/* What the engine asks of the one dialect that it is linked with. */
#ifndef ENGINE_DIALECT_H
#define ENGINE_DIALECT_H

#include "engine/heap.h"
#include "engine/lock.h"
#include "engine/report.h"

/* What the engine can find, in more detail than a kind gives. */
enum m9e_cause {
	/* The heap.  These set op, address and, but for the first, type. */
	M9E_FOREIGN_POINTER,
	M9E_INTERIOR_POINTER, /* offset */
	M9E_FREED_TWICE,
	M9E_OTHER_TYPE,	      /* claimed_type */
	M9E_OTHER_SIZE,	      /* claimed_size */
	M9E_WROTE_OUTSIDE,    /* offset, if past the end */
	M9E_WROTE_FREED,      /* offset, found, expected */
	M9E_LEAKED_AT_DETACH, /* count; size is the bytes charged */
	M9E_NEVER_FITS,
	M9E_NO_SPACE,	/* count: 1 if it is the type's limit that is spent */
	M9E_COLD_SLEEP, /* count, likewise */
	M9E_WRONG_BUCKET,
	M9E_LOST_DATA,
	M9E_MULTIPLE_FREES,
	M9E_MINBUCKET,

	/* Contexts.  These set op, and held if a lock is to blame. */
	M9E_SLEEP_FORBIDDEN, /* type, if it is for memory */
	M9E_BLOCK_FORBIDDEN, /* lock */
	M9E_CRITICAL_UNDERFLOW,

	/* Locks.  These set lock. */
	M9E_LOCK_UNKNOWN, /* op: never initialised, or destroyed */
	M9E_LOCK_RECURSED,
	M9E_LOCK_NOT_OWNED, /* count: its holders elsewhere */
	M9E_LOCK_DESTROYED_HELD,
	M9E_LOCK_FREED_HELD,
	M9E_LOCK_FREED_ACTIVE, /* a finding if worded, or destroys_locks */
	M9E_LOCK_LEFT_HELD,
	M9E_LOCK_REVERSAL, /* held */
	M9E_LOCK_DUPLICATE /* held */
};

struct m9e_trouble {
	enum m9e_cause cause;
	const char *op; /* "free", "realloc", "tsleep" */
	const void *address;
	const struct m9e_type_spec *type;
	const struct m9e_type_spec *claimed_type;
	size_t size;
	size_t charge;
	size_t claimed_size;
	size_t offset;
	unsigned long count;
	uint32_t found;
	uint32_t expected;
	struct m9e_held lock;
	struct m9e_held held;
};

struct m9e_dialect {
	const char *name;
	size_t largest_bucket; /* whole pages above this */
	bool has_reserve;
	bool destroys_locks; /* every lock must be, before its memory goes */
	uint32_t poison;     /* what freed memory is filled with */
	size_t poison_span;  /* what the kernel checks; a multiple of 32 */
	int ipl[M9_INTR_THREAD + 1]; /* of a handler, by enum m9_intr */
	int softclock_ipl;
	bool has_kernel_lock; /* see engine/race.h */

	/*
	 * Add the kernel's words, with m9e_prints() and m9e_panics(), if its
	 * debug build would notice this.
	 */
	void (*diagnose)(const struct m9e_trouble *, struct m9e_report *);

	/* Lay out "vmstat -m". */
	void (*vmstat)(struct m9e_text *);

	/* These may be NULL. */
	void (*attach_types)(void); /* those that wait for their first use */
	void (*reset)(void);	    /* the engine is as at boot again */
	void (*tick)(uint64_t now); /* the clock moved */
	void (*set_cold)(bool);
	void (*thread_start)(void); /* first thing on a simulator's thread */
};

extern const struct m9e_dialect m9e_dialect;

/* Call fn as the kernel boots: nothing fails, and what it allocates is kept. */
void m9e_at_boot(void (*fn)(void));

/* The kernel symbol at this address, if nobody supplied it; otherwise NULL. */
const char *m9e_trap_name(const void *);

#define m9e_is_trap(address) (m9e_trap_name(address) != NULL)

/* The same test, for a symbol that is needed: a trial run takes it from the
 * tree. */
bool m9e_trap_reached(const void *);

/* May files be taken from the tree?  Is this in their code or variables? */
bool m9e_has_library(void);
bool m9e_in_library(const void *);

#endif
