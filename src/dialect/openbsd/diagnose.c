/* What a DIAGNOSTIC kernel with WITNESS says, where it would notice. */
#include "dialect/openbsd/openbsd.h"

/* A free item's magic and link, before its poison. */
#define POOL_ITEM_HEADER 16

static bool
is_from(const struct m9e_type_spec *type, enum m9e_family family)
{
	return type != NULL && type->family == family;
}

static const char *
claimed_name(const struct m9e_trouble *t)
{
	return t->claimed_type != NULL ? t->claimed_type->name : "???";
}

static void
diagnose_size(const struct m9e_trouble *t, struct m9e_report *r)
{
	if (t->claimed_size > t->charge)
		m9e_panics(r, "free: size too large %zu > %zu (%p) type %s",
		    t->claimed_size, t->charge, t->address, claimed_name(t));
	else if (t->charge > 16 && t->claimed_size <= t->charge / 2)
		m9e_panics(r,
		    "free: size too small %zu <= %zu / 2 (%p) type %s",
		    t->claimed_size, t->charge, t->address, claimed_name(t));
}

static void
diagnose_malloc(const struct m9e_trouble *t, struct m9e_report *r)
{
	switch (t->cause) {
	case M9E_FOREIGN_POINTER:
	case M9E_OTHER_TYPE:
		if (!is_from(t->type, M9E_MALLOC))
			m9e_panics(r, "free: non-malloced addr %p type %s",
			    t->address, claimed_name(t));
		break;
	case M9E_OTHER_SIZE:
		diagnose_size(t, r);
		break;
	case M9E_WROTE_FREED:
		if (is_from(t->type, M9E_MALLOC) &&
		    t->offset < m9e_dialect.poison_span &&
		    t->charge <= m9e_dialect.largest_bucket)
			m9e_panics(r,
			    "Data modified on freelist: word %zu of object %p "
			    "size 0x%zx previous type %s (0x%x != 0x%x)",
			    t->offset / 4, t->address, t->charge, t->type->name,
			    t->found, t->expected);
		break;
	case M9E_COLD_SLEEP:
		if (t->count != 0)
			m9e_panics(
			    r, "malloc: cannot sleep for memory during boot");
		else
			diagnose_bsd44(t, r);
		break;
	case M9E_MINBUCKET:
		m9e_panics(
		    r, "kmeminit: minbucket too small/struct freelist too big");
		break;
	default:
		diagnose_bsd44(t, r);
		break;
	}
}

static void
diagnose_pool(
    const struct m9e_trouble *t, const char *name, struct m9e_report *r)
{
	switch (t->cause) {
	case M9E_FREED_TWICE:
		m9e_panics(r, "pool_do_put: %s: double pool_put: %p", name,
		    t->address);
		break;
	case M9E_WROTE_FREED:
		if (t->offset < POOL_ITEM_HEADER + m9e_dialect.poison_span)
			m9e_panics(r,
			    "pool_do_get: %s free list modified: page 0x%lx; "
			    "item addr %p; offset 0x%zx=0x%x",
			    name, (u_long)t->address & ~(M9E_PAGE_SIZE - 1),
			    t->address, t->offset & ~(size_t)3, t->found);
		break;
	case M9E_LEAKED_AT_DETACH:
		m9e_panics(
		    r, "pool_destroy: pool busy: still out: %lu", t->count);
		break;
	case M9E_COLD_SLEEP:
		m9e_panics(r, "pool_get: cannot sleep for memory during boot");
		break;
	default:
		break;
	}
}

/* Whoever was called does the talking, whatever the block really is. */
static void
diagnose_heap(const struct m9e_trouble *t, struct m9e_report *r)
{
	const struct m9e_type_spec *type =
	    t->claimed_type != NULL ? t->claimed_type : t->type;

	if (type == NULL || type->family == M9E_MALLOC)
		diagnose_malloc(t, r);
	else
		diagnose_pool(t, type->name, r);
}

static void
diagnose_sleep(const struct m9e_trouble *t, struct m9e_report *r)
{
	if (t->op == op_timeout_barrier)
		return;
	if (m9e_context.level != M9E_PROCESS)
		splassert_words(r, IPL_NONE, m9e_context.ipl, "assertwaitok");
	if (t->held.sort == sort_smr)
		m9e_panics(r, "kernel diagnostic assertion \"%s\" failed",
		    SMR_DEPTH " == 0");
	else if (m9e_context.spin_locks != 0)
		m9e_panics(r, "assertwaitok: non-zero mutex count: %u",
		    m9e_context.spin_locks);
}

