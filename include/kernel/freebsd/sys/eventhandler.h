/* EVENTHANDLER(9).  A test raises an event with EVENTHANDLER_INVOKE(). */
#ifndef M9_KERNEL_SYS_EVENTHANDLER_H
#define M9_KERNEL_SYS_EVENTHANDLER_H

#include <sys/mutex.h>
#include <sys/queue.h>

#define EHE_DEAD_PRIORITY (-1)

#define EVENTHANDLER_PRI_FIRST 0
#define EVENTHANDLER_PRI_ANY   10000
#define EVENTHANDLER_PRI_LAST  20000
#define LOWMEM_PRI_DEFAULT     EVENTHANDLER_PRI_FIRST
#define SHUTDOWN_PRI_FIRST     EVENTHANDLER_PRI_FIRST
#define SHUTDOWN_PRI_DEFAULT   EVENTHANDLER_PRI_ANY
#define SHUTDOWN_PRI_LAST      EVENTHANDLER_PRI_LAST

typedef struct eventhandler_entry {
	TAILQ_ENTRY(eventhandler_entry) ee_link;
	int ee_priority;
	void *ee_arg;
} * eventhandler_tag;

struct eventhandler_list {
	char *el_name;
	u_int el_runcount;
	struct mtx el_lock;
	TAILQ_HEAD(, eventhandler_entry) el_entries;
};

__BEGIN_DECLS
eventhandler_tag eventhandler_register(struct eventhandler_list *, const char *,
    void *, void *, int) __KERNEL(eventhandler_register);
struct eventhandler_list *eventhandler_create_list(const char *)
    __KERNEL(eventhandler_create_list);

/* The first returns a list locked, and the second unlocks it. */
struct eventhandler_list *eventhandler_find_list(const char *)
    __KERNEL(eventhandler_find_list);
void eventhandler_deregister(struct eventhandler_list *, eventhandler_tag)
    __KERNEL(eventhandler_deregister);
void eventhandler_prune_list(struct eventhandler_list *)
    __KERNEL(eventhandler_prune_list);

/* The next live handler, or the first.  It begins and ends an invocation. */
eventhandler_tag _eventhandler_next(const char *, eventhandler_tag)
    __KERNEL(_eventhandler_next);
__END_DECLS

#define EVENTHANDLER_DECLARE(name, type)      \
	struct eventhandler_entry_##name {    \
		struct eventhandler_entry ee; \
		type eh_func;                 \
	}

#define EVENTHANDLER_REGISTER(name, func, arg, priority) \
	eventhandler_register(NULL, #name, (void *)(func), arg, priority)

#define EVENTHANDLER_DEREGISTER(name, tag)                      \
	do {                                                    \
		struct eventhandler_list *m9k_list =            \
		    eventhandler_find_list(#name);              \
                                                                \
		if (m9k_list != NULL)                           \
			eventhandler_deregister(m9k_list, tag); \
	} while (0)

#define EVENTHANDLER_INVOKE(name, ...)                                         \
	do {                                                                   \
		eventhandler_tag m9k_tag = NULL;                               \
                                                                               \
		while ((m9k_tag = _eventhandler_next(#name, m9k_tag)) != NULL) \
			((struct eventhandler_entry_##name *)m9k_tag)          \
			    ->eh_func(m9k_tag->ee_arg, ##__VA_ARGS__);         \
	} while (0)

typedef void (*shutdown_fn)(void *, int);
typedef void (*vm_lowmem_handler_t)(void *, int);

EVENTHANDLER_DECLARE(shutdown_pre_sync, shutdown_fn);
EVENTHANDLER_DECLARE(shutdown_post_sync, shutdown_fn);
EVENTHANDLER_DECLARE(shutdown_final, shutdown_fn);
EVENTHANDLER_DECLARE(vm_lowmem, vm_lowmem_handler_t);

#endif
