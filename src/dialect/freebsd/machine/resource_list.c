/*
 * The lists in which a driver that is a bus keeps its children's ranges, and
 * the bus_generic_rl_*() methods that serve children from them.  An entry is a
 * resource.  A reserved entry's range is held by the bus and lent to the child.
 */
#include "dialect/freebsd/machine/newbus.h"

#ifdef HAS_NEWBUS
DESCRIPTOR(bus_get_resource_list);

static const struct m9e_resource_spec entry_spec = { "resource list entry",
	"deleted" };

static struct resource_list_entry *
find(struct resource_list *list, int type, int rid)
{
	struct resource_list_entry *e;

	STAILQ_FOREACH(e, list, link)
		if (e->type == type && e->rid == rid)
			break;
	return e;
}

static bool
is_reserved(const struct resource_list_entry *e)
{
	return (e->flags & RLE_RESERVED) != 0;
}

/* The child has it. */
static bool
is_busy(const struct resource_list_entry *e)
{
	return e->res != NULL &&
	    (!is_reserved(e) || (e->flags & RLE_ALLOCATED) != 0);
}

/* The kernel panics if it has no memory for an entry, so this does not fail. */
static struct resource_list_entry *
add(struct resource_list *list, const struct request *q, m9e_site site)
{
	struct resource_list_entry *e = find(list, q->type, *q->rid);

	if (e == NULL) {
		e = m9e_resource_get(
		    &entry_spec, sizeof(*e), M9_WAITOK | M9E_IN_PLACE, site);
		e->type = q->type;
		e->rid = *q->rid;
		STAILQ_INSERT_TAIL(list, e, link);
	} else if (e->res != NULL)
		m9e_panic(site, "resource_list_add: resource entry is busy");
	e->start = q->start;
	e->end = q->end;
	e->count = q->count;
	return e;
}

static void
discard(
    struct resource_list *list, struct resource_list_entry *e, m9e_site site)
{
	STAILQ_REMOVE(list, e, resource_list_entry, link);
	m9e_resource_put(&entry_spec, e, "resource_list_delete", site);
}

static void
forget(struct resource_list *list, int type, int rid, m9e_site site)
{
	struct resource_list_entry *e = find(list, type, rid);

	if (e != NULL && e->res != NULL)
		m9e_panic(site,
		    "resource_list_delete: resource has not been released");
	if (e != NULL)
		discard(list, e, site);
}

void
refuse_busy_entry(device_t bus, const struct request *q, m9e_site site)
{
	if (LEGACY)
		m9e_panic(site, "resource_list_alloc: resource entry is busy");
	console_printf("%s: resource entry %#x type %d for child %s is busy\n",
	    bus->nameunit, (u_int)*q->rid, q->type, q->child->nameunit);
}

static struct resource *
lend(struct resource_list_entry *e, const struct request *q)
{
	const struct claim c = { q->child, e->type, e->rid, e->res };

	if (is_busy(e) ||
	    ((q->flags & RF_ACTIVE) != 0 && bus_set_active(&c, true) != 0))
		return NULL;
	e->flags |= RLE_ALLOCATED;
	return e->res;
}

/* A grandchild's request goes on up, since the list is only the child's. */
static struct resource *
allocate(
    struct resource_list *list, device_t bus, struct request q, m9e_site site)
{
	struct resource_list_entry *e;

	if (q.child->parent != bus)
		return bus_allocate(bus->parent, &q, site);
	if (list == NULL || (e = find(list, q.type, *q.rid)) == NULL)
		return NULL;
	if (e->res != NULL && is_reserved(e))
		return lend(e, &q);
	if (e->res != NULL) {
		refuse_busy_entry(bus, &q, site);
		return NULL;
	}
	if (q.start == 0 && q.end == ~0UL) {
		q.start = e->start;
		q.count = MAX(q.count, e->count);
		q.end = MAX(e->end, q.start + q.count - 1);
	}
	if ((e->res = bus_allocate(bus->parent, &q, site)) != NULL) {
		e->start = e->res->__r_i->start;
		e->end = e->res->__r_i->end;
		e->count = q.count;
	}
	return e->res;
}

