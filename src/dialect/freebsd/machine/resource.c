/*
 * bus_alloc_resource(9) and bus_setup_intr(9).  Each request goes up the tree
 * of devices until a driver or the PCI bus answers it.  The bus is called
 * directly, and so learns the driver's line.
 */
#include "dialect/freebsd/machine/newbus.h"

#ifdef HAS_NEWBUS
DESCRIPTOR(bus_activate_resource);
DESCRIPTOR(bus_alloc_resource);
DESCRIPTOR(bus_deactivate_resource);
DESCRIPTOR(bus_delete_resource);
DESCRIPTOR(bus_get_resource);
DESCRIPTOR(bus_release_resource);
DESCRIPTOR(bus_set_resource);
DESCRIPTOR(bus_setup_intr);
DESCRIPTOR(bus_teardown_intr);

/* The driver's line, while its request is in a method of a driver's bus. */
static M9E_TLS m9e_site asker;

#define ASK_FOR(site, call)                   \
	__extension__({                       \
		const m9e_site outer = asker; \
		__typeof__(call) answer;      \
                                              \
		asker = (site);               \
		answer = (call);              \
		asker = outer;                \
		answer;                       \
	})

m9e_site
request_site(m9e_site caller)
{
	return asker != NULL ? asker : caller;
}

void
requests_reset(void)
{
	asker = NULL;
}

struct resource *
bus_allocate(device_t bus, const struct request *q, m9e_site site)
{
	struct resource *(*method)(
	    device_t, device_t, int, int *, u_long, u_long, u_long, u_int);

	if (bus == pci_bus())
		return pci_allocate(q, site);
	if ((method = METHOD_OF(method, bus, bus_alloc_resource)) == NULL)
		return NULL;
	return ASK_FOR(site,
	    method(bus, q->child, q->type, q->rid, q->start, q->end, q->count,
		q->flags));
}

struct resource *
KERNEL(bus_alloc_resource)(device_t dev, int type, int *rid, u_long start,
    u_long end, u_long count, u_int flags)
{
	return bus_allocate(dev->parent,
	    &(struct request){ dev, type, rid, start, end, count, flags },
	    M9E_CALLER);
}

struct resource *
KERNEL(bus_generic_alloc_resource)(device_t dev, device_t child, int type,
    int *rid, u_long start, u_long end, u_long count, u_int flags)
{
	return bus_allocate(dev->parent,
	    &(struct request){ child, type, rid, start, end, count, flags },
	    request_site(M9E_CALLER));
}

static int
ask(device_t bus, kobjop_desc_t desc, const struct claim *c)
{
	int (*const method)(device_t, device_t, CLAIM_PARAMETERS) =
	    (__typeof__(method))method_find(bus->ops->cls, desc);

	return method != NULL ? method(bus, c->child, CLAIM_ARGUMENTS(c)) :
				ENXIO;
}

int
bus_set_active(const struct claim *c, bool is_active)
{
	return ask(c->child->parent,
	    is_active ? DESC(bus_activate_resource) :
			DESC(bus_deactivate_resource),
	    c);
}

int
bus_release(device_t bus, const struct claim *c, m9e_site site)
{
	return bus == pci_bus() ?
	    pci_release(c, site) :
	    ASK_FOR(site, ask(bus, DESC(bus_release_resource), c));
}

int
KERNEL(bus_release_resource)(device_t dev, CLAIM_PARAMETERS)
{
	return bus_release(dev->parent, CLAIM(dev), M9E_CALLER);
}

int
KERNEL(bus_generic_release_resource)(
    device_t dev, device_t child, CLAIM_PARAMETERS)
{
	return bus_release(dev->parent, CLAIM(child), request_site(M9E_CALLER));
}

int
KERNEL(bus_activate_resource)(device_t dev, CLAIM_PARAMETERS)
{
	return ask(dev->parent, DESC(bus_activate_resource), CLAIM(dev));
}

int
KERNEL(bus_deactivate_resource)(device_t dev, CLAIM_PARAMETERS)
{
	return ask(dev->parent, DESC(bus_deactivate_resource), CLAIM(dev));
}

