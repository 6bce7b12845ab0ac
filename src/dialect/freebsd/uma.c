/*
 * uma(9).  The kernel may give a free item's slab back at any time, and here
 * it always does: init runs at each allocation and fini at each free, and the
 * heap checks a free item like any other block.
 *
 * UMA_ZONE_NOFREE promises that it never does, so such a zone's items stay
 * allocated and keep what init put there.  For each one in use the heap has a
 * stand-in, which takes the limit, the injected failures and the leak report.
 */
#include "dialect/freebsd/freebsd.h"

#include <vm/uma.h>

/* An item of a UMA_ZONE_NOFREE zone. */
struct stable {
	struct stable *next;
	void *item;
	void *stand_in; /* NULL while it is free */
};

/* It lies in its type's data, and so outlives a reset. */
struct uma_zone {
	struct m9e_type *type;
	int size;
	int limit;
	uint32_t flags;
	uma_ctor ctor;
	uma_dtor dtor;
	uma_init init;
	uma_fini fini;
	const char *warning;

	/* UMA_ZONE_NOFREE only; the list is changed under m9e_enter(). */
	struct m9e_type *slabs;
	struct stable *stables;
};

_Static_assert(sizeof(struct uma_zone) <= M9E_TYPE_DATA, "a zone must fit");

uma_zone_t
KERNEL(uma_zcreate)(const char *name, size_t size, uma_ctor ctor, uma_dtor dtor,
    uma_init init, uma_fini fini, int align, uint32_t flags)
{
	const struct m9e_type_spec spec = { .family = M9E_POOL,
		.name = name,
		.item_size = size,
		.item_align = align == UMA_ALIGN_CACHE ? CACHE_LINE_SIZE :
							 (size_t)align + 1 };
	struct m9e_type *type;
	struct uma_zone *zone;

	if (spec.item_align == 0 || !powerof2(spec.item_align))
		m9e_panic(M9E_CALLER, "invalid zone alignment %d for \"%s\"",
		    align, name);
	m9e_may_sleep("uma_zcreate", NULL, M9E_CALLER);
	type = m9e_type_attach(&spec, M9E_CALLER);
	zone = m9e_type_data(type);
	*zone = (struct uma_zone){ .type = type,
		.size = (int)size,
		.flags = flags,
		.ctor = ctor,
		.dtor = dtor,
		.init = init,
		.fini = fini };
	return zone;
}

static bool
is_live(const struct uma_zone *zone, const char *op, m9e_site site)
{
	struct m9e_report r;

	if (m9e_type_find(zone) != NULL)
		return true;
	r = (struct m9e_report){
		.kind = M9_BAD_TYPE, .fatal = true, .site = site
	};
	m9e_sentence(&r,
	    "%s was given a zone that was never created, or has been destroyed",
	    op);
	m9e_raise(&r);
	return false;
}

static bool
is_stable(const struct uma_zone *zone)
{
	return (zone->flags & UMA_ZONE_NOFREE) != 0;
}

/* The zone's list of stable items, which a reset has emptied. */
static struct stable **
stables_of(struct uma_zone *zone)
{
	if (zone->slabs == NULL || !m9e_type_fresh(zone->slabs)) {
		const struct m9e_type_spec *own = m9e_type_spec(zone->type);
		char name[80];
		const struct m9e_type_spec spec = { .family = M9E_KMEM,
			.name = name,
			.key = &zone->slabs,
			.item_align = own->item_align };

		m9e_format(name, sizeof(name), "%s slabs", own->name);
		zone->slabs = m9e_type_attach(&spec, NULL);
		zone->stables = NULL;
	}
	return &zone->stables;
}

static void *
slab_alloc(struct uma_zone *zone, size_t size, unsigned how, m9e_site site)
{
	void *p =
	    m9e_alloc(zone->slabs, size, (how & M9_ZERO) | M9E_IN_PLACE, site);

	m9_keep(p);
	return p;
}

/* The item for a stand-in: a free one if there is one, else *is_new. */
static void *
stable_take(struct uma_zone *zone, void *stand_in, unsigned how, bool *is_new,
    m9e_site site)
{
	struct stable *s;

	m9e_enter();
	for (s = *stables_of(zone); s != NULL && s->stand_in != NULL;)
		s = s->next;
	if ((*is_new = s == NULL)) {
		s = slab_alloc(zone, sizeof(*s), 0, site);
		s->item = slab_alloc(zone, (size_t)zone->size, how, site);
		s->next = zone->stables;
		zone->stables = s;
	}
	s->stand_in = stand_in;
	m9e_leave();
	return s->item;
}

static struct stable **
stable_link(struct uma_zone *zone, const void *item)
{
	struct stable **link;

	m9e_enter();
	for (link = stables_of(zone); *link != NULL && (*link)->item != item;)
		link = &(*link)->next;
	m9e_leave();
	return link;
}

static void
stable_discard(struct stable **link, m9e_site site)
{
	struct stable *s = *link;

	*link = s->next;
	m9e_free(s->item, NULL, M9E_ANY_SIZE, site);
	m9e_free(s, NULL, M9E_ANY_SIZE, site);
}

/* Take back an item whose destructor has run, or whose init has failed. */
static void
put(struct uma_zone *zone, void *item, bool initialised, m9e_site site)
{
	if (is_stable(zone)) {
		struct stable **link;
		void *stand_in;

		m9e_enter();
		link = stable_link(zone, item);
		stand_in = (*link)->stand_in;
		(*link)->stand_in = NULL;
		if (!initialised)
			stable_discard(link, site);
		m9e_leave();
		item = stand_in;
	} else if (initialised && zone->fini != NULL)
		zone->fini(item, zone->size);
	m9e_free(item, zone->type, M9E_ANY_SIZE, site);
}