static int
take_back(struct resource_list_entry *e, const struct claim *c)
{
	int error;

	if (!is_busy(e))
		return EINVAL;
	if ((e->res->__r_i->flags & RF_ACTIVE) != 0 &&
	    (error = bus_set_active(c, false)) != 0)
		return error;
	e->flags &= ~RLE_ALLOCATED;
	return 0;
}

static int
release(struct resource_list *list, device_t bus, const struct claim *c,
    m9e_site site)
{
	struct resource_list_entry *e;
	int error;

	if (c->child->parent != bus)
		return bus_release(bus->parent, c, site);
	if (list == NULL)
		return EINVAL;
	if ((e = find(list, c->type, c->rid)) == NULL)
		m9e_panic(site, "resource_list_release: can't find resource");
	if (e->res == NULL)
		m9e_panic(
		    site, "resource_list_release: resource entry is not busy");
	if (is_reserved(e))
		return take_back(e, c);
	if ((error = bus_release(bus->parent, c, site)) == 0)
		e->res = NULL;
	return error;
}

void
KERNEL(resource_list_init)(struct resource_list *list)
{
	STAILQ_INIT(list);
}

void
KERNEL(resource_list_free)(struct resource_list *list)
{
	struct resource_list_entry *e;

	while ((e = STAILQ_FIRST(list)) != NULL) {
		if (e->res != NULL)
			m9e_panic(M9E_CALLER,
			    "resource_list_free: resource entry is busy");
		discard(list, e, M9E_CALLER);
	}
}

void
KERNEL(resource_list_purge)(struct resource_list *list)
{
	struct resource_list_entry *e;

	while ((e = STAILQ_FIRST(list)) != NULL) {
		if (e->res != NULL) {
			const struct claim c = { e->res->__r_i->owner, e->type,
				e->rid, e->res };

			bus_release(c.child->parent, &c, M9E_CALLER);
		}
		discard(list, e, M9E_CALLER);
	}
}

struct resource_list_entry *
KERNEL(resource_list_add)(struct resource_list *list, int type, int rid,
    u_long start, u_long end, u_long count)
{
	return add(list,
	    &(struct request){ NULL, type, &rid, start, end, count, 0 },
	    M9E_CALLER);
}

int
KERNEL(resource_list_add_next)(struct resource_list *list, int type,
    u_long start, u_long end, u_long count)
{
	int rid = 0;

	while (find(list, type, rid) != NULL)
		rid++;
	add(list, &(struct request){ NULL, type, &rid, start, end, count, 0 },
	    M9E_CALLER);
	return rid;
}

struct resource_list_entry *
KERNEL(resource_list_find)(struct resource_list *list, int type, int rid)
{
	return find(list, type, rid);
}

int
KERNEL(resource_list_busy)(struct resource_list *list, int type, int rid)
{
	const struct resource_list_entry *e = find(list, type, rid);

	return e != NULL && is_busy(e);
}

int
KERNEL(resource_list_reserved)(struct resource_list *list, int type, int rid)
{
	const struct resource_list_entry *e = find(list, type, rid);

	return e != NULL && is_reserved(e);
}

void
KERNEL(resource_list_delete)(struct resource_list *list, int type, int rid)
{
	forget(list, type, rid, M9E_CALLER);
}

struct resource *
KERNEL(resource_list_alloc)(struct resource_list *list, device_t bus,
    device_t child, int type, int *rid, u_long start, u_long end, u_long count,
    u_int flags)
{
	return allocate(list, bus,
	    (struct request){ child, type, rid, start, end, count, flags },
	    M9E_CALLER);
}

int
KERNEL(resource_list_release)(
    struct resource_list *list, device_t bus, device_t child, CLAIM_PARAMETERS)
{
	return release(list, bus, CLAIM(child), M9E_CALLER);
}

/* Return EBUSY if the child had any. */
int
KERNEL(resource_list_release_active)(
    struct resource_list *list, device_t bus, device_t child, int type)
{
	struct resource_list_entry *e;
	int result = 0;

	STAILQ_FOREACH(e, list, link)
		if (e->type == type && is_busy(e)) {
			release(list, bus,
			    &(struct claim){ child, type, e->rid, e->res },
			    M9E_CALLER);
			result = EBUSY;
		}
	return result;
}

