/* What a kernel with INVARIANTS and WITNESS says, where it would notice. */
#include "dialect/freebsd/freebsd.h"

static bool
is_zone(const struct m9e_type_spec *type)
{
	return type != NULL && type->family != M9E_MALLOC;
}

/* Small blocks of every malloc type come from one zone for each size. */
static bool
has_slab(const struct m9e_trouble *t)
{
	return is_zone(t->type) || t->charge <= m9e_dialect.largest_bucket;
}

struct zone_name {
	char text[80];
};

static struct zone_name
zone_name(const struct m9e_trouble *t)
{
	struct zone_name name;

	if (is_zone(t->type))
		m9e_format(name.text, sizeof(name.text), "%s", t->type->name);
	else
		m9e_format(name.text, sizeof(name.text), "%s%zu",
		    LEGACY ? "" : "malloc-", m9e_roundup(t->size));
	return name;
}

static void
diagnose_stray(const struct m9e_trouble *t, struct m9e_report *r)
{
	const uintptr_t page = (uintptr_t)t->address & -M9E_PAGE_SIZE;

	if (is_zone(t->claimed_type))
		m9e_panics(r, "uma: Freed item %p did not belong to zone %s",
		    t->address, t->claimed_type->name);
	else if (same_text(t->op, "realloc"))
		m9e_panics(r, "realloc: address %p out of range", t->address);
	else
		m9e_panics(r, "free: address %p(%#lx) has not been allocated.",
		    t->address, (u_long)page);
}

static void
diagnose_bad_item(
    const char *how, const struct m9e_trouble *t, struct m9e_report *r)
{
	if (!has_slab(t))
		diagnose_stray(t, r);
	else
		m9e_panics(r, "%s free of %s%p from zone %p(%s)", how,
		    LEGACY ? "item " : "", t->address, t->type->key,
		    zone_name(t).text);
}

/* The last word of a free malloc block holds its type, and is not checked. */
static void
diagnose_trash(const struct m9e_trouble *t, struct m9e_report *r)
{
	const size_t checked =
	    is_zone(t->type) ? t->size : t->charge - sizeof(void *);
	char line[128];

	if (!has_slab(t) || t->offset >= checked)
		return;
	m9e_format(line, sizeof(line),
	    "Memory modified after free %p(%zu) val=%x @ %p", t->address,
	    checked, t->found, (const char *)t->address + t->offset);
	if (is_zone(t->type) && !LEGACY)
		m9e_panics(r, "%s", line);
	else
		m9e_prints(r, "%s", line);
	if (!is_zone(t->type))
		m9e_panics(r, "Most recently used by %s", t->type->name);
}

static void
diagnose_leak(const struct m9e_trouble *t, struct m9e_report *r)
{
	if (is_zone(t->type))
		m9e_prints(r,
		    "Freed UMA keg (%s) was not empty (%lu items).  Lost %zu "
		    "pages of memory.",
		    t->type->name, t->count, howmany(t->size, M9E_PAGE_SIZE));
	else
		m9e_prints(r,
		    "Warning: memory type %s leaked memory on destroy (%lu "
		    "allocations, %zu bytes leaked).",
		    t->type->name, t->count, t->size);
}

static void
print_held(const struct m9e_held *l, struct m9e_report *r)
{
	m9e_prints(r, "%s %s %s (%p) locked @ %s",
	    l->exclusive ? "exclusive" : "shared", l->sort, l->name, l->lock,
	    m9e_where(l->site));
}

/* An epoch is a lock only to us. */
static bool
witness_sees(const struct m9e_held *l)
{
	return l->lock != NULL && !same_text(l->sort, EPOCH);
}

static void
diagnose_sleep(const struct m9e_trouble *t, struct m9e_report *r)
{
	static const char warning[] =
	    "with the following non-sleepable locks held:";

	if (t->type != NULL && !is_zone(t->type) &&
	    m9e_context.level >= M9E_INTR_THREAD)
		m9e_panics(r, "malloc(M_WAITOK) in interrupt context");
	else if (witness_sees(&t->held)) {
		if (t->type != NULL)
			m9e_prints(r, "uma_zalloc_arg: zone \"%s\" %s",
			    zone_name(t).text, warning);
		else
			m9e_prints(r, "%s %s",
			    same_text(t->op, SLEEP_OP) ? "Sleeping" : t->op,
			    warning);
		print_held(&t->held, r);
	} else if (t->type != NULL || !same_text(t->op, SLEEP_OP))
		return; /* noticed only if it comes to a sleep */
	else if (m9e_context.level == M9E_PROCESS && t->held.lock == NULL)
		m9e_panics(r, "mi_switch: switch in a critical section");
	else
		m9e_panics(r, "%s",
		    LEGACY ?
			"Trying sleep, but thread marked as sleeping "
			"prohibited" :
			"sleepq_add: td to sleep with sleeping prohibited");
}