int KERNEL(printf)(const char *, ...);
int KERNEL(uma_zone_exhausted)(uma_zone_t);

void *
KERNEL(uma_zalloc_arg)(uma_zone_t zone, void *arg, int flags)
{
	const m9e_site site = M9E_CALLER;
	/* Unlike malloc, a zone waits unless it is told not to. */
	const int wait = (flags & M_NOWAIT) != 0 ? flags & ~M_WAITOK : flags;
	bool is_new = true;
	unsigned how;
	void *item;

	if (!is_live(zone, "uma_zalloc", site))
		return NULL;
	if (m9e_constrained())
		check_may_allocate(
		    "uma_zalloc", zone->type, (size_t)zone->size, wait, site);
	how = how_for(wait) |
	    ((zone->flags & UMA_ZONE_ZINIT) != 0 ? M9_ZERO : 0U) |
	    ((zone->flags & UMA_ZONE_NODUMP) != 0 ? M9_NODUMP : 0U);
	if ((item = alloc_without_Giant(
		 zone->type, (size_t)zone->size, how, site)) == NULL) {
		if (zone->warning != NULL && KERNEL(uma_zone_exhausted)(zone))
			KERNEL(printf)
		("[zone: %s] %s\n", m9e_type_spec(zone->type)->name,
		    zone->warning);
		return NULL;
	}
	if (is_stable(zone))
		item = stable_take(zone, item, how, &is_new, site);
	if (is_new && zone->init != NULL &&
	    zone->init(item, zone->size, flags) != 0) {
		put(zone, item, false, site);
		return NULL;
	}
	if (zone->ctor != NULL &&
	    zone->ctor(item, zone->size, arg, flags) != 0) {
		put(zone, item, true, site);
		return NULL;
	}
	/* The kernel zeroes last, undoing the work of both. */
	if ((flags & M_ZERO) != 0)
		__builtin_memset(item, 0, (size_t)zone->size);
	return item;
}

/* Is it in use from this zone?  If not, raise what that is. */
static bool
is_in_use(struct uma_zone *zone, void *item, m9e_site site)
{
	struct m9e_block block;

	if (is_stable(zone)) {
		const struct stable *s;
		bool in_use;

		m9e_enter();
		s = *stable_link(zone, item);
		in_use = s != NULL && s->stand_in != NULL;
		m9e_leave();
		if (s != NULL && !in_use)
			m9e_rule_panics(M9_DOUBLE_FREE, site,
			    "an item of a UMA_ZONE_NOFREE zone was freed twice",
			    "Duplicate free of %p from zone %p(%s)", item,
			    (void *)zone, m9e_type_spec(zone->type)->name);
		if (s != NULL)
			return in_use;
	} else if (zone->dtor != NULL || zone->fini != NULL) {
		/* Neither may be let loose on memory that is not theirs. */
		if (!m9e_block(item, "free", &block, site))
			return false;
		if (block.type == zone->type)
			return true;
	} else
		return true;
	m9e_free(item, zone->type, M9E_ANY_SIZE, site);
	return false;
}

void
KERNEL(uma_zfree_arg)(uma_zone_t zone, void *item, void *arg)
{
	if (m9e_constrained())
		check_may_free("uma_zfree", item, M9E_CALLER);
	if (item == NULL || !is_live(zone, "uma_zfree", M9E_CALLER) ||
	    !is_in_use(zone, item, M9E_CALLER))
		return;
	if (zone->dtor != NULL)
		zone->dtor(item, zone->size, arg);
	put(zone, item, true, M9E_CALLER);
}

void
KERNEL(uma_zdestroy)(uma_zone_t zone)
{
	if (!is_live(zone, "uma_zdestroy", M9E_CALLER))
		return;
	if (is_stable(zone)) {
		struct stable **link = stables_of(zone);

		while (*link != NULL) {
			if ((*link)->stand_in != NULL) {
				link = &(*link)->next;
				continue;
			}
			if (zone->fini != NULL)
				zone->fini((*link)->item, zone->size);
			stable_discard(link, M9E_CALLER);
		}
	}
	m9e_type_detach(zone->type, M9E_CALLER);
}

/* The kernel rounds a limit up to fill its slabs; this one is exact. */
int
KERNEL(uma_zone_set_max)(uma_zone_t zone, int items)
{
	if (!is_live(zone, "uma_zone_set_max", M9E_CALLER))
		return 0;
	zone->limit = MAX(items, 0);
	m9e_type_limit(zone->type, (size_t)zone->limit);
	return zone->limit;
}

int
KERNEL(uma_zone_get_max)(uma_zone_t zone)
{
	return zone->limit;
}

int
KERNEL(uma_zone_get_cur)(uma_zone_t zone)
{
	struct m9_type_stats s;

	m9e_type_stats(zone->type, &s);
	return (int)s.in_use;
}

int
KERNEL(uma_zone_exhausted)(uma_zone_t zone)
{
	return zone->limit != 0 &&
	    KERNEL(uma_zone_get_cur)(zone) >= zone->limit;
}

void
KERNEL(uma_zone_set_warning)(uma_zone_t zone, const char *warning)
{
	zone->warning = warning;
}

/* Any other user may take those items, so M_NOWAIT can fail as before. */
void
KERNEL(uma_prealloc)(uma_zone_t zone, int items __unused)
{
	if (is_live(zone, "uma_prealloc", M9E_CALLER))
		m9e_may_sleep("uma_prealloc", NULL, M9E_CALLER);
}
