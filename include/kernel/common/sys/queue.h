/* libbsd's queue(3), and the spellings of NetBSD and OpenBSD that it lacks. */
#ifndef M9_KERNEL_SYS_QUEUE_H
#define M9_KERNEL_SYS_QUEUE_H

#include <sys/cdefs.h>

#include <stddef.h>

#include <bsd/sys/queue.h>

/* Under INVARIANTS those macros check their links. */
__BEGIN_DECLS
__dead void panic(const char *, ...) __KERNEL(panic);
__END_DECLS

/* These kernels poison the links of an element that has been removed. */
#if defined(M9_OPENBSD) || (defined(M9_NETBSD) && defined(QUEUEDEBUG))
#undef QMD_SAVELINK
#undef TRASHIT
#define QMD_SAVELINK(name, link) __typeof__(link) *name = &(link)
#define TRASHIT(link)		 ((link) = (__typeof__(link))-1)

/* Neither does so in a STAILQ, nor NetBSD in an SLIST. */
#define M9K_REMOVE_SINGLY(sort, head, elm, field, remove_after)             \
	do {                                                                \
		__typeof__(sort##_FIRST(head)) m9k_at = sort##_FIRST(head); \
		if (m9k_at == (elm)) {                                      \
			sort##_REMOVE_HEAD(head, field);                    \
			break;                                              \
		}                                                           \
		while (sort##_NEXT(m9k_at, field) != (elm))                 \
			m9k_at = sort##_NEXT(m9k_at, field);                \
		remove_after;                                               \
	} while (0)
#undef STAILQ_REMOVE
#define STAILQ_REMOVE(head, elm, type, field)       \
	M9K_REMOVE_SINGLY(STAILQ, head, elm, field, \
	    STAILQ_REMOVE_AFTER(head, m9k_at, field))
#ifdef M9_NETBSD
#undef SLIST_REMOVE
#define SLIST_REMOVE(head, elm, type, field) \
	M9K_REMOVE_SINGLY(                   \
	    SLIST, head, elm, field, SLIST_REMOVE_AFTER(m9k_at, field))
#endif
#endif

#define SIMPLEQ_HEAD		 STAILQ_HEAD
#define SIMPLEQ_HEAD_INITIALIZER STAILQ_HEAD_INITIALIZER
#define SIMPLEQ_ENTRY		 STAILQ_ENTRY
#define SIMPLEQ_INIT		 STAILQ_INIT
#define SIMPLEQ_EMPTY		 STAILQ_EMPTY
#define SIMPLEQ_FIRST		 STAILQ_FIRST
#define SIMPLEQ_LAST		 STAILQ_LAST
#define SIMPLEQ_NEXT		 STAILQ_NEXT
#define SIMPLEQ_END(head)	 NULL
#define SIMPLEQ_FOREACH		 STAILQ_FOREACH
#define SIMPLEQ_FOREACH_SAFE	 STAILQ_FOREACH_SAFE
#define SIMPLEQ_INSERT_HEAD	 STAILQ_INSERT_HEAD
#define SIMPLEQ_INSERT_TAIL	 STAILQ_INSERT_TAIL
#define SIMPLEQ_INSERT_AFTER	 STAILQ_INSERT_AFTER
#define SIMPLEQ_REMOVE		 STAILQ_REMOVE
#define SIMPLEQ_REMOVE_HEAD	 STAILQ_REMOVE_HEAD
#define SIMPLEQ_REMOVE_AFTER	 STAILQ_REMOVE_AFTER
#define SIMPLEQ_CONCAT		 STAILQ_CONCAT

#ifndef LIST_REPLACE
#define LIST_REPLACE(old, with, field)                   \
	do {                                             \
		__typeof__(old) m9k_old = (old);         \
		LIST_INSERT_AFTER(m9k_old, with, field); \
		LIST_REMOVE(m9k_old, field);             \
	} while (0)
#endif

#ifndef TAILQ_REPLACE
#define TAILQ_REPLACE(head, old, with, field)                   \
	do {                                                    \
		__typeof__(old) m9k_old = (old);                \
		TAILQ_INSERT_AFTER(head, m9k_old, with, field); \
		TAILQ_REMOVE(head, m9k_old, field);             \
	} while (0)
#endif

#define LIST_MOVE(from, to, field)                                       \
	do {                                                             \
		if ((LIST_FIRST(to) = LIST_FIRST(from)) != NULL)         \
			LIST_FIRST(to)->field.le_prev = &LIST_FIRST(to); \
		LIST_INIT(from);                                         \
	} while (0)

#endif
