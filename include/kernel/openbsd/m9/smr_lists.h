/*
 * SMR_PTR_GET(9) and SMR_LIST_INIT(9).  The three sorts of list share their
 * member names, and so most of their macros.  A removed element keeps its
 * forward link, for the readers that are still on it.
 */
#ifndef M9_KERNEL_SMR_LISTS_H
#define M9_KERNEL_SMR_LISTS_H

#define SMR_PTR_GET(p)	      __atomic_load_n(p, __ATOMIC_ACQUIRE)
#define SMR_PTR_GET_LOCKED(p) (*(p))
#define SMR_PTR_SET_LOCKED(p, value) \
	__atomic_store_n(p, value, __ATOMIC_RELEASE)

#define SMR_SLIST_HEAD(name, type)      \
	struct name {                   \
		struct type *smr_first; \
	}
#define SMR_SLIST_ENTRY(type)          \
	struct {                       \
		struct type *smr_next; \
	}
#define SMR_SLIST_HEAD_INITIALIZER(head) \
	{                                \
		NULL                     \
	}
#define SMR_SLIST_INIT(head)		  ((void)((head)->smr_first = NULL))
#define SMR_SLIST_END(head)		  NULL
#define SMR_SLIST_FIRST(head)		  SMR_PTR_GET(&(head)->smr_first)
#define SMR_SLIST_NEXT(elm, field)	  SMR_PTR_GET(&(elm)->field.smr_next)
#define SMR_SLIST_FIRST_LOCKED(head)	  ((head)->smr_first)
#define SMR_SLIST_NEXT_LOCKED(elm, field) ((elm)->field.smr_next)
#define SMR_SLIST_EMPTY_LOCKED(head)	  ((head)->smr_first == NULL)

#define SMR_SLIST_FOREACH(var, head, field)                \
	for ((var) = SMR_SLIST_FIRST(head); (var) != NULL; \
	     (var) = SMR_SLIST_NEXT(var, field))
#define SMR_SLIST_FOREACH_LOCKED SMR_SLIST_FOREACH
#define SMR_SLIST_FOREACH_SAFE_LOCKED(var, head, field, next)      \
	for ((var) = (head)->smr_first;                            \
	     (var) != NULL && ((next) = (var)->field.smr_next, 1); \
	     (var) = (next))

/* A link is the address of a forward pointer, in a head or an element. */
#define M9K_SMR_LINK(link, elm, field)           \
	do {                                     \
		(elm)->field.smr_next = *(link); \
		SMR_PTR_SET_LOCKED(link, elm);   \
	} while (0)
#define M9K_SMR_UNLINK(link, field) \
	SMR_PTR_SET_LOCKED(link, (*(link))->field.smr_next)

#define SMR_SLIST_INSERT_HEAD_LOCKED(head, elm, field) \
	M9K_SMR_LINK(&(head)->smr_first, elm, field)
#define SMR_SLIST_INSERT_AFTER_LOCKED(after, elm, field) \
	M9K_SMR_LINK(&(after)->field.smr_next, elm, field)
#define SMR_SLIST_REMOVE_HEAD_LOCKED(head, field) \
	M9K_SMR_UNLINK(&(head)->smr_first, field)
#define SMR_SLIST_REMOVE_AFTER_LOCKED(elm, field) \
	M9K_SMR_UNLINK(&(elm)->field.smr_next, field)
#define SMR_SLIST_REMOVE_LOCKED(head, elm, type, field)          \
	do {                                                     \
		struct type **m9k_link = &(head)->smr_first;     \
		while (*m9k_link != (elm))                       \
			m9k_link = &(*m9k_link)->field.smr_next; \
		M9K_SMR_UNLINK(m9k_link, field);                 \
	} while (0)

#define SMR_LIST_HEAD		     SMR_SLIST_HEAD
#define SMR_LIST_HEAD_INITIALIZER    SMR_SLIST_HEAD_INITIALIZER
#define SMR_LIST_INIT		     SMR_SLIST_INIT
#define SMR_LIST_END		     SMR_SLIST_END
#define SMR_LIST_FIRST		     SMR_SLIST_FIRST
#define SMR_LIST_NEXT		     SMR_SLIST_NEXT
#define SMR_LIST_FIRST_LOCKED	     SMR_SLIST_FIRST_LOCKED
#define SMR_LIST_NEXT_LOCKED	     SMR_SLIST_NEXT_LOCKED
#define SMR_LIST_EMPTY_LOCKED	     SMR_SLIST_EMPTY_LOCKED
#define SMR_LIST_FOREACH	     SMR_SLIST_FOREACH
#define SMR_LIST_FOREACH_LOCKED	     SMR_SLIST_FOREACH_LOCKED
#define SMR_LIST_FOREACH_SAFE_LOCKED SMR_SLIST_FOREACH_SAFE_LOCKED

