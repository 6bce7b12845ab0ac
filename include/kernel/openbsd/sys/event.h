/* A driver's side of kqueue(2).  A test makes knotes, as no process does. */
#ifndef M9_KERNEL_SYS_EVENT_H
#define M9_KERNEL_SYS_EVENT_H

#include <sys/types.h>
#include <sys/queue.h>

#define EVFILT_READ  (-1)
#define EVFILT_WRITE (-2)

#define EV_ONESHOT 0x0010
#define EV_CLEAR   0x0020
#define EV_EOF	   0x8000

#define FILTEROP_ISFD	0x1
#define FILTEROP_MPSAFE 0x2

#define KN_ACTIVE 0x0001

struct knote;
struct mutex;
struct rwlock;

struct kevent {
	uintptr_t ident;
	short filter;
	unsigned short flags;
	unsigned int fflags;
	int64_t data;
	void *udata;
};

struct filterops {
	int f_flags;
	int (*f_attach)(struct knote *);
	void (*f_detach)(struct knote *);
	int (*f_event)(struct knote *, long);
	int (*f_modify)(struct kevent *, struct knote *);
	int (*f_process)(struct knote *, struct kevent *);
};

struct knote {
	SLIST_ENTRY(knote) kn_selnext;
	struct kevent kn_kevent;
	int kn_status;
	int kn_sfflags;
	int64_t kn_sdata;
	const struct filterops *kn_fop;
	void *kn_hook;
};

#define kn_id	  kn_kevent.ident
#define kn_filter kn_kevent.filter
#define kn_flags  kn_kevent.flags
#define kn_fflags kn_kevent.fflags
#define kn_data	  kn_kevent.data
#define kn_udata  kn_kevent.udata

/* With neither lock, the kernel lock guards it. */
struct klist {
	SLIST_HEAD(, knote) kl_list;
	struct mutex *kl_mutex;
	struct rwlock *kl_rwlock;
};

#define klist_empty(list) SLIST_EMPTY(&(list)->kl_list)

__BEGIN_DECLS
void klist_init_mutex(struct klist *, struct mutex *)
    __KERNEL(klist_init_mutex);
void klist_init_rwlock(struct klist *, struct rwlock *)
    __KERNEL(klist_init_rwlock);
void klist_free(struct klist *) __KERNEL(klist_free);
void klist_insert(struct klist *, struct knote *) __KERNEL(klist_insert);
void klist_insert_locked(struct klist *, struct knote *)
    __KERNEL(klist_insert_locked);
void klist_remove(struct klist *, struct knote *) __KERNEL(klist_remove);
void klist_remove_locked(struct klist *, struct knote *)
    __KERNEL(klist_remove_locked);
void klist_invalidate(struct klist *) __KERNEL(klist_invalidate);
void knote(struct klist *, long) __KERNEL(knote);
void knote_locked(struct klist *, long) __KERNEL(knote_locked);
int knote_modify(const struct kevent *, struct knote *) __KERNEL(knote_modify);
int knote_process(struct knote *, struct kevent *) __KERNEL(knote_process);
__END_DECLS

#endif
