/*
 * rman(9).  It is not the tree's, since its accessors must also serve the PCI
 * bus's resources.  A manager's list has its regions, and what is reserved,
 * in the order of their starts.
 */
#include "dialect/freebsd/machine/newbus.h"

#ifdef HAS_NEWBUS
static const struct m9e_resource_spec region_spec = { "rman region",
	"given up" };
static const struct m9e_resource_spec range_spec = { "rman resource",
	"released" };

static struct resource_i *
inside(const struct resource *r, m9e_site site)
{
	m9e_require_live(r, "resource", site);
	return r->__r_i;
}

#define GETTER(type, name, value)                                   \
	type KERNEL(name)(struct resource * r)                      \
	{                                                           \
		const struct resource_i *i = inside(r, M9E_CALLER); \
                                                                    \
		return value;                                       \
	}

GETTER(bus_space_handle_t, rman_get_bushandle, i->visible.r_bushandle)
GETTER(bus_space_tag_t, rman_get_bustag, i->visible.r_bustag)
GETTER(device_t, rman_get_device, i->owner)
GETTER(u_long, rman_get_end, i->end)
GETTER(u_int, rman_get_flags, i->flags)
GETTER(int, rman_get_rid, i->rid)
GETTER(u_long, rman_get_size, i->end - i->start + 1)
GETTER(u_long, rman_get_start, i->start)
GETTER(int, rman_get_type, i->type)
GETTER(void *, rman_get_virtual, i->virtual)

#define SETTER(name, type, member)                         \
	void KERNEL(name)(struct resource * r, type value) \
	{                                                  \
		inside(r, M9E_CALLER)->member = value;     \
	}

SETTER(rman_set_bushandle, bus_space_handle_t, visible.r_bushandle)
SETTER(rman_set_bustag, bus_space_tag_t, visible.r_bustag)
SETTER(rman_set_device, device_t, owner)
SETTER(rman_set_rid, int, rid)
SETTER(rman_set_type, int, type)
SETTER(rman_set_virtual, void *, virtual)

int
KERNEL(rman_activate_resource)(struct resource *r)
{
	inside(r, M9E_CALLER)->flags |= RF_ACTIVE;
	return 0;
}

int
KERNEL(rman_deactivate_resource)(struct resource *r)
{
	inside(r, M9E_CALLER)->flags &= ~(u_int)RF_ACTIVE;
	return 0;
}

int
KERNEL(rman_is_region_manager)(struct resource *r, struct rman *manager)
{
	return inside(r, M9E_CALLER)->manager == manager;
}

uint32_t
KERNEL(rman_make_alignment_flags)(uint32_t size)
{
	return RF_ALIGNMENT_LOG2(
	    size > 1 ? 32U - (u_int)__builtin_clz(size - 1) : 0U);
}

static bool
is_reserved(const struct resource_i *i)
{
	return (i->flags & RF_ALLOCATED) != 0;
}

static struct resource_i *
add(struct rman *manager, const struct m9e_resource_spec *spec, u_long start,
    u_long end, m9e_site site)
{
	struct resource_i *i =
	    m9e_resource_get(spec, sizeof(*i), M9E_NOWAIT, site);
	struct resource_i *later;

	if (i != NULL) {
		*i = (struct resource_i){ .visible.__r_i = i,
			.manager = manager,
			.start = start,
			.end = end };
		TAILQ_FOREACH(later, &manager->rm_list, link)
			if (later->start > start)
				break;
		if (later != NULL)
			TAILQ_INSERT_BEFORE(later, i, link);
		else
			TAILQ_INSERT_TAIL(&manager->rm_list, i, link);
	}
	return i;
}

/* The kernel allocates a mutex here, and may fail to. */
int
KERNEL(rman_init)(struct rman *manager)
{
	if (manager->rm_start == 0 && manager->rm_end == 0)
		manager->rm_end = ~0UL;
	if (manager->rm_type != RMAN_ARRAY)
		m9e_panic(M9E_CALLER,
		    manager->rm_type == RMAN_GAUGE ? "implement RMAN_GAUGE" :
						     "rman_init");
	TAILQ_INIT(&manager->rm_list);
	return m9e_step_fails("rman_init", M9E_CALLER) ? ENOMEM : 0;
}

