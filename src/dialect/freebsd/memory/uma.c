/*
 * uma(9).  The kernel may give a free item's slab back at any time, and here
 * it always does: init runs at each allocation and fini at each free, and the
 * heap checks a free item like any other block.  But the kernel never runs fini
 * under its caller's locks, so there it is left to a worker.
 *
 * UMA_ZONE_NOFREE promises that it never does, so such a zone's items stay
 * allocated and keep what init put there.  For each one in use the heap has a
 * stand-in, which takes the limit, the injected failures and the leak report.
 */
#include "dialect/freebsd/memory/uma.h"

#include "engine/work.h"

/* An item of a UMA_ZONE_NOFREE zone, or one of another that awaits fini. */
struct stable {
	struct stable *next;
	void *item;
	void *stand_in; /* NULL while it is free */
	m9e_site freed_at;
};

struct uma_zone *
zone_create(const char *name, size_t size, size_t align,
    const struct uma_zone *model, m9e_site site)
{
	const struct m9e_type_spec spec = { .family = M9E_POOL,
		.name = name,
		.item_size = size,
		.item_align = align };
	struct m9e_type *type;
	struct uma_zone *zone;

	m9e_may_sleep("uma_zcreate", NULL, site);
	type = m9e_type_attach(&spec, site);
	zone = m9e_type_data(type);
	*zone = *model;
	zone->type = type;
	zone->size = (int)size;
	return zone;
}

#ifdef M9_KERNEL_TREE
u_int
KERNEL(uma_get_cache_align_mask)(void)
{
	return CACHE_LINE_SIZE - 1;
}
#endif

static size_t
alignment_of(int mask)
{
#ifndef UMA_ALIGN_CACHE_AND_MASK
	/* Until it became a call that returns a real mask, it was a code. */
	if (mask == (int)UMA_ALIGN_CACHE)
		return CACHE_LINE_SIZE;
#endif
	return (size_t)mask + 1;
}

uma_zone_t
KERNEL(uma_zcreate)(const char *name, size_t size, uma_ctor ctor, uma_dtor dtor,
    uma_init init, uma_fini fini, int mask, uint32_t flags)
{
	const struct uma_zone model = { .flags = flags,
		.ctor = ctor,
		.dtor = dtor,
		.init = init,
		.fini = fini };
	const size_t align = alignment_of(mask);

	if (align == 0 || !powerof2(align))
		m9e_panic(M9E_CALLER, "invalid zone alignment %d for \"%s\"",
		    mask, name);
	return zone_create(name, size, align, &model, M9E_CALLER);
}

uma_zone_t
KERNEL(uma_zsecond_create)(const char *name, uma_ctor ctor, uma_dtor dtor,
    uma_init zinit, uma_fini zfini, uma_zone_t primary)
{
	struct uma_zone model = {
		.ctor = ctor, .dtor = dtor, .zinit = zinit, .zfini = zfini
	};

	if (!zone_is_live(primary, "uma_zsecond_create", M9E_CALLER))
		return NULL;
	model.flags = primary->flags;
	model.init = primary->init;
	model.fini = primary->fini;
	return zone_create(name, (size_t)primary->size,
	    m9e_type_spec(primary->type)->item_align, &model, M9E_CALLER);
}

bool
zone_is_live(const struct uma_zone *zone, const char *op, m9e_site site)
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
		zone->unfinished = 0;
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

static bool
initialise(const struct uma_zone *zone, void *item, int flags)
{
	if (zone->init != NULL && zone->init(item, zone->size, flags) != 0)
		return false;
	if (zone->zinit == NULL || zone->zinit(item, zone->size, flags) == 0)
		return true;
	if (zone->fini != NULL)
		zone->fini(item, zone->size);
	return false;
}

static void
finish(const struct uma_zone *zone, void *item)
{
	if (zone->zfini != NULL)
		zone->zfini(item, zone->size);
	if (zone->fini != NULL)
		zone->fini(item, zone->size);
}

static void
finish_deferred(void *object)
{
	struct uma_zone *zone = object;
	struct stable *s;

	m9e_enter();
	while ((s = *stables_of(zone)) != NULL) {
		zone->stables = s->next;
		m9e_leave();
		finish(zone, s->item);
		m9e_enter();
		m9e_free(s->item, zone->type, M9E_ANY_SIZE, s->freed_at);
		m9e_free(s, NULL, M9E_ANY_SIZE, s->freed_at);
		zone->unfinished--;
		zone_apply_limit(zone);
	}
	m9e_leave();
}

static void
finish_later(struct uma_zone *zone, void *item, m9e_site site)
{
	static const struct m9e_work_spec spec = { .sort = "drain of a zone",
		.run = finish_deferred,
		.level = M9E_PROCESS };
	struct stable **list, *s;

	m9e_enter();
	list = stables_of(zone);
	s = slab_alloc(zone, sizeof(*s), 0, site);
	*s = (struct stable){ .next = *list, .item = item, .freed_at = site };
	*list = s;
	m9_keep(item);
	zone->unfinished++;
	zone_apply_limit(zone);
	m9e_work_schedule(zone, &spec, 0, site);
	m9e_leave();
}

