/* As much as hashinit(9) needs. */
#ifndef TREE_SYS_QUEUE_H
#define TREE_SYS_QUEUE_H

#define TAILQ_HEAD(name, type)              \
	struct name {                       \
		struct type *first, **last; \
	}
#define TAILQ_INIT(head) (*((head)->last = &(head)->first) = NULL)

#endif
