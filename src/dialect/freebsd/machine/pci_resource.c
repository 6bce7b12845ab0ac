/* What the PCI bus hands out: windows of registers, IRQs and MSI vectors. */
#include "dialect/freebsd/machine/pci.h"

#ifdef HAS_NEWBUS
#define ROM_ADDRESS    0xfe000000UL
#define ROM_SIZE       0x100000UL
#define ODD_BAR_MEMORY 0xfd000000UL
#define ODD_BAR_SIZE   0x40UL
#define INTX_LINE      16
#define FIRST_VECTOR   256

/* A bus_space_tag_t on x86. */
#define TAG_OF(type) ((bus_space_tag_t)((type) == SYS_RES_MEMORY))

static const struct m9e_resource_spec irq_spec = { "interrupt resource",
	"released" };
static const struct m9e_resource_spec messages_spec = { "MSI allocation",
	"released" };

static enum m9e_space
space_of(int type)
{
	return type == SYS_RES_IOPORT ? M9E_IO_SPACE : M9E_MEMORY_SPACE;
}

static struct window *
window_find(struct pci_function *f, int type, int rid)
{
	for (struct window *w = f->windows; w < &f->windows[WINDOWS_MAX]; w++)
		if (w->resource.type == type && w->resource.rid == rid)
			return w;
	return NULL;
}

static struct window *
window_place(struct pci_function *f, int type, int rid, u_long start,
    u_long count, m9e_site site)
{
	struct window *w = window_find(f, type, rid);

	if (w == NULL && (w = window_find(f, 0, 0)) == NULL)
		m9e_panic(site, "a device has over %d ranges of registers",
		    WINDOWS_MAX);
	w->resource = (struct resource_i){ .visible.__r_i = &w->resource,
		.start = start,
		.end = start + count - 1,
		.type = type,
		.rid = rid };
	return w;
}

/* NULL if the device has nothing there, or has a BAR of the other space. */
static struct window *
window_of(struct pci_function *f, int type, int rid)
{
	const unsigned index = (unsigned)(rid - CONFIG_FIRST_BAR) / 4;
	struct window *w = window_find(f, type, rid);
	struct m9e_bar bar;

	if (w != NULL)
		return w;
	if (rid == CONFIG_ROM && type == SYS_RES_MEMORY)
		return window_place(f, type, rid, ROM_ADDRESS, ROM_SIZE, NULL);
	/* The kernel will size any register past the header as a BAR. */
	if (rid >= CONFIG_HEADER_SIZE && rid < 0x100 && rid % 4 == 0)
		return window_place(f, type, rid,
		    (type == SYS_RES_IOPORT ? 0 : ODD_BAR_MEMORY) +
			(u_long)rid * ODD_BAR_SIZE,
		    ODD_BAR_SIZE, NULL);
	if (index >= M9E_BARS || rid % 4 != 0)
		return NULL;
	bar = m9e_pci_bar(f->hardware, index, space_of(type));
	if (bar.size == 0 ||
	    (bar.space == M9E_IO_SPACE) != (type == SYS_RES_IOPORT))
		return NULL;
	return window_place(f, type, rid, bar.address, bar.size, NULL);
}

static struct resource *
window_allocate(struct pci_function *f, const struct request *q, m9e_site site)
{
	struct window *w = window_of(f, q->type, *q->rid);
	struct resource_i *i;
	uintptr_t handle;

	/* A driver may also ask for a legacy range by its address. */
	if (w == NULL && q->end != ~0UL)
		w = window_place(f, q->type, *q->rid, q->start, q->count, site);
	if (w == NULL || w->is_held)
		return NULL;
	i = &w->resource;
	handle = m9e_bus_map(space_of(q->type), i->start, i->end - i->start + 1,
	    M9E_NOWAIT, site);
	if (handle == 0)
		return NULL;
	w->is_held = true;
	i->visible.r_bustag = TAG_OF(q->type);
	i->visible.r_bushandle = handle;
	i->virtual = q->type == SYS_RES_MEMORY ? (void *)handle : NULL;
	i->flags = q->flags | RF_ALLOCATED;
	i->owner = q->child;
	return &i->visible;
}

/* INTx is rid 0, and may not be had beside MSI, whose vectors count from 1. */
static struct resource *
irq_allocate(struct pci_function *f, const struct request *q, m9e_site site)
{
	const int rid = *q->rid;
	struct resource_i *i;

	if (rid < 0 || rid > f->vector_count ||
	    (rid == 0 && f->vector_count != 0))
		return NULL;
	if (f->irqs[rid] != NULL && q->child == &f->device) {
		refuse_busy_entry(pci_bus(), q, site);
		return NULL;
	}
	if ((i = m9e_resource_get(&irq_spec, sizeof(*i), M9E_NOWAIT, site)) ==
	    NULL)
		return NULL;
	*i = (struct resource_i){ .visible.__r_i = i,
		.owner = q->child,
		.type = SYS_RES_IRQ,
		.rid = rid,
		.flags = q->flags | RF_ALLOCATED };
	i->start = i->end = (u_long)(rid != 0 ? FIRST_VECTOR + rid : INTX_LINE);
	return f->irqs[rid] = &i->visible;
}

struct resource *
pci_allocate(const struct request *q, m9e_site site)
{
	struct pci_function *f = function_of(q->child);

	if (f != NULL && q->type == SYS_RES_IRQ)
		return irq_allocate(f, q, site);
	if (f != NULL &&
	    (q->type == SYS_RES_MEMORY || q->type == SYS_RES_IOPORT))
		return window_allocate(f, q, site);
	return NULL;
}

