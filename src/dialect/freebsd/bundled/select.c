/*
 * selrecord(9) and knlist(9).  No process polls here, so only a test puts notes
 * on a list, by calling the driver's d_kqfilter.
 */
#include "dialect/freebsd/freebsd.h"

#include <sys/selinfo.h>

void
selrecord(struct thread *td __unused, struct selinfo *info)
{
	m9e_require_live(info, "selinfo", M9E_CALLER);
	info->si_recorded = true;
}

static void
wake(struct selinfo *info, m9e_site site)
{
	m9e_require_live(info, "selinfo", site);
	info->si_recorded = false;
}

void
selwakeup(struct selinfo *info)
{
	wake(info, M9E_CALLER);
}

void
selwakeuppri(struct selinfo *info, int priority __unused)
{
	wake(info, M9E_CALLER);
}

void
seldrain(struct selinfo *info)
{
	wake(info, M9E_CALLER);
}

void
knlist_init_mtx(struct knlist *list, struct mtx *lock)
{
	SLIST_INIT(&list->kl_list);
	list->kl_lockarg = lock;
}

static void
enter(const struct knlist *list, bool is_locked, m9e_site site)
{
	m9e_require_live(list, "knlist", site);
	if (list->kl_lockarg == NULL)
		return;
	lock_object_assert(
	    list->kl_lockarg, is_locked ? LA_XLOCKED : LA_UNLOCKED, site);
	if (!is_locked)
		m9e_lock_acquire(list->kl_lockarg, M9E_EXCLUSIVE, site);
}

static void
leave(const struct knlist *list, bool was_locked, m9e_site site)
{
	if (list->kl_lockarg != NULL && !was_locked)
		m9e_lock_release(list->kl_lockarg, M9E_EXCLUSIVE, site);
}

void
knlist_add(struct knlist *list, struct knote *note, int is_locked)
{
	enter(list, is_locked, M9E_CALLER);
	SLIST_INSERT_HEAD(&list->kl_list, note, kn_selnext);
	leave(list, is_locked, M9E_CALLER);
}

void
knlist_remove(struct knlist *list, struct knote *note, int is_locked)
{
	struct knote **link = &SLIST_FIRST(&list->kl_list);

	enter(list, is_locked, M9E_CALLER);
	while (*link != NULL && *link != note)
		link = &SLIST_NEXT(*link, kn_selnext);
	if (*link == NULL)
		m9e_panic(
		    M9E_CALLER, "knlist_remove: the note is not on the list");
	*link = SLIST_NEXT(note, kn_selnext);
	leave(list, is_locked, M9E_CALLER);
}

void
knlist_clear(struct knlist *list, int is_locked)
{
	struct knote *note;

	enter(list, is_locked, M9E_CALLER);
	SLIST_FOREACH(note, &list->kl_list, kn_selnext)
		note->kn_flags |= EV_EOF | EV_ONESHOT;
	SLIST_INIT(&list->kl_list);
	leave(list, is_locked, M9E_CALLER);
}

int
knlist_empty(struct knlist *list)
{
	enter(list, true, M9E_CALLER);
	return SLIST_EMPTY(&list->kl_list);
}

void
knlist_destroy(struct knlist *list)
{
	if (SLIST_EMPTY(&list->kl_list))
		return;
	if (!LEGACY)
		m9e_panic(M9E_CALLER, "destroying knlist %p with knotes on it",
		    (void *)list);
	m9e_rule_prints(M9_LEAK, M9E_CALLER,
	    "a knlist was destroyed with notes still on it",
	    "WARNING: destroying knlist w/ knotes on it!");
	SLIST_INIT(&list->kl_list);
}

void
knote(struct knlist *list, long hint, int flags)
{
	const bool is_locked = (flags & KNF_LISTLOCKED) != 0;
	struct knote *note;

	if (list == NULL)
		return;
	enter(list, is_locked, M9E_CALLER);
	SLIST_FOREACH(note, &list->kl_list, kn_selnext)
		if (note->kn_fop->f_event(note, hint))
			note->kn_status |= KN_ACTIVE;
	leave(list, is_locked, M9E_CALLER);
}