#define SMR_LIST_ENTRY(type)                       \
	struct {                                   \
		struct type *smr_next, **smr_prev; \
	}

#define M9K_SMR_INSERT(link, elm, field)                           \
	do {                                                       \
		(elm)->field.smr_prev = (link);                    \
		if (*(elm)->field.smr_prev != NULL)                \
			(*(elm)->field.smr_prev)->field.smr_prev = \
			    &(elm)->field.smr_next;                \
		M9K_SMR_LINK((elm)->field.smr_prev, elm, field);   \
	} while (0)

#define SMR_LIST_INSERT_HEAD_LOCKED(head, elm, field) \
	M9K_SMR_INSERT(&(head)->smr_first, elm, field)
#define SMR_LIST_INSERT_AFTER_LOCKED(after, elm, field) \
	M9K_SMR_INSERT(&(after)->field.smr_next, elm, field)
#define SMR_LIST_INSERT_BEFORE_LOCKED(before, elm, field) \
	M9K_SMR_INSERT((before)->field.smr_prev, elm, field)
#define SMR_LIST_REMOVE_LOCKED(elm, field)                      \
	do {                                                    \
		if ((elm)->field.smr_next != NULL)              \
			(elm)->field.smr_next->field.smr_prev = \
			    (elm)->field.smr_prev;              \
		M9K_SMR_UNLINK((elm)->field.smr_prev, field);   \
	} while (0)

#define SMR_TAILQ_ENTRY		       SMR_LIST_ENTRY
#define SMR_TAILQ_END		       SMR_LIST_END
#define SMR_TAILQ_FIRST		       SMR_LIST_FIRST
#define SMR_TAILQ_NEXT		       SMR_LIST_NEXT
#define SMR_TAILQ_FIRST_LOCKED	       SMR_LIST_FIRST_LOCKED
#define SMR_TAILQ_NEXT_LOCKED	       SMR_LIST_NEXT_LOCKED
#define SMR_TAILQ_EMPTY_LOCKED	       SMR_LIST_EMPTY_LOCKED
#define SMR_TAILQ_FOREACH	       SMR_LIST_FOREACH
#define SMR_TAILQ_FOREACH_LOCKED       SMR_LIST_FOREACH_LOCKED
#define SMR_TAILQ_FOREACH_SAFE_LOCKED  SMR_LIST_FOREACH_SAFE_LOCKED
#define SMR_TAILQ_INSERT_BEFORE_LOCKED SMR_LIST_INSERT_BEFORE_LOCKED

#define SMR_TAILQ_HEAD(name, type)                  \
	struct name {                               \
		struct type *smr_first, **smr_last; \
	}
#define SMR_TAILQ_HEAD_INITIALIZER(head) \
	{                                \
		NULL, &(head).smr_first  \
	}
#define SMR_TAILQ_INIT(head) \
	((void)(*((head)->smr_last = &(head)->smr_first) = NULL))

/* An entry is laid out as a head is, so its back link is read as smr_last. */
#define SMR_TAILQ_LAST_LOCKED(head, name) \
	(*((struct name *)(void *)(head)->smr_last)->smr_last)

#define M9K_SMR_ENQUEUE(head, link, elm, field)                    \
	do {                                                       \
		M9K_SMR_INSERT(link, elm, field);                  \
		if ((elm)->field.smr_next == NULL)                 \
			(head)->smr_last = &(elm)->field.smr_next; \
	} while (0)

#define SMR_TAILQ_INSERT_HEAD_LOCKED(head, elm, field) \
	M9K_SMR_ENQUEUE(head, &(head)->smr_first, elm, field)
#define SMR_TAILQ_INSERT_TAIL_LOCKED(head, elm, field) \
	M9K_SMR_ENQUEUE(head, (head)->smr_last, elm, field)
#define SMR_TAILQ_INSERT_AFTER_LOCKED(head, after, elm, field) \
	M9K_SMR_ENQUEUE(head, &(after)->field.smr_next, elm, field)
#define SMR_TAILQ_REMOVE_LOCKED(head, elm, field)                 \
	do {                                                      \
		if ((elm)->field.smr_next == NULL)                \
			(head)->smr_last = (elm)->field.smr_prev; \
		SMR_LIST_REMOVE_LOCKED(elm, field);               \
	} while (0)

#endif
