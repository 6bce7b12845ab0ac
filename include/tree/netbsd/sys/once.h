/*
 * A tree that has INIT_ONCE builds RUN_ONCE on the same function.  They are
 * kept apart here: what RUN_ONCE allocates is meant to stay, and only its first
 * call counts as a user.
 */
#include_next <sys/once.h>

#if defined(INIT_ONCE) && !defined(M9_TREE_SYS_ONCE_H)
#define M9_TREE_SYS_ONCE_H

int _run_once(once_t *, int (*)(void));

#undef RUN_ONCE
#define RUN_ONCE(once, fn) _run_once(once, fn)

#endif