int
KERNEL(bus_generic_activate_resource)(
    device_t dev, device_t child, CLAIM_PARAMETERS)
{
	return ask(dev->parent, DESC(bus_activate_resource), CLAIM(child));
}

int
KERNEL(bus_generic_deactivate_resource)(
    device_t dev, device_t child, CLAIM_PARAMETERS)
{
	return ask(dev->parent, DESC(bus_deactivate_resource), CLAIM(child));
}

struct claim
claim_of(device_t child, struct resource *r, m9e_site site)
{
	if (r == NULL)
		return (struct claim){ .child = child };
	m9e_require_live(r, "resource", site);
	return (struct claim){ child, r->__r_i->type, r->__r_i->rid, r };
}

/* 14 calls the short forms by these names, and 15 the long forms. */
#if __FreeBSD_version >= 1400000
#define BOTH_FORMS(name, call)                                       \
	int KERNEL(name##_new)(device_t dev, struct resource * r)    \
	{                                                            \
		const struct claim c = claim_of(dev, r, M9E_CALLER); \
                                                                     \
		return call;                                         \
	}                                                            \
	int KERNEL(name##_old)(                                      \
	    device_t dev, int type, int rid, struct resource *r)     \
	{                                                            \
		const struct claim c = { dev, type, rid, r };        \
                                                                     \
		return call;                                         \
	}

BOTH_FORMS(bus_release_resource, bus_release(dev->parent, &c, M9E_CALLER))
BOTH_FORMS(
    bus_activate_resource, ask(dev->parent, DESC(bus_activate_resource), &c))
BOTH_FORMS(bus_deactivate_resource,
    ask(dev->parent, DESC(bus_deactivate_resource), &c))
#endif

int
KERNEL(bus_free_resource)(device_t dev, int type, struct resource *r)
{
	if (r == NULL)
		return 0;
	m9e_require_live(r, "resource", M9E_CALLER);
	return bus_release(dev->parent,
	    &(struct claim){ dev, type, r->__r_i->rid, r }, M9E_CALLER);
}

static void
release_all(device_t dev, const struct resource_spec *spec, struct resource **r,
    m9e_site site)
{
	for (; spec->type != -1; spec++, r++)
		if (*r != NULL) {
			bus_release(dev->parent,
			    &(struct claim){ dev, spec->type, spec->rid, *r },
			    site);
			*r = NULL;
		}
}

int
KERNEL(bus_alloc_resources)(
    device_t dev, struct resource_spec *spec, struct resource **r)
{
	for (size_t i = 0; spec[i].type != -1; i++)
		r[i] = NULL;
	for (size_t i = 0; spec[i].type != -1; i++) {
		const struct request q = { dev, spec[i].type, &spec[i].rid, 0,
			~0UL, 1, (u_int)spec[i].flags };

		r[i] = bus_allocate(dev->parent, &q, M9E_CALLER);
		if (r[i] == NULL && (q.flags & RF_OPTIONAL) == 0) {
			release_all(dev, spec, r, M9E_CALLER);
			return ENXIO;
		}
	}
	return 0;
}

void
KERNEL(bus_release_resources)(
    device_t dev, const struct resource_spec *spec, struct resource **r)
{
	release_all(dev, spec, r, M9E_CALLER);
}

int
KERNEL(bus_set_resource)(
    device_t dev, int type, int rid, u_long start, u_long count)
{
	int (*method)(device_t, device_t, int, int, u_long, u_long);

	if (dev->parent == pci_bus())
		return pci_place(dev, type, rid, start, count, M9E_CALLER);
	if ((method = METHOD_OF(method, dev->parent, bus_set_resource)) == NULL)
		return ENXIO;
	return ASK_FOR(
	    M9E_CALLER, method(dev->parent, dev, type, rid, start, count));
}

static int
locate(device_t dev, int type, int rid, u_long *start, u_long *count)
{
	int (*method)(device_t, device_t, int, int, u_long *, u_long *);
	u_long ignored;

	if (dev->parent == pci_bus())
		return pci_locate(dev, type, rid,
		    start != NULL ? start : &ignored,
		    count != NULL ? count : &ignored);
	if ((method = METHOD_OF(method, dev->parent, bus_get_resource)) == NULL)
		return ENXIO;
	return method(dev->parent, dev, type, rid, start, count);
}

int
KERNEL(bus_get_resource)(
    device_t dev, int type, int rid, u_long *start, u_long *count)
{
	return locate(dev, type, rid, start, count);
}

u_long
KERNEL(bus_get_resource_start)(device_t dev, int type, int rid)
{
	u_long start, count;

	return locate(dev, type, rid, &start, &count) == 0 ? start : 0;
}

u_long
KERNEL(bus_get_resource_count)(device_t dev, int type, int rid)
{
	u_long start, count;

	return locate(dev, type, rid, &start, &count) == 0 ? count : 0;
}

void
KERNEL(bus_delete_resource)(device_t dev, int type, int rid)
{
	void (*method)(device_t, device_t, int, int);

	if (dev->parent == pci_bus())
		pci_place(dev, type, rid, 0, 0, M9E_CALLER);
	else if ((method = METHOD_OF(
		      method, dev->parent, bus_delete_resource)) != NULL)
		method(dev->parent, dev, type, rid);
}

static int
set_up(device_t bus, const struct interrupt *i, m9e_site site)
{
	int (*method)(device_t, device_t, struct resource *, int,
	    driver_filter_t *, driver_intr_t *, void *, void **);

	if (bus == pci_bus())
		return interrupt_establish(i, site);
	if ((method = METHOD_OF(method, bus, bus_setup_intr)) == NULL)
		return ENXIO;
	return ASK_FOR(site,
	    method(bus, i->child, i->irq, i->flags, i->filter, i->handler,
		i->arg, i->cookie));
}

int
KERNEL(bus_setup_intr)(device_t dev, struct resource *irq, int flags,
    driver_filter_t *filter, driver_intr_t *handler, void *arg, void **cookie)
{
	return set_up(dev->parent,
	    &(struct interrupt){
		dev, irq, flags, filter, handler, arg, cookie },
	    M9E_CALLER);
}

int
KERNEL(bus_generic_setup_intr)(device_t dev, device_t child,
    struct resource *irq, int flags, driver_filter_t *filter,
    driver_intr_t *handler, void *arg, void **cookie)
{
	return set_up(dev->parent,
	    &(struct interrupt){
		child, irq, flags, filter, handler, arg, cookie },
	    request_site(M9E_CALLER));
}

static int
tear_down(device_t bus, device_t child, struct resource *irq, void *cookie,
    m9e_site site)
{
	int (*method)(device_t, device_t, struct resource *, void *);

	if (bus == pci_bus())
		return interrupt_disestablish(irq, cookie, site);
	if ((method = METHOD_OF(method, bus, bus_teardown_intr)) == NULL)
		return ENXIO;
	return ASK_FOR(site, method(bus, child, irq, cookie));
}

int
KERNEL(bus_teardown_intr)(device_t dev, struct resource *irq, void *cookie)
{
	return tear_down(dev->parent, dev, irq, cookie, M9E_CALLER);
}

int
KERNEL(bus_generic_teardown_intr)(
    device_t dev, device_t child, struct resource *irq, void *cookie)
{
	return tear_down(
	    dev->parent, child, irq, cookie, request_site(M9E_CALLER));
}

int
KERNEL(bus_bind_intr)(device_t dev __unused, struct resource *irq, int cpu)
{
	m9e_require_live(irq, "interrupt resource", M9E_CALLER);
	return cpu > 0 ? EINVAL : 0;
}

/* The name is for vmstat -i, which is not here. */
int
KERNEL(bus_describe_intr)(device_t dev __unused, struct resource *irq,
    void *cookie __unused, const char *fmt __unused, ...)
{
	m9e_require_live(irq, "interrupt resource", M9E_CALLER);
	return 0;
}
#endif
