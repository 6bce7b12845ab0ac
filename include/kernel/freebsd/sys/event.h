/* kqueue(9), as a driver's filter sees it. */
#ifndef M9_KERNEL_SYS_EVENT_H
#define M9_KERNEL_SYS_EVENT_H

#include <sys/types.h>
#include <sys/queue.h>

#define EVFILT_READ  (-1)
#define EVFILT_WRITE (-2)

#define EV_ONESHOT 0x0010
#define EV_EOF	   0x8000

#define KN_ACTIVE 0x01

#define KNF_LISTLOCKED 0x0001
#define KNF_NOKQLOCK   0x0002

struct knote;
struct mtx;

struct filterops {
	int f_isfd;
	int (*f_attach)(struct knote *);
	void (*f_detach)(struct knote *);
	int (*f_event)(struct knote *, long hint);
};

struct knote {
	SLIST_ENTRY(knote) kn_selnext;
	short kn_filter;
	u_short kn_flags;
	u_int kn_fflags;
	int64_t kn_data;
	int kn_status;
	const struct filterops *kn_fop;
	void *kn_hook;
};

struct knlist {
	SLIST_HEAD(, knote) kl_list;
	void *kl_lockarg;
};

__BEGIN_DECLS
void knlist_init_mtx(struct knlist *, struct mtx *) __KERNEL(knlist_init_mtx);
void knlist_add(struct knlist *, struct knote *, int is_locked)
    __KERNEL(knlist_add);
void knlist_remove(struct knlist *, struct knote *, int is_locked)
    __KERNEL(knlist_remove);
void knlist_clear(struct knlist *, int is_locked) __KERNEL(knlist_clear);
int knlist_empty(struct knlist *) __KERNEL(knlist_empty);
void knlist_destroy(struct knlist *) __KERNEL(knlist_destroy);
void knote(struct knlist *, long hint, int flags) __KERNEL(knote);
__END_DECLS

#define KNOTE			   knote
#define KNOTE_LOCKED(list, hint)   knote(list, hint, KNF_LISTLOCKED)
#define KNOTE_UNLOCKED(list, hint) knote(list, hint, 0)
#define KNLIST_EMPTY(list)	   SLIST_EMPTY(&(list)->kl_list)

#endif
