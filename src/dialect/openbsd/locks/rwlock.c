/* rwlock(9): sleeping locks, their recursive form, and the network's. */
#include "dialect/openbsd/openbsd.h"

struct rwlock KERNEL(netlock) = RWLOCK_INITIALIZER("netlock");

static struct m9e_lock_spec
spec_of(const struct rwlock *rwl)
{
	const bool recursive =
	    (rwl->rwl_lock_obj.lo_flags & LO_RECURSABLE) != 0;

	return (struct m9e_lock_spec){ .sort = recursive ? sort_rrwlock :
							   sort_rwlock,
		.flags = M9E_LOCK_SLEEPS | M9E_LOCK_REREAD };
}

static void
init(struct rwlock *rwl, const char *name, unsigned lo_flags,
    const struct lock_type *type, m9e_site site)
{
	*rwl = (struct rwlock){ .rwl_name = name,
		.rwl_lock_obj = {
		    .lo_type = type, .lo_name = name, .lo_flags = lo_flags } };
	witness_attach(rwl, &rwl->rwl_lock_obj, spec_of(rwl), site);
}

static void
adopt(struct rwlock *rwl, m9e_site site)
{
	witness_adopt(rwl, &rwl->rwl_lock_obj, spec_of(rwl), site);
}

static int
take(struct rwlock *rwl, unsigned how, int flags, m9e_site site)
{
	const struct m9e_lock_status s = m9e_lock_status(rwl);
	const bool writing = s.mine != 0 && s.exclusive;

	/* To the writer, even a try is recursion. */
	if ((flags & (int)RW_NOSLEEP) != 0 && !writing)
		how |= M9E_TRY;
	if ((flags & (int)RW_DUPOK) != 0)
		how |= M9E_ONCE_DUPOK;
	if (s.mine != 0 && !writing &&
	    (how & (M9E_SHARED | M9E_TRY)) == M9E_SHARED)
		m9e_rule_broken(M9_LOCK_MISUSE, site,
		    "rwlock \"%s\" was read-locked again by a reader, which "
		    "hangs if a writer comes between",
		    s.name);
	return m9e_lock_acquire(rwl, how, site) ? 0 : EBUSY;
}

/* With RW_SLEEPFAIL, a caller that has to wait goes on without the lock. */
static int
take_unless_slept(struct rwlock *rwl, unsigned how, int flags, m9e_site site)
{
	if ((flags & (int)RW_SLEEPFAIL) == 0 || (flags & (int)RW_NOSLEEP) != 0)
		return take(rwl, how, flags, site);
	if (take(rwl, how, flags | (int)RW_NOSLEEP, site) == 0)
		return 0;
	take(rwl, how, flags, site);
	m9e_lock_release(rwl, how, site);
	return EAGAIN;
}

static void
refuse_op(const struct rwlock *rwl, int flags, m9e_site site)
{
#ifdef RW_UPGRADE
	const char *sentence = "rw_enter needs one of RW_READ, RW_WRITE, "
			       "RW_DOWNGRADE and RW_UPGRADE";
#else
	const char *sentence =
	    "rw_enter needs one of RW_READ, RW_WRITE and RW_DOWNGRADE";
#endif

	if (RWLOCK_HAS_OLD_PANICS)
		m9e_rule_panics(M9_BAD_FLAGS, site, sentence,
		    "rw_enter: unknown op 0x%x", flags);
	else
		m9e_rule_panics(M9_BAD_FLAGS, site, sentence,
		    "%s rwlock %p: rw_enter unexpected op 0x%x",
		    m9e_lock_status(rwl).name, (const void *)rwl,
		    flags & (int)RW_OPMASK);
}

int
rwlock_acquire(struct rwlock *rwl, int flags, m9e_site site)
{
	adopt(rwl, site);
	switch ((unsigned)flags & RW_OPMASK) {
	case RW_WRITE:
		return take_unless_slept(rwl, M9E_EXCLUSIVE, flags, site);
	case RW_READ:
		return take_unless_slept(rwl, M9E_SHARED, flags, site);
	case RW_DOWNGRADE:
		m9e_lock_downgrade(rwl, site);
		return 0;
#ifdef RW_UPGRADE
	case RW_UPGRADE:
		if ((flags & (int)RW_NOSLEEP) == 0)
			assertion_fails(M9_BAD_FLAGS, site,
			    "RW_UPGRADE needs RW_NOSLEEP",
			    "ISSET(flags, RW_NOSLEEP)");
		return m9e_lock_try_upgrade(rwl, site) ? 0 : EBUSY;
#endif
	default:
		refuse_op(rwl, flags, site);
		return EINVAL;
	}
}

void
rwlock_release(struct rwlock *rwl, unsigned how, m9e_site site)
{
	adopt(rwl, site);
	m9e_lock_release(rwl, how, site);
}

