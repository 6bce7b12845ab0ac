/* What every sort of lock does alike. */
#include "dialect/freebsd/freebsd.h"

void
lock_object_init(struct lock_object *lo, const struct m9e_lock_spec *spec,
    bool is_new, m9e_site site)
{
	const struct m9e_lock_status s = m9e_lock_status(lo);
	u_int place;

	/* The kernel's junk has this bit too.  The stack's is left to chance.
	 */
	if (!is_new && !s.known && m9e_in_heap(lo) &&
	    (lo->lo_flags & LO_INITIALIZED) != 0)
		m9e_rule_panics(M9_LOCK_MISUSE, site,
		    "a lock was initialised in memory that was not zeroed; "
		    "allocate it with M_ZERO",
		    "lock \"%s\" %p already initialized", spec->name,
		    (void *)lo);
	/* One that was initialised before a reset is new, as at boot. */
	if (!is_new && s.fresh && (lo->lo_flags & LO_INITIALIZED) != 0)
		m9e_rule_panics(M9_LOCK_MISUSE, site,
		    "a lock was initialised again without being destroyed",
		    "lock \"%s\" %p already initialized", spec->name,
		    (void *)lo);
	place = witness_enroll(spec, site);
	m9e_lock_init(lo, spec, site);
	m9e_wrote(lo, sizeof(*lo));
	*lo = (struct lock_object){ .lo_name = spec->name,
		.lo_flags = LO_INITIALIZED | place };
}

void
lock_object_destroy(struct lock_object *lo, m9e_site site)
{
	const struct m9e_lock_status s = m9e_lock_status(lo);

	m9e_lock_destroy(lo, site);
	if (s.fresh)
		witness_depart(lo->lo_flags);
	if (s.known)
		lo->lo_flags &= ~(u_int)LO_INITIALIZED;
}

/* How a lock falls short of an assertion, or NULL. */
static const char *
shortfall(const struct m9e_lock_status *s, int what)
{
	if (what == LA_UNLOCKED)
		return s->mine != 0 ? "locked" : NULL;
	if (s->mine == 0)
		return "not locked";
	if ((what & LA_XLOCKED) != 0 && !s->exclusive)
		return "not exclusively locked";
	if ((what & LA_SLOCKED) != 0 && s->exclusive)
		return "exclusively locked";
	if ((what & LA_RECURSED) != 0 && s->mine == 1)
		return "not recursed";
	if ((what & LA_NOTRECURSED) != 0 && s->mine > 1)
		return "recursed";
	return NULL;
}

void
lock_object_assert(const struct lock_object *lo, int what, m9e_site site)
{
	const struct m9e_lock_status s = m9e_lock_status(lo);
	const char *fact = shortfall(&s, what);
	struct m9e_report r;

	if (fact == NULL)
		return;
	r = (struct m9e_report){ .kind = M9_LOCK_MISUSE,
		.address = lo,
		.site = site,
		.verb = "asserted" };
	m9e_sentence(&r,
	    "an assertion failed: lock \"%s\" is %s by this thread", s.name,
	    fact);
	/* Only mutexes have no readers. */
	if ((s.flags & M9E_LOCK_REREAD) != 0)
		m9e_panics(
		    &r, "Lock %s %s @ %s", s.name, fact, m9e_where(site));
	else
		m9e_panics(&r, "mutex %s %s at %s", s.name,
		    what == LA_UNLOCKED ? "owned" :
			s.mine == 0	? "not owned" :
			s.mine == 1	? "unrecursed" :
					  "recursed",
		    m9e_where(site));
	m9e_raise(&r);
}

u_int
KERNEL(_lock_depth)(const struct lock_object *lo)
{
	const struct m9e_lock_status s = m9e_lock_status(lo);

	return s.exclusive ? s.mine : 0;
}

struct thread *
KERNEL(_lock_owner)(const struct lock_object *lo)
{
	const struct m9e_lock_status s = m9e_lock_status(lo);

	if (!s.exclusive)
		return NULL;
	return s.mine != 0 ? KERNEL(_curthread)() : some_other_thread();
}