static bool
has_fini(const struct uma_zone *zone)
{
	return zone->fini != NULL || zone->zfini != NULL;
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
		/* Its own destructor may have freed it meanwhile. */
		if (*link == NULL || (*link)->stand_in == NULL)
			m9e_panic(site, "Duplicate free of %p from zone %p",
			    item, (void *)zone);
		stand_in = (*link)->stand_in;
		(*link)->stand_in = NULL;
		if (!initialised)
			stable_discard(link, site);
		m9e_leave();
		item = stand_in;
	} else if (initialised && has_fini(zone) && m9e_constrained()) {
		finish_later(zone, item, site);
		return;
	} else if (initialised)
		finish(zone, item);
	m9e_free(item, zone->type, M9E_ANY_SIZE, site);
}

static void
announce_full(struct uma_zone *zone)
{
	if (zone->warning != NULL)
		console_printf("[zone: %s] %s\n",
		    m9e_type_spec(zone->type)->name, zone->warning);
	if (zone->at_limit != NULL)
		zone->at_limit(zone, 1);
}

/* A new slab is zeroed, and INVARIANTS trashes only what nobody initialises. */
static bool
begins_zeroed(const struct uma_zone *zone)
{
	return (zone->flags & (UMA_ZONE_ZINIT | UMA_ZONE_NOFREE)) != 0 ||
	    zone->init != NULL || zone->fini != NULL;
}

void *
zone_alloc(struct uma_zone *zone, void *arg, int flags, m9e_site site)
{
	/* Unlike malloc, a zone waits unless it is told not to. */
	const int wait = (flags & M_NOWAIT) != 0 ? flags & ~M_WAITOK : flags;
	bool is_new = true;
	unsigned how;
	void *item;

	if (!zone_is_live(zone, "uma_zalloc", site))
		return NULL;
	if (m9e_constrained())
		check_may_allocate(
		    "uma_zalloc", zone->type, (size_t)zone->size, wait, site);
	how = how_for(wait) | (begins_zeroed(zone) ? M9_ZERO : 0U) |
	    ((zone->flags & UMA_ZONE_NODUMP) != 0 ? M9_NODUMP : 0U);
	if ((item = alloc_without_Giant(
		 zone->type, (size_t)zone->size, how, site)) == NULL) {
		if (zone_is_full(zone))
			announce_full(zone);
		return NULL;
	}
	if (is_stable(zone))
		item = stable_take(zone, item, how, &is_new, site);
	if (is_new && !initialise(zone, item, flags)) {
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

	if (is_stable(zone) ||
	    (zone->unfinished != 0 && *stable_link(zone, item) != NULL)) {
		const struct stable *s;
		bool in_use;

		m9e_enter();
		s = *stable_link(zone, item);
		in_use = s != NULL && s->stand_in != NULL;
		m9e_leave();
		if (s != NULL && !in_use)
			m9e_rule_panics(M9_DOUBLE_FREE, site,
			    is_stable(zone) ?
				"an item of a UMA_ZONE_NOFREE zone was freed "
				"twice" :
				"an item of a zone was freed twice",
			    "Duplicate free of %p from zone %p(%s)", item,
			    (void *)zone, m9e_type_spec(zone->type)->name);
		if (s != NULL)
			return in_use;
	} else if (zone->dtor != NULL || has_fini(zone)) {
		/* None may be let loose on memory that is not theirs. */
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
zone_free(struct uma_zone *zone, void *item, void *arg, m9e_site site)
{
	if (m9e_constrained())
		check_may_free("uma_zfree", item, site);
	if (item == NULL || !zone_is_live(zone, "uma_zfree", site) ||
	    !is_in_use(zone, item, site))
		return;
	if (zone->dtor != NULL)
		zone->dtor(item, zone->size, arg);
	put(zone, item, true, site);
}

void *
KERNEL(uma_zalloc_arg)(uma_zone_t zone, void *arg, int flags)
{
	return zone_alloc(zone, arg, flags, M9E_CALLER);
}

void
KERNEL(uma_zfree_arg)(uma_zone_t zone, void *item, void *arg)
{
	zone_free(zone, item, arg, M9E_CALLER);
}

void
KERNEL(uma_zdestroy)(uma_zone_t zone)
{
	if (!zone_is_live(zone, "uma_zdestroy", M9E_CALLER))
		return;
	m9e_may_sleep("uma_zdestroy", NULL, M9E_CALLER);
	if (!is_stable(zone) && zone->unfinished != 0) {
		m9e_work_cancel(zone);
		m9e_work_wait(zone, false, M9E_CALLER);
		finish_deferred(zone);
	}
	if (is_stable(zone)) {
		struct stable **link = stables_of(zone);

		while (*link != NULL) {
			if ((*link)->stand_in != NULL) {
				link = &(*link)->next;
				continue;
			}
			finish(zone, (*link)->item);
			stable_discard(link, M9E_CALLER);
		}
	}
	m9e_type_detach(zone->type, M9E_CALLER);
}