static int
status_of(const struct rwlock *rwl)
{
	const struct m9e_lock_status s = m9e_lock_status(rwl);

	if (s.exclusive)
		return s.mine != 0 ? RW_WRITE : RW_WRITE_OTHER;
	return s.holders != 0 ? RW_READ : 0;
}

#ifdef RWLOCK_INIT_TAKES_NO_TRACE
void
KERNEL(_rw_init_flags)(struct rwlock *rwl, const char *name, int flags,
    const struct lock_type *type)
{
	init(rwl, name, RWLOCK_LO_FLAGS(flags), type, M9E_CALLER);
}
#else
void
KERNEL(_rw_init_flags)(struct rwlock *rwl, const char *name, int flags,
    const struct lock_type *type, int trace)
{
	(void)trace;
	init(rwl, name, RWLOCK_LO_FLAGS(flags), type, M9E_CALLER);
}
#endif

int
KERNEL(rw_enter)(struct rwlock *rwl, int flags)
{
	return rwlock_acquire(rwl, flags, M9E_CALLER);
}

void
KERNEL(rw_enter_read)(struct rwlock *rwl)
{
	rwlock_acquire(rwl, RW_READ, M9E_CALLER);
}

void
KERNEL(rw_enter_write)(struct rwlock *rwl)
{
	rwlock_acquire(rwl, RW_WRITE, M9E_CALLER);
}

void
KERNEL(rw_exit)(struct rwlock *rwl)
{
	rwlock_release(rwl, M9E_EXCLUSIVE | M9E_SHARED, M9E_CALLER);
}

void
KERNEL(rw_exit_read)(struct rwlock *rwl)
{
	rwlock_release(rwl, M9E_SHARED, M9E_CALLER);
}

void
KERNEL(rw_exit_write)(struct rwlock *rwl)
{
	rwlock_release(rwl, M9E_EXCLUSIVE, M9E_CALLER);
}

int
KERNEL(rw_status)(struct rwlock *rwl)
{
	return status_of(rwl);
}

/* Modes are those that the caller may hold it in; with none, it must not. */
static void
check(struct rwlock *rwl, unsigned modes, m9e_site site)
{
	struct m9e_report r = {
		.kind = M9_LOCK_MISUSE, .address = rwl, .site = site
	};
	struct m9e_lock_status s;
	const char *state;

	adopt(rwl, site);
	s = m9e_lock_status(rwl);
	if (s.mine == 0 ?
		modes == 0 :
		(modes & (s.exclusive ? M9E_EXCLUSIVE : M9E_SHARED)) != 0)
		return;
	if (s.mine == 0)
		state = "not locked";
	else if (modes == 0)
		state = "locked";
	else
		state = s.exclusive ? "exclusively locked" :
				      "not exclusively locked";
	m9e_sentence(&r,
	    "rwlock \"%s\" is %s by this thread, against an assertion", s.name,
	    state);
	m9e_panics(&r, "lock (%s) %s %s", spec_of(rwl).sort, s.name, state);
	m9e_raise(&r);
}

void
KERNEL(rw_assert_wrlock)(struct rwlock *rwl)
{
	check(rwl, M9E_EXCLUSIVE, M9E_CALLER);
}

void
KERNEL(rw_assert_rdlock)(struct rwlock *rwl)
{
	check(rwl, M9E_SHARED, M9E_CALLER);
}

void
KERNEL(rw_assert_anylock)(struct rwlock *rwl)
{
	check(rwl, M9E_EXCLUSIVE | M9E_SHARED, M9E_CALLER);
}

void
KERNEL(rw_assert_unlocked)(struct rwlock *rwl)
{
	check(rwl, 0, M9E_CALLER);
}

void
KERNEL(_rrw_init_flags)(struct rrwlock *rrwl, const char *name, int flags,
    const struct lock_type *type)
{
	init(&rrwl->rrwl_lock, name, RRWLOCK_LO_FLAGS(flags), type, M9E_CALLER);
}

int
KERNEL(rrw_enter)(struct rrwlock *rrwl, int flags)
{
	struct rwlock *rwl = &rrwl->rrwl_lock;

	if (status_of(rwl) != RW_WRITE)
		return rwlock_acquire(rwl, flags, M9E_CALLER);
	if ((flags & (int)RW_RECURSEFAIL) != 0)
		return EDEADLK;
	m9e_lock_acquire(rwl, M9E_EXCLUSIVE | M9E_ONCE_RECURSE, M9E_CALLER);
	return 0;
}

void
KERNEL(rrw_exit)(struct rrwlock *rrwl)
{
	rwlock_release(
	    &rrwl->rrwl_lock, M9E_EXCLUSIVE | M9E_SHARED, M9E_CALLER);
}

int
KERNEL(rrw_status)(struct rrwlock *rrwl)
{
	return status_of(&rrwl->rrwl_lock);
}
