/*
 * Every kind of lock.  State is kept outside the kernel's object, by address,
 * so its layout does not matter and the engine never touches it.  A lock
 * outside the heap outlives a reset, unheld.
 */
#ifndef ENGINE_LOCK_H
#define ENGINE_LOCK_H

#include "engine/base.h"

enum m9e_lock_flag {
	M9E_LOCK_SPIN =
	    0x01, /* may be taken anywhere; its holder may not block */
	M9E_LOCK_NOSLEEP = 0x02,   /* its holder may not sleep */
	M9E_LOCK_SLEEPS = 0x04,	   /* taking it counts as a sleep */
	M9E_LOCK_RECURSE = 0x08,   /* its writer may take it again */
	M9E_LOCK_REREAD = 0x10,	   /* a reader may take it again */
	M9E_LOCK_DUPOK = 0x20,	   /* two of its class may be held */
	M9E_LOCK_NOWITNESS = 0x40, /* its order is not checked */
	M9E_LOCK_PINS = 0x80	   /* its holder is never preempted */
};

struct m9e_lock_spec {
	const char *name; /* may be NULL */
	const char *sort; /* a literal: "mutex", "rwlock", "sx" */
	unsigned flags;
	int ipl; /* raised to while it is held */

	/* Locks with one key or one name share an order; with neither, none. */
	const void *class_key;
	const char *class_name;
};

enum m9e_lock_how {
	M9E_EXCLUSIVE = 0x01,
	M9E_SHARED = 0x02,
	M9E_TRY = 0x04,
	M9E_ONCE_DUPOK = 0x08,
	M9E_ONCE_RECURSE = 0x10
};

struct m9e_lock_status {
	bool known;	  /* initialised and not destroyed */
	bool fresh;	  /* ...since the last reset */
	bool exclusive;	  /* the mode it is held in */
	unsigned holders; /* anywhere, counting recursion */
	unsigned mine;	  /* of which in this context */
	unsigned flags;
	const char *name;
};

struct m9e_held {
	const void *lock;
	const char *name;
	const char *sort;
	unsigned flags;
	bool exclusive;
	m9e_site site;
};

void m9e_lock_init(const void *, const struct m9e_lock_spec *, m9e_site);
void m9e_lock_destroy(const void *, m9e_site);

/* Initialise a lock unless it is known: for static initialisers. */
void m9e_lock_adopt(const void *, const struct m9e_lock_spec *, m9e_site);

/* False only with M9E_TRY. */
bool m9e_lock_acquire(const void *, unsigned how, m9e_site);

/* How is the mode that it must be held in; both bits accept either. */
void m9e_lock_release(const void *, unsigned how, m9e_site);

bool m9e_lock_try_upgrade(const void *, m9e_site);
void m9e_lock_downgrade(const void *, m9e_site);

struct m9e_lock_status m9e_lock_status(const void *);

/* The locks held in this context, oldest first; false past the last. */
bool m9e_lock_held(unsigned index, struct m9e_held *);

#endif
