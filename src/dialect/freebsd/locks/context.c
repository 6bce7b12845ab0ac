/* Where an allocator may be called: the CONTEXT section of malloc(9). */
#include "dialect/freebsd/freebsd.h"

static bool
find_held(bool (*is_wanted)(const struct m9e_held *), struct m9e_held *held)
{
	for (unsigned i = 0; m9e_lock_held(i, held); i++)
		if (is_wanted(held))
			return true;
	return false;
}

static bool
spins(const struct m9e_held *held)
{
	return (held->flags & M9E_LOCK_SPIN) != 0;
}

static bool
is_vnode_interlock(const struct m9e_held *held)
{
	return same_text(held->name, "vnode interlock");
}

/* A filter runs in a critical section.  Return whether a rule was broken. */
static bool
check_not_critical(const char *op, m9e_site site)
{
	struct m9e_report r = {
		.kind = M9_BAD_CONTEXT, .site = site, .verb = "called"
	};
	struct m9e_held held;

	if (m9e_context.level == M9E_INTR_FAST)
		m9e_sentence(
		    &r, "%s may not be called in a fast interrupt handler", op);
	else if (!LEGACY && find_held(spins, &held)) {
		m9e_sentence(&r,
		    "%s may not be called while holding spin mutex \"%s\"", op,
		    held.name);
		m9e_note(&r, "locked", held.site);
	} else if (!LEGACY && m9e_context.critical != 0)
		m9e_sentence(
		    &r, "%s may not be called in a critical section", op);
	else
		return false;
	if (!LEGACY)
		m9e_panics(&r,
		    "%s: called with spinlock or critical section held", op);
	m9e_raise(&r);
	return true;
}

static void
check_no_vnode_interlock(const char *op, m9e_site site)
{
	struct m9e_report r = {
		.kind = M9_LOCK_ORDER, .site = site, .verb = "called"
	};
	struct m9e_held held;

	if (!find_held(is_vnode_interlock, &held))
		return;
	m9e_sentence(&r,
	    "%s was called under a vnode interlock, which comes after the "
	    "VM object lock that it takes",
	    op);
	m9e_note(&r, "locked", held.site);
	m9e_prints(&r, "lock order reversal:");
	m9e_prints(
	    &r, " 1st %p %s @ %s", held.lock, held.name, m9e_where(held.site));
	m9e_prints(&r, " 2nd vm object @ %s", m9e_where(site));
	m9e_raise(&r);
}

void
check_may_allocate(const char *op, const struct m9e_type *type, size_t size,
    int flags, m9e_site site)
{
	const bool waits = (how_for(flags) & M9_WAITOK) != 0;
	char what[48];

	/* In an interrupt, the kernel objects to M_WAITOK before all else. */
	if (!(waits && m9e_context.level == M9E_INTR_FAST) &&
	    check_not_critical(op, site))
		return;
	if (waits) {
		m9e_format(what, sizeof(what), "%s with M_WAITOK", op);
		m9e_may_wait(what, m9e_type_spec(type), size, site);
	}
	check_no_vnode_interlock(op, site);
}

void
check_may_free(const char *op, const void *addr, m9e_site site)
{
	if (!LEGACY && check_not_critical(op, site))
		return;
	if (addr != NULL)
		check_no_vnode_interlock(op, site);
}

void
KERNEL(critical_enter)(void)
{
	m9e_critical_enter(M9E_CALLER);
}

void
KERNEL(critical_exit)(void)
{
	m9e_critical_exit(M9E_CALLER);
}

#ifdef M9_KERNEL_TREE
/* A module's names for the same. */
void KERNEL(critical_enter_KBI)(void)
    __attribute__((alias("m9k_critical_enter")));
void KERNEL(critical_exit_KBI)(void)
    __attribute__((alias("m9k_critical_exit")));
#endif
