/* Locks, as the rest of this layer sees them.  Call with giant held. */
#ifndef THREAD_LOCK_H
#define THREAD_LOCK_H

#include "thread/object.h"
#include "thread/thread.h"

/* All [G]. */
struct lock {
	struct object object; /* first: each converts to the other */
	char name[NAME_MAX_LENGTH + 1];
	const char *sort;
	unsigned flags;
	int ipl;
	struct lock_class *order;
	uint64_t epoch; /* of the reset that it was made after */
	unsigned holders;
	bool exclusive;
	m9e_site made_at;
	m9e_site taken_at;
};

struct lock_title {
	char text[NAME_MAX_LENGTH + 32];
};

/* 'mutex "foo"', or 'a mutex'. */
struct lock_title lock_title(const struct m9e_held *);
struct m9e_held lock_view(const struct lock *, bool exclusive, m9e_site);

static inline const void *
lock_address(const struct lock *l)
{
	return l->object.address;
}

struct lock *lock_find(const void *);

/* The same, but report that op was given a lock that is not there. */
struct lock *lock_require(const void *, const char *op, m9e_site);

/* Raise lock-misuse: the lock's title, then the complaint. */
void lock_complain(
    struct m9e_trouble *, struct m9e_report *, const char *complaint);

/* Take a lock from all who hold it, or all locks from a thread. */
void lock_confiscate(const struct lock *);
void locks_drop(struct m9_thread *);

/* Report and release the locks that the current context still holds. */
void locks_report_held(struct m9_thread *, const char *when, m9e_site);

void locks_reset(void);

#endif
