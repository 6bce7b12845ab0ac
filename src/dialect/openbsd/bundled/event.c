/* Lists of knotes.  A tree has its own, in kern_event.c. */
#include "dialect/openbsd/openbsd.h"

#include <sys/event.h>

static void
lock(struct klist *list, m9e_site site)
{
	if (list->kl_mutex != NULL)
		mutex_acquire(list->kl_mutex, 0, site);
	else if (list->kl_rwlock != NULL)
		rwlock_acquire(list->kl_rwlock, RW_WRITE, site);
	else
		KERNEL_LOCK();
}

static void
unlock(struct klist *list, m9e_site site)
{
	if (list->kl_mutex != NULL)
		mutex_release(list->kl_mutex, site);
	else if (list->kl_rwlock != NULL)
		rwlock_release(list->kl_rwlock, M9E_EXCLUSIVE, site);
	else
		KERNEL_UNLOCK();
}

static void
require_locked(struct klist *list, const char *op, m9e_site site)
{
	bool held = _kernel_lock_held();

	if (list->kl_mutex != NULL)
		held = mtx_owned(list->kl_mutex);
	else if (list->kl_rwlock != NULL)
		held = rw_write_held(list->kl_rwlock);
	if (!held)
		m9e_rule_broken(M9_LOCK_MISUSE, site,
		    "%s was called without the lock of its klist", op);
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
	require_locked(list, "klist_insert_locked", M9E_CALLER);
	SLIST_INSERT_HEAD(&list->kl_list, kn, kn_selnext);
}

void
KERNEL(klist_insert)(struct klist *list, struct knote *kn)
{
	lock(list, M9E_CALLER);
	SLIST_INSERT_HEAD(&list->kl_list, kn, kn_selnext);
	unlock(list, M9E_CALLER);
}

void
KERNEL(klist_remove_locked)(struct klist *list, struct knote *kn)
{
	require_locked(list, "klist_remove_locked", M9E_CALLER);
	SLIST_REMOVE(&list->kl_list, kn, knote, kn_selnext);
}

void
KERNEL(klist_remove)(struct klist *list, struct knote *kn)
{
	lock(list, M9E_CALLER);
	SLIST_REMOVE(&list->kl_list, kn, knote, kn_selnext);
	unlock(list, M9E_CALLER);
}

/* Each knote's f_detach takes it off the list, and needs the lock for that. */
void
KERNEL(klist_invalidate)(struct klist *list)
{
	struct knote *kn;

	NET_ASSERT_UNLOCKED();
	while ((kn = SLIST_FIRST(&list->kl_list)) != NULL) {
		kn->kn_fop->f_detach(kn);
		if (SLIST_FIRST(&list->kl_list) == kn)
			m9e_panic(M9E_CALLER,
			    "klist_invalidate: f_detach left its knote on the "
			    "list");
		kn->kn_flags |= EV_EOF | EV_ONESHOT;
		kn->kn_status |= KN_ACTIVE;
	}
}

static void
notify(struct klist *list, long hint)
{
	struct knote *kn, *next;

	SLIST_FOREACH_SAFE(kn, &list->kl_list, kn_selnext, next)
		if (kn->kn_fop->f_event(kn, hint) != 0)
			kn->kn_status |= KN_ACTIVE;
}

void
KERNEL(knote_locked)(struct klist *list, long hint)
{
	require_locked(list, "knote_locked", M9E_CALLER);
	notify(list, hint);
}

void
KERNEL(knote)(struct klist *list, long hint)
{
	lock(list, M9E_CALLER);
	notify(list, hint);
	unlock(list, M9E_CALLER);
}

int
KERNEL(knote_modify)(const struct kevent *event, struct knote *kn)
{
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
	if (event != NULL) {
		*event = kn->kn_kevent;
		if ((kn->kn_flags & EV_CLEAR) != 0)
			kn->kn_data = kn->kn_fflags = 0;
	}
	return 1;
}
