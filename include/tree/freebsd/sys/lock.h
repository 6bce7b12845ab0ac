/* Who holds a lock is known to the simulator, and not kept in the lock. */
#ifndef M9_TREE_SYS_LOCK_H
#define M9_TREE_SYS_LOCK_H

#include_next <sys/lock.h>

struct lock_object;
struct thread;

unsigned _lock_depth(const struct lock_object *);
struct thread *_lock_owner(const struct lock_object *);

/* The tree defines these only for a kernel with WITNESS. */
#define WARN_GIANTOK 0x01
#define WARN_PANIC   0x02
#define WARN_SLEEPOK 0x04

int witness_warn(int, struct lock_object *, const char *, ...);

#undef WITNESS_WARN
#define WITNESS_WARN(...) ((void)witness_warn(__VA_ARGS__))

#endif