/* Regions that touch are one, so that a range may lie across the join. */
static void
merge_regions(struct rman *manager, m9e_site site)
{
	struct resource_i *i, *next, *last = NULL;

	for (i = TAILQ_FIRST(&manager->rm_list); i != NULL; i = next) {
		next = TAILQ_NEXT(i, link);
		if (is_reserved(i))
			continue;
		if (last == NULL || last->end + 1 != i->start) {
			last = i;
			continue;
		}
		last->end = i->end;
		TAILQ_REMOVE(&manager->rm_list, i, link);
		m9e_resource_put(&region_spec, i, "rman_manage_region", site);
	}
}

int
KERNEL(rman_manage_region)(struct rman *manager, u_long start, u_long end)
{
	const struct resource_i *i;

	if (start < manager->rm_start || end > manager->rm_end)
		return EINVAL;
	TAILQ_FOREACH(i, &manager->rm_list, link)
		if (i->start <= end && start <= i->end)
			return EBUSY;
	if (add(manager, &region_spec, start, end, M9E_CALLER) == NULL)
		return ENOMEM;
	merge_regions(manager, M9E_CALLER);
	return 0;
}

int
KERNEL(rman_fini)(struct rman *manager)
{
	struct resource_i *i;

	TAILQ_FOREACH(i, &manager->rm_list, link)
		if (is_reserved(i))
			return EBUSY;
	while ((i = TAILQ_FIRST(&manager->rm_list)) != NULL) {
		TAILQ_REMOVE(&manager->rm_list, i, link);
		m9e_resource_put(&region_spec, i, "rman_fini", M9E_CALLER);
	}
	return 0;
}

/* Two may share only the very same range. */
static const struct resource_i *
obstacle(const struct rman *manager, u_long start, u_long end, u_int flags)
{
	const struct resource_i *i;

	TAILQ_FOREACH(i, &manager->rm_list, link)
		if (is_reserved(i) && i->start <= end && start <= i->end &&
		    ((i->flags & flags & RF_SHAREABLE) == 0 ||
			i->start != start || i->end != end))
			break;
	return i;
}

/* The lowest place in a region that meets a request. */
static bool
find_place(const struct resource_i *region, const struct request *q,
    u_int flags, u_long *place)
{
	const u_long mask = (1UL << RF_ALIGNMENT(q->flags)) - 1;
	const u_long last = MIN(q->end, region->end);
	const struct resource_i *other;

	for (u_long from = MAX(q->start, region->start);;
	     from = other->end + 1) {
		*place = (from + mask) & ~mask;
		if (*place < from || *place > last ||
		    q->count - 1 > last - *place)
			return false;
		other = obstacle(
		    region->manager, *place, *place + q->count - 1, flags);
		if (other == NULL || other->end >= last)
			return other == NULL;
	}
}

/* A range is shared only if no free one will do. */
struct resource *
KERNEL(rman_reserve_resource)(struct rman *manager, u_long start, u_long end,
    u_long count, u_int flags, device_t dev)
{
	const struct request q = {
		.start = start, .end = end, .count = count, .flags = flags
	};
	struct resource_i *i;
	u_long place = 0;

	TAILQ_FOREACH(i, &manager->rm_list, link)
		if (!is_reserved(i) &&
		    (find_place(i, &q, 0, &place) ||
			find_place(i, &q, flags, &place)))
			break;
	if (i == NULL ||
	    (i = add(manager, &range_spec, place, place + count - 1,
		 M9E_CALLER)) == NULL)
		return NULL;
	i->flags = flags | RF_ALLOCATED;
	i->owner = dev;
	return &i->visible;
}

int
KERNEL(rman_release_resource)(struct resource *r)
{
	if (m9e_resource_is_live(&range_spec, r))
		TAILQ_REMOVE(&r->__r_i->manager->rm_list, r->__r_i, link);
	m9e_resource_put(&range_spec, r, "rman_release_resource", M9E_CALLER);
	return 0;
}
#endif
