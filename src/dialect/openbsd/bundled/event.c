/* Lists of knotes.  A tree has its own, in kern_event.c. */
#include "dialect/openbsd/openbsd.h"

#include <sys/event.h>

/* The level that unlock() is to restore. */
static int
lock(struct klist *list, m9e_site site)
{
	if (list->kl_mutex != NULL)
		mutex_acquire(list->kl_mutex, 0, site);
	else if (list->kl_rwlock != NULL)
		rwlock_acquire(list->kl_rwlock, RW_WRITE, site);
	else {
		KERNEL_LOCK();
		return splhigh();
	}
	return IPL_NONE;
}

static void
unlock(struct klist *list, int level, m9e_site site)
{
	if (list->kl_mutex != NULL)
		mutex_release(list->kl_mutex, site);
	else if (list->kl_rwlock != NULL)
		rwlock_release(list->kl_rwlock, M9E_EXCLUSIVE, site);
	else {
		splx(level);
		KERNEL_UNLOCK();
	}
}

static void
require_locked(struct klist *list, m9e_site site)
{
	static const char sentence[] = "a klist was used without its lock";

	if (list->kl_mutex != NULL) {
		if (!mtx_owned(list->kl_mutex))
			m9e_rule_panics(M9_LOCK_MISUSE, site, sentence,
			    "mutex %p not held in klist_mutex_assertlk",
			    (void *)list->kl_mutex);
	} else if (list->kl_rwlock != NULL) {
		if (!rw_write_held(list->kl_rwlock))
			m9e_rule_panics(M9_LOCK_MISUSE, site, sentence,
			    "lock (rwlock) %s not %slocked",
			    list->kl_rwlock->rwl_name,
			    m9e_lock_status(list->kl_rwlock).mine != 0 ?
				"exclusively " :
				"");
	} else if (!_kernel_lock_held())
		assertion_fails(
		    M9_LOCK_MISUSE, site, sentence, "_kernel_lock_held()");
}

static bool
is_mpsafe(const struct knote *kn)
{
	return (kn->kn_fop->f_flags & FILTEROP_MPSAFE) != 0;
}

static void
check_filter(const struct knote *kn, m9e_site site)
{
	if (!is_mpsafe(kn) && !_kernel_lock_held())
		assertion_fails(M9_LOCK_MISUSE, site,
		    "a filter without FILTEROP_MPSAFE was called without the "
		    "kernel lock",
		    "_kernel_lock_held()");
}

void
KERNEL(klist_init_mutex)(struct klist *list, struct mutex *mtx)
{
	*list = (struct klist){ .kl_mutex = mtx };
}

void
KERNEL(klist_init_rwlock)(struct klist *list, struct rwlock *rwl)
{
	*list = (struct klist){ .kl_rwlock = rwl };
}

void
KERNEL(klist_free)(struct klist *list)
{
	if (!klist_empty(list))
		assertion_fails(M9_USE_AFTER_FREE, M9E_CALLER,
		    "a klist was freed with knotes on it: call "
		    "klist_invalidate first",
		    "SLIST_EMPTY(&klist->kl_list)");
}

void
KERNEL(klist_insert_locked)(struct klist *list, struct knote *kn)
{
	require_locked(list, M9E_CALLER);
	SLIST_INSERT_HEAD(&list->kl_list, kn, kn_selnext);
}

void
KERNEL(klist_insert)(struct klist *list, struct knote *kn)
{
	const int level = lock(list, M9E_CALLER);

	SLIST_INSERT_HEAD(&list->kl_list, kn, kn_selnext);
	unlock(list, level, M9E_CALLER);
}

void
KERNEL(klist_remove_locked)(struct klist *list, struct knote *kn)
{
	require_locked(list, M9E_CALLER);
	SLIST_REMOVE(&list->kl_list, kn, knote, kn_selnext);
}

void
KERNEL(klist_remove)(struct klist *list, struct knote *kn)
{
	const int level = lock(list, M9E_CALLER);

	SLIST_REMOVE(&list->kl_list, kn, knote, kn_selnext);
	unlock(list, level, M9E_CALLER);
}

static void
dead_detach(struct knote *kn __unused)
{
}

static int
dead_event(struct knote *kn, long hint __unused)
{
	kn->kn_flags |= EV_EOF | EV_ONESHOT;
	kn->kn_data = 0;
	return 1;
}

static int
dead_modify(struct kevent *event, struct knote *kn)
{
	return knote_modify(event, kn);
}

/* A knote whose device has gone never calls that driver again. */
static const struct filterops dead_filter = {
	.f_flags = FILTEROP_ISFD | FILTEROP_MPSAFE,
	.f_detach = dead_detach,
	.f_event = dead_event,
	.f_modify = dead_modify,
	.f_process = knote_process,
};

static struct knote *
first_of(struct klist *list, m9e_site site)
{
	const int level = lock(list, site);
	struct knote *kn = SLIST_FIRST(&list->kl_list);

	unlock(list, level, site);
	return kn;
}

static void
detach(struct knote *kn)
{
	const bool needs_lock = !is_mpsafe(kn);

	if (needs_lock)
		KERNEL_LOCK();
	kn->kn_fop->f_detach(kn);
	if (needs_lock)
		KERNEL_UNLOCK();
}

/*
 * Each knote's f_detach takes it off the list, and needs the lock for that.
 * The kernel sleeps for a knote that another thread is working on.
 */
void
KERNEL(klist_invalidate)(struct klist *list)
{
	struct knote *kn;

	NET_ASSERT_UNLOCKED();
	m9e_may_sleep("klist_invalidate", NULL, M9E_CALLER);
	while ((kn = first_of(list, M9E_CALLER)) != NULL) {
		detach(kn);
		if (first_of(list, M9E_CALLER) == kn)
			m9e_panic(M9E_CALLER,
			    "klist_invalidate: f_detach left its knote on the "
			    "list");
		kn->kn_fop = &dead_filter;
		dead_event(kn, 0);
		kn->kn_status |= KN_ACTIVE;
	}
}

static void
notify(struct klist *list, long hint, m9e_site site)
{
	struct knote *kn, *next;

	SLIST_FOREACH_SAFE(kn, &list->kl_list, kn_selnext, next) {
		check_filter(kn, site);
		if (kn->kn_fop->f_event(kn, hint) != 0)
			kn->kn_status |= KN_ACTIVE;
	}
}

void
KERNEL(knote_locked)(struct klist *list, long hint)
{
	require_locked(list, M9E_CALLER);
	notify(list, hint, M9E_CALLER);
}

void
KERNEL(knote)(struct klist *list, long hint)
{
	const int level = lock(list, M9E_CALLER);

	notify(list, hint, M9E_CALLER);
	unlock(list, level, M9E_CALLER);
}

int
KERNEL(knote_modify)(const struct kevent *event, struct knote *kn)
{
	check_filter(kn, M9E_CALLER);
	kn->kn_sfflags = (int)event->fflags;
	kn->kn_sdata = event->data;
	kn->kn_kevent.udata = event->udata;
	return kn->kn_fop->f_event(kn, 0);
}

int
KERNEL(knote_process)(struct knote *kn, struct kevent *event)
{
	if ((event == NULL || (kn->kn_flags & EV_ONESHOT) == 0) &&
	    kn->kn_fop->f_event(kn, 0) == 0)
		return 0;
	check_filter(kn, M9E_CALLER);
	if (event != NULL) {
		*event = kn->kn_kevent;
		if ((kn->kn_flags & EV_CLEAR) != 0)
			kn->kn_data = kn->kn_fflags = 0;
	}
	return 1;
}
