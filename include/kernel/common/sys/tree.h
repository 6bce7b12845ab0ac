/* libbsd's tree(3), and OpenBSD's RBT spelling on top of it. */
#ifndef M9_KERNEL_SYS_TREE_H
#define M9_KERNEL_SYS_TREE_H

#include <sys/cdefs.h>

#include <stddef.h>
#include <stdint.h>

#include <bsd/sys/tree.h>

#define RBT_HEAD		 RB_HEAD
#define RBT_ENTRY		 RB_ENTRY
#define RBT_INITIALIZER		 RB_INITIALIZER
#define RBT_INSERT		 RB_INSERT
#define RBT_REMOVE		 RB_REMOVE
#define RBT_MIN			 RB_MIN
#define RBT_MAX			 RB_MAX
#define RBT_FOREACH		 RB_FOREACH
#define RBT_FOREACH_SAFE	 RB_FOREACH_SAFE
#define RBT_FOREACH_REVERSE	 RB_FOREACH_REVERSE
#define RBT_FOREACH_REVERSE_SAFE RB_FOREACH_REVERSE_SAFE

#define RBT_INIT(name, head)  RB_INIT(head)
#define RBT_EMPTY(name, head) RB_EMPTY(head)
#define RBT_ROOT(name, head)  RB_ROOT(head)
#define RBT_NEXT(name, elm)   name##_RB_NEXT(elm)
#define RBT_PREV(name, elm)   name##_RB_PREV(elm)
#define RBT_LEFT(name, elm)   name##_RBT_LEFT(elm)
#define RBT_RIGHT(name, elm)  name##_RBT_RIGHT(elm)
#define RBT_PARENT(name, elm) name##_RBT_PARENT(elm)

/* An RBT key may be const. */
#define RBT_FIND(name, head, key)  RB_FIND(name, head, __UNCONST(key))
#define RBT_NFIND(name, head, key) RB_NFIND(name, head, __UNCONST(key))

#define M9K_RBT_LINK(name, type, field, link)                  \
	static inline __unused struct type *name##_RBT_##link( \
	    struct type *elm)                                  \
	{                                                      \
		return RB_##link(elm, field);                  \
	}

#define RBT_PROTOTYPE(name, type, field, cmp)   \
	M9K_RBT_LINK(name, type, field, LEFT)   \
	M9K_RBT_LINK(name, type, field, RIGHT)  \
	M9K_RBT_LINK(name, type, field, PARENT) \
	RB_PROTOTYPE(name, type, field, cmp)
#define RBT_GENERATE RB_GENERATE

#endif
