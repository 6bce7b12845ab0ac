/* The one heap behind malloc(9), the pools and the other allocators. */
#ifndef ENGINE_HEAP_H
#define ENGINE_HEAP_H

#include "engine/base.h"

/*
 * A type is whatever blocks are counted against: a malloc type, a pool, a
 * zone.  Types outlive a reset, emptied, unless they lay in the heap.
 */
struct m9e_type;

enum m9e_family {
	M9E_MALLOC,
	M9E_POOL, /* items of one size */
	M9E_KMEM,
	M9E_RESOURCE /* the machine's: its name is a noun, such as "DMA map" */
};

struct m9e_type_spec {
	enum m9e_family family;
	const char *name;
	const char *symbol;	/* "M_DEVBUF", or NULL */
	const void *key;	/* the kernel's object; NULL: m9e_type_data() */
	size_t item_size;	/* M9E_POOL only */
	size_t item_align;	/* M9E_POOL only; 0: any object's */
	unsigned limit_percent; /* of kmem_size; 0: no limit */
	int number;		/* the dialect's own */
	const char *released;	/* M9E_RESOURCE: a literal, "unmapped" */
};

/* Attaching a key again starts its type afresh if it has no blocks. */
struct m9e_type *m9e_type_attach(const struct m9e_type_spec *, m9e_site);

/* Blocks still live are leaks. */
void m9e_type_detach(struct m9e_type *, m9e_site);

/* The type attached for a key, or NULL. */
struct m9e_type *m9e_type_find(const void *key);

/* Was it attached since the last reset, so that doing it again is a bug? */
bool m9e_type_fresh(const struct m9e_type *);

/* Room for the dialect's own state, zeroed by each attach. */
#define M9E_TYPE_DATA 160
void *m9e_type_data(struct m9e_type *);

const struct m9e_type_spec *m9e_type_spec(const struct m9e_type *);
void m9e_type_stats(const struct m9e_type *, struct m9_type_stats *);

/* Requests wait while use >= limit.  Pools count items, others bytes. */
void m9e_type_limit(struct m9e_type *, size_t limit); /* 0: none */

/* The types in turn, starting from NULL.  Resources are left out. */
const struct m9e_type *m9e_type_next(const struct m9e_type *);

/*
 * How to allocate: the caller's flags as enum m9_flag, and what the dialect
 * makes of them.  Without its FAIL bit, a shortage sleeps and a request that
 * can never fit panics.
 */
enum m9e_how {
	M9E_FAIL_SHORT = 0x100, /* NULL if the budget is spent */
	M9E_FAIL_LIMIT = 0x200, /* NULL if the type is at its limit */
	M9E_FAIL_HUGE = 0x400,	/* NULL if it can never fit */
	M9E_GUARD = 0x800,	/* put it before a guard page */
	M9E_IN_PLACE = 0x1000,	/* the kernel needs no memory for this */
	M9E_NOWAIT = M9_NOWAIT | M9E_FAIL_SHORT | M9E_FAIL_LIMIT | M9E_FAIL_HUGE
};

#define M9E_ANY_SIZE ((size_t)-1)

void *m9e_alloc(struct m9e_type *, size_t, unsigned how, m9e_site);

/*
 * contigmalloc(9): whole pages at a multiple of align, a power of two.  Such a
 * block and an ordinary one may not be freed as each other.
 */
void *m9e_alloc_pages(
    struct m9e_type *, size_t, size_t align, unsigned how, m9e_site);
void m9e_free_pages(void *, struct m9e_type *, size_t, m9e_site);

/* A NULL type, like M9E_ANY_SIZE, means that the caller does not say. */
void m9e_free(void *, struct m9e_type *, size_t, m9e_site);

/*
 * A new block, which may be NULL, is a kernel object that a driver knows by
 * this noun.  A leak then says "a task queue had not been destroyed".
 */
void m9e_label(const void *, const char *noun, const char *released);

/* Failure leaves the block as it was. */
void *m9e_realloc(void *, struct m9e_type *, size_t, unsigned how, m9e_site);

struct m9e_block {
	struct m9e_type *type;
	size_t size;   /* as requested */
	size_t charge; /* its bucket, or its pages */
	size_t usable; /* what may be touched under the checks in force */
};

/*
 * Describe the live block that starts at an address.  For any other address,
 * raise what freeing it would, and return false.  The kernel's text names op.
 */
bool m9e_block(const void *, const char *op, struct m9e_block *, m9e_site);

/* Under checks=strict, panic if this object lies in a freed block. */
void m9e_require_live(const void *object, const char *sort, m9e_site);

/* How much of a buffer may be touched.  If not all of it, that is a finding. */
size_t m9e_clip(const void *buffer, size_t, bool write, m9e_site);

/* What the kernel would round a request up to. */
size_t m9e_roundup(size_t);

/* Bytes charged to the budget, and the size of the machine. */
size_t m9e_memory_used(void);
size_t m9e_memory_size(void);

/* May op copy to or from "user space"?  No, if injected or on a bad page. */
bool m9e_copy_user(
    const char *op, const void *user, size_t, bool write, m9e_site);

/* Is this in a resource, or in a block that the code at site allocated? */
bool m9e_is_kernel_address(const void *, m9e_site);
bool m9e_in_heap(const void *);

/* Raise M9_UNINITIALISED if op is about to show user space unwritten bytes. */
void m9e_copying_out(const void *buffer, size_t, const char *op, m9e_site);

/* Whatever user space has just put in this buffer counts as written. */
void m9e_copied_in(const void *buffer, size_t);

/* Tell MSan, which cannot see our stores, of a result given through a pointer.
 */
void m9e_wrote(const void *, size_t);

/* Can user space read this byte?  No rule applies. */
bool m9e_user_readable(const void *);

/* A stream that the seed option repeats, apart from that of the rules. */
uint64_t m9e_random(void);

#endif