static void
print_pair(const struct m9e_trouble *t, struct m9e_report *r)
{
	m9e_prints(r, " 1st %p %s @ %s", t->held.lock, t->held.name,
	    m9e_where(t->held.site));
	m9e_prints(r, " 2nd %p %s @ %s", t->lock.lock, t->lock.name,
	    m9e_where(t->lock.site));
}

static void
diagnose_blocking(const struct m9e_trouble *t, struct m9e_report *r)
{
	if (m9e_context.level == M9E_INTR_FAST || m9e_context.critical != 0 ||
	    m9e_context.spin_locks != 0)
		m9e_panics(r, "%s (%s) %s @ %s",
		    LEGACY ? "blockable sleep lock" :
			     "acquiring blockable sleep lock with spinlock or "
			     "critical section held",
		    t->lock.sort, t->lock.name, m9e_where(t->lock.site));
	else if (witness_sees(&t->held)) {
		m9e_prints(
		    r, "lock order reversal: (sleepable after non-sleepable)");
		print_pair(t, r);
	}
}

static bool
is_mutex(const struct m9e_held *l)
{
	return same_text(l->sort, SLEEP_MUTEX) ||
	    same_text(l->sort, SPIN_MUTEX);
}

static void
diagnose_recursion(const struct m9e_trouble *t, struct m9e_report *r)
{
	if (t->lock.exclusive != t->held.exclusive)
		m9e_panics(
		    r, "%s", t->held.exclusive ? "excl->share" : "share->excl");
	else
		m9e_panics(r, "recursed on non-recursive %s %s @ %s",
		    is_mutex(&t->lock) ? "mutex" : t->lock.sort, t->lock.name,
		    m9e_where(t->lock.site));
}

static void
diagnose_lock(const struct m9e_trouble *t, struct m9e_report *r)
{
	switch (t->cause) {
	case M9E_LOCK_UNKNOWN:
		m9e_panics(r, "lock %p is not initialized", t->lock.lock);
		break;
	case M9E_LOCK_RECURSED:
		diagnose_recursion(t, r);
		break;
	case M9E_LOCK_NOT_OWNED:
		m9e_panics(r, "lock (%s) %s not locked @ %s", t->lock.sort,
		    t->lock.name, m9e_where(t->lock.site));
		break;
	case M9E_LOCK_DESTROYED_HELD:
		m9e_panics(r, "%s lock still held", t->lock.sort);
		break;
	case M9E_LOCK_LEFT_HELD:
		m9e_prints(r, "Returning with the following locks held:");
		print_held(&t->lock, r);
		m9e_panics(r, "witness_warn");
		break;
	case M9E_LOCK_REVERSAL:
		m9e_prints(r, "lock order reversal:");
		print_pair(t, r);
		break;
	case M9E_LOCK_DUPLICATE:
		m9e_prints(r, "acquiring duplicate lock of same type: \"%s\"",
		    t->lock.name);
		print_pair(t, r);
		break;
	default:
		break;
	}
}

void
diagnose(const struct m9e_trouble *t, struct m9e_report *r)
{
	switch (t->cause) {
	case M9E_FOREIGN_POINTER:
		diagnose_stray(t, r);
		break;
	case M9E_INTERIOR_POINTER:
		diagnose_bad_item("Unaligned", t, r);
		break;
	case M9E_FREED_TWICE:
		diagnose_bad_item("Duplicate", t, r);
		break;
	case M9E_OTHER_TYPE:
		/* Between malloc types, only the statistics suffer. */
		if (is_zone(t->claimed_type) || is_zone(t->type))
			diagnose_stray(t, r);
		break;
	case M9E_WROTE_FREED:
		diagnose_trash(t, r);
		break;
	case M9E_LEAKED_AT_DETACH:
		diagnose_leak(t, r);
		break;
	case M9E_NEVER_FITS:
	case M9E_NO_SPACE:
	case M9E_COLD_SLEEP:
		/* At a zone's limit the kernel sleeps for ever, in silence. */
		if (t->count == 0)
			m9e_panics(r,
			    "kmem_malloc(%zu): kmem_map too small: %zu total "
			    "allocated",
			    t->size, m9e_memory_used());
		break;
	case M9E_SLEEP_FORBIDDEN:
		diagnose_sleep(t, r);
		break;
	case M9E_BLOCK_FORBIDDEN:
		diagnose_blocking(t, r);
		break;
	case M9E_CRITICAL_UNDERFLOW:
		m9e_panics(r, "critical_exit: td_critnest == 0");
		break;
	default:
		diagnose_lock(t, r);
		break;
	}
}
