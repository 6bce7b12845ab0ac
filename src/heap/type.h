/* Types, as the heap sees them.  Call these with giant held. */
#ifndef HEAP_TYPE_H
#define HEAP_TYPE_H

#include "heap/span.h"
#include "pressure/budget.h"
#include "thread/object.h"

#define TYPES_MAX   4096
#define WISHES_MAX  64 /* types given a limit or kept, by name */
#define PAGES_TALLY 14 /* after those for 1 << 0 to 1 << 13 bytes */

struct tally {
	unsigned long allocated;
	unsigned long freed;
};

/* All [G].  A record is never freed, so a stale handle is harmless. */
struct m9e_type {
	struct account account;
	uint16_t index;
	bool attached;
	bool plain; /* attached, and charged by the bucket */
	bool kept;
	size_t item_charge;
	struct tally tallies[PAGES_TALLY + 1];
	size_t own_limit; /* from m9e_type_limit() */
	uint64_t epoch;	  /* of the reset that it was attached after */
	m9e_site attached_at;
	struct m9e_type *next_by_key;
	struct object object; /* while attached, if its key lies in a block */
	struct m9e_type_spec spec;
	char name[NAME_MAX_LENGTH + 1];
	char symbol[NAME_MAX_LENGTH + 1];
	_Alignas(16) char data[M9E_TYPE_DATA];
};

extern struct m9e_type **types;
extern size_t type_count;

static inline struct tally *
type_tally(struct m9e_type *t, size_t charge)
{
	const unsigned shift = shift_for(charge);

	return &t->tallies[shift < PAGES_TALLY ? shift : PAGES_TALLY];
}

size_t type_charge(const struct m9e_type *, size_t size);

/* An attached type of this name if there is one, else a detached one. */
struct m9e_type *type_named(const char *);

/*
 * Give the types of a name a limit in bytes, or keep them, now and if they are
 * attached later.  False if too many have been named.
 */
bool type_wish_limit(const char *name, size_t bytes);
bool type_wish_kept(const char *name);

void type_unlink(struct m9e_type *);
void types_configure(void);
void types_forget_wishes(void);
void types_reset(void);

#endif
