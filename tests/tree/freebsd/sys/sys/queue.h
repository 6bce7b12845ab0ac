/* As much of queue(3) as event handlers need. */
#ifndef _SYS_QUEUE_H_
#define _SYS_QUEUE_H_

#define TAILQ_HEAD(name, type)      \
	struct name {               \
		struct type *first; \
	}
#define TAILQ_ENTRY(type)                  \
	struct {                           \
		struct type *next, **link; \
	}

#define TAILQ_INIT(head)     ((head)->first = NULL)
#define TAILQ_FIRST(head)    ((head)->first)
#define TAILQ_NEXT(e, field) ((e)->field.next)

#define TAILQ_INSERT_AT(where, e, field)                                \
	do {                                                            \
		(e)->field.link = (where);                              \
		if (((e)->field.next = *(e)->field.link) != NULL)       \
			(e)->field.next->field.link = &(e)->field.next; \
		*(e)->field.link = (e);                                 \
	} while (0)
#define TAILQ_INSERT_BEFORE(later, e, field) \
	TAILQ_INSERT_AT((later)->field.link, e, field)
#define TAILQ_INSERT_TAIL(head, e, field)                        \
	do {                                                     \
		__typeof__((head)->first) *end = &(head)->first; \
                                                                 \
		while (*end != NULL)                             \
			end = &(*end)->field.next;               \
		TAILQ_INSERT_AT(end, e, field);                  \
	} while (0)
#define TAILQ_REMOVE(head, e, field)                                   \
	do {                                                           \
		if ((*(e)->field.link = (e)->field.next) != NULL)      \
			(e)->field.next->field.link = (e)->field.link; \
	} while (0)

#endif