static const char *
type_name(const struct m9e_held *l)
{
	const struct lock_type *type = NULL;

	if (l->sort == sort_mutex)
		type = ((const struct mutex *)l->lock)->mtx_lock_obj.lo_type;
	else if (l->sort == sort_rwlock || l->sort == sort_rrwlock)
		type = ((const struct rwlock *)l->lock)->rwl_lock_obj.lo_type;
	return type != NULL ? type->lt_name : l->name;
}

static void
diagnose_recursion(const struct m9e_trouble *t, struct m9e_report *r)
{
	const struct m9e_held *l = &t->lock;

	if (l->sort == sort_mutex)
		m9e_panics(r, "mtx %p: locking against myself", l->lock);
	else if (l->exclusive == t->held.exclusive && RWLOCK_HAS_OLD_PANICS)
		m9e_panics(r, "rw_enter: %s locking against myself", l->name);
	else if (l->exclusive == t->held.exclusive)
		m9e_panics(
		    r, "%s rwlock %p: enter write deadlock", l->name, l->lock);
	else if (l->exclusive) {
		m9e_prints(r,
		    "witness: exclusive lock of (%s) %s while share locked",
		    l->sort, l->name);
		m9e_panics(r, "share->excl");
	} else {
		m9e_prints(r,
		    "witness: shared lock of (%s) %s while exclusively locked",
		    l->sort, l->name);
		m9e_panics(r, "excl->share");
	}
}

static void
diagnose_not_owned(const struct m9e_trouble *t, struct m9e_report *r)
{
	const struct m9e_held *l = &t->lock;
	const struct m9e_lock_status s = m9e_lock_status(l->lock);

	if (strcmp(t->op, "downgrade") == 0 && RWLOCK_HAS_OLD_PANICS)
		m9e_panics(r, "rw_enter: %s downgrade%s", l->name,
		    s.exclusive ? ", not holder" : " of non-write lock");
	else if (strcmp(t->op, "downgrade") == 0)
		m9e_panics(r, "%s rwlock %p: downgrade when lock not held",
		    l->name, l->lock);
	else if (strcmp(t->op, "upgrade") == 0)
		m9e_panics(r, "%s rwlock %p: upgrade on %s lock", l->name,
		    l->lock, s.exclusive ? "write locked" : "unowned");
	else if (s.mine == 0)
		m9e_panics(r, "lock (%s) %s not locked", l->sort, l->name);
	else if (s.exclusive) {
		m9e_prints(r,
		    "witness: shared unlock of (%s) %s while exclusively "
		    "locked",
		    l->sort, l->name);
		m9e_panics(r, "excl->ushare");
	} else {
		m9e_prints(r,
		    "witness: exclusive unlock of (%s) %s while share locked",
		    l->sort, l->name);
		m9e_panics(r, "share->uexcl");
	}
}

static void
diagnose_lock(const struct m9e_trouble *t, struct m9e_report *r)
{
	const struct m9e_held *l = &t->lock;

	switch (t->cause) {
	case M9E_BLOCK_FORBIDDEN:
		if (m9e_context.spin_locks != 0)
			m9e_panics(r,
			    "acquiring blockable sleep lock with spinlock or "
			    "critical section held (%s) %s",
			    l->sort, l->name);
		break;
	case M9E_LOCK_UNKNOWN:
		/* The kernel would spin or fault on it; there is no way on. */
		r->fatal = true;
		break;
	case M9E_LOCK_RECURSED:
		diagnose_recursion(t, r);
		break;
	case M9E_LOCK_NOT_OWNED:
		diagnose_not_owned(t, r);
		break;
	case M9E_LOCK_REVERSAL:
		m9e_prints(r,
		    "witness: lock order reversal:\n 1st %p %s (%s)\n 2nd %p "
		    "%s (%s)",
		    t->held.lock, t->held.name, type_name(&t->held), l->lock,
		    l->name, type_name(l));
		break;
	case M9E_LOCK_DUPLICATE:
		m9e_prints(r,
		    "witness: acquiring duplicate lock of same type: \"%s\"\n "
		    "1st %s\n 2nd %s",
		    type_name(l), t->held.name, l->name);
		break;
	default:
		break;
	}
}

void
diagnose(const struct m9e_trouble *t, struct m9e_report *r)
{
	if (t->cause == M9E_SLEEP_FORBIDDEN)
		diagnose_sleep(t, r);
	else if (t->lock.lock != NULL)
		diagnose_lock(t, r);
	else
		diagnose_heap(t, r);
}
