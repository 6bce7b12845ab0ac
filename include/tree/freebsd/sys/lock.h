/* Who holds a lock is known to the simulator, and not kept in the lock. */
#ifndef M9_TREE_SYS_LOCK_H
#define M9_TREE_SYS_LOCK_H

#include_next <sys/lock.h>

struct lock_object;
struct thread;

unsigned _lock_depth(const struct lock_object *);
struct thread *_lock_owner(const struct lock_object *);

#endif