struct resource *
KERNEL(resource_list_reserve)(struct resource_list *list, device_t bus,
    device_t child, int type, int *rid, u_long start, u_long end, u_long count,
    u_int flags)
{
	struct resource *r;

	if (child->parent != bus)
		m9e_panic(M9E_CALLER,
		    "resource_list_reserve() should only be called for direct "
		    "children");
	if ((flags & RF_ACTIVE) != 0)
		m9e_panic(M9E_CALLER,
		    "resource_list_reserve() should only reserve inactive "
		    "resources");
	r = allocate(list, bus,
	    (struct request){ child, type, rid, start, end, count, flags },
	    M9E_CALLER);
	if (r != NULL)
		find(list, type, *rid)->flags |= RLE_RESERVED;
	return r;
}

int
KERNEL(resource_list_unreserve)(
    struct resource_list *list, device_t bus, device_t child, int type, int rid)
{
	struct resource_list_entry *e = find(list, type, rid);

	if (child->parent != bus)
		m9e_panic(M9E_CALLER,
		    "resource_list_unreserve() should only be called for "
		    "direct children");
	if (e == NULL)
		m9e_panic(
		    M9E_CALLER, "resource_list_unreserve: can't find resource");
	if (!is_reserved(e))
		return EINVAL;
	if (is_busy(e))
		return EBUSY;
	e->flags &= ~RLE_RESERVED;
	return release(
	    list, bus, &(struct claim){ child, type, rid, e->res }, M9E_CALLER);
}

int
KERNEL(resource_list_print_type)(
    struct resource_list *list, const char *name, int type, const char *format)
{
	const struct resource_list_entry *e;
	int length = 0;

	STAILQ_FOREACH(e, list, link) {
		if (e->type != type)
			continue;
		length += console_printf(length == 0 ? " %s " : ",", name);
		length += console_printf(format, e->start);
		if (e->count > 1) {
			length += console_printf("-");
			length +=
			    console_printf(format, e->start + e->count - 1);
		}
	}
	return length;
}

struct resource_list *
KERNEL(bus_generic_get_resource_list)(
    device_t bus __unused, device_t child __unused)
{
	return NULL;
}

static struct resource_list *
list_of(device_t bus, device_t child)
{
	struct resource_list *(*const method)(device_t, device_t) =
	    (__typeof__(method))method_find(
		bus->ops->cls, DESC(bus_get_resource_list));

	return method != NULL ? method(bus, child) : NULL;
}

struct resource *
KERNEL(bus_generic_rl_alloc_resource)(device_t bus, device_t child, int type,
    int *rid, u_long start, u_long end, u_long count, u_int flags)
{
	return allocate(child->parent == bus ? list_of(bus, child) : NULL, bus,
	    (struct request){ child, type, rid, start, end, count, flags },
	    request_site(M9E_CALLER));
}

int
KERNEL(bus_generic_rl_release_resource)(
    device_t bus, device_t child, CLAIM_PARAMETERS)
{
	return release(child->parent == bus ? list_of(bus, child) : NULL, bus,
	    CLAIM(child), request_site(M9E_CALLER));
}

int
KERNEL(bus_generic_rl_get_resource)(device_t bus, device_t child, int type,
    int rid, u_long *start, u_long *count)
{
	struct resource_list *list = list_of(bus, child);
	const struct resource_list_entry *e;

	if (list == NULL)
		return EINVAL;
	if ((e = find(list, type, rid)) == NULL)
		return ENOENT;
	if (start != NULL)
		*start = e->start;
	if (count != NULL)
		*count = e->count;
	return 0;
}

int
KERNEL(bus_generic_rl_set_resource)(
    device_t bus, device_t child, int type, int rid, u_long start, u_long count)
{
	struct resource_list *list = list_of(bus, child);

	if (list == NULL)
		return EINVAL;
	add(list,
	    &(struct request){
		child, type, &rid, start, start + count - 1, count, 0 },
	    request_site(M9E_CALLER));
	return 0;
}

void
KERNEL(bus_generic_rl_delete_resource)(
    device_t bus, device_t child, int type, int rid)
{
	struct resource_list *list = list_of(bus, child);

	if (list != NULL)
		forget(list, type, rid, M9E_CALLER);
}
#endif