static int
refuse_release(const struct claim *c, m9e_site site)
{
	struct m9e_report r = { .kind = c->r != NULL ? M9_INVALID_FREE :
						       M9_NULL_FREE,
		.fatal = true,
		.site = site };

	if (c->r == NULL)
		m9e_sentence(
		    &r, "bus_release_resource was given NULL for a resource");
	else
		m9e_sentence(&r,
		    "a resource of type %d and rid %#x was released as one of "
		    "type %d and rid %#x",
		    c->r->__r_i->type, (u_int)c->r->__r_i->rid, c->type,
		    (u_int)c->rid);
	m9e_raise(&r);
	return EINVAL;
}

static int
irq_release(struct pci_function *f, const struct claim *c, m9e_site site)
{
	if (m9e_resource_is_live(&irq_spec, c->r)) {
		if (c->type != SYS_RES_IRQ || c->rid != c->r->__r_i->rid)
			return refuse_release(c, site);
		f->irqs[c->rid] = NULL;
	}
	m9e_resource_put(&irq_spec, c->r, "bus_release_resource", site);
	return 0;
}

int
pci_release(const struct claim *c, m9e_site site)
{
	struct pci_function *f = function_of(c->child);
	struct window *w;

	if (f == NULL)
		return EINVAL;
	w = window_find(f, c->type, c->rid);
	/* The kernel only returns an error for a BAR that is not held. */
	if (c->r == NULL)
		return w != NULL && !w->is_held ? EINVAL :
						  refuse_release(c, site);
	if ((uintptr_t)c->r - (uintptr_t)f->windows >= sizeof(f->windows))
		return irq_release(f, c, site);
	if (w == NULL || c->r != &w->resource.visible)
		return refuse_release(c, site);
	m9e_bus_unmap(c->r->r_bushandle, "bus_release_resource", site);
	w->is_held = false;
	return 0;
}

/* A count of 0 takes the window away.  An IRQ stays where it is. */
int
pci_place(
    device_t dev, int type, int rid, u_long start, u_long count, m9e_site site)
{
	struct window *w;

	if (dev->function == NULL)
		return EINVAL;
	if (type == SYS_RES_IRQ)
		return 0;
	if ((w = window_find(dev->function, type, rid)) != NULL && w->is_held) {
		if (count != 0)
			m9e_panic(
			    site, "resource_list_add: resource entry is busy");
	} else if (count != 0)
		window_place(dev->function, type, rid, start, count, site);
	else if (w != NULL)
		w->resource.type = w->resource.rid = 0;
	return 0;
}

int
pci_locate(device_t dev, int type, int rid, u_long *start, u_long *count)
{
	const struct window *w;

	if (dev->function == NULL)
		return ENOENT;
	if (type == SYS_RES_IRQ) {
		*start = (u_long)(rid != 0 ? FIRST_VECTOR + rid : INTX_LINE);
		*count = 1;
		return rid <= dev->function->vector_count ? 0 : ENOENT;
	}
	if ((w = window_of(dev->function, type, rid)) == NULL)
		return ENOENT;
	*start = w->resource.start;
	*count = w->resource.end - w->resource.start + 1;
	return 0;
}

static int
vectors(device_t dev, unsigned capability)
{
	const struct pci_function *f = function_of(dev);

	if (f == NULL || m9e_pci_capability(f->hardware, capability) == 0)
		return 0;
	return capability == CAPABILITY_MSIX ? M9E_MSIX_VECTORS : 1;
}

int
msi_count(device_t bus __unused, device_t dev)
{
	return vectors(dev, CAPABILITY_MSI);
}

int
msix_count(device_t bus __unused, device_t dev)
{
	return vectors(dev, CAPABILITY_MSIX);
}

static int
vectors_allocate(device_t dev, unsigned capability, int *count, m9e_site site)
{
	struct pci_function *f = function_of(dev);

	if (*count <= 0)
		return EINVAL;
	if (f != NULL && (f->irqs[0] != NULL || f->messages != NULL))
		return ENXIO;
	if (f == NULL || vectors(dev, capability) == 0)
		return ENODEV;
	m9e_may_sleep(
	    capability == CAPABILITY_MSIX ? "pci_alloc_msix" : "pci_alloc_msi",
	    NULL, site);
	f->messages = m9e_resource_get(&messages_spec, 1, M9E_NOWAIT, site);
	if (f->messages == NULL)
		return ENXIO;
	f->vector_count = *count = MIN(*count, vectors(dev, capability));
	return 0;
}

int
msi_allocate(device_t bus __unused, device_t dev, int *count)
{
	return vectors_allocate(dev, CAPABILITY_MSI, count, M9E_CALLER);
}

int
msix_allocate(device_t bus __unused, device_t dev, int *count)
{
	return vectors_allocate(dev, CAPABILITY_MSIX, count, M9E_CALLER);
}

int
msi_release(device_t bus __unused, device_t dev)
{
	struct pci_function *f = function_of(dev);

	if (f == NULL || f->messages == NULL)
		return ENODEV;
	for (int rid = 1; rid <= f->vector_count; rid++)
		if (f->irqs[rid] != NULL)
			return EBUSY;
	m9e_resource_put(
	    &messages_spec, f->messages, "pci_release_msi", M9E_CALLER);
	f->messages = NULL;
	f->vector_count = 0;
	return 0;
}
#endif
