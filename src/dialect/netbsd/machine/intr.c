/*
 * pci_intr(9) and pci_msi(9).  Each way to get a handle can fail on some
 * machine: the firmware has no route, or the vectors have run out.
 */
#include "dialect/netbsd/machine/machine.h"

#if HAS_MACHINE

#define CHIPSET pci_chipset_tag_t pc __unused

/* As pci_intr_type_t, which NetBSD 7 lacks. */
enum sort {
	INTX,
	MSI,
	MSIX,
	SORTS
};

/* A handle is the device's tag, whose low byte is spare, and these. */
#define SORT_MASK 0x7fU
#define MPSAFE	  0x80U

static const struct m9e_resource_spec handles_spec = { "interrupt allocation",
	"released" };

static pci_intr_handle_t
handle_of(const struct pci_attach_args *pa, enum sort sort)
{
	return (pci_intr_handle_t)(pa->pa_tag.mode1 | sort);
}

int
KERNEL(pci_intr_map)(
    const struct pci_attach_args *pa, pci_intr_handle_t *handle)
{
	if (pa->pa_intrpin == 0 || m9e_step_fails("pci_intr_map", M9E_CALLER)) {
		*handle = (pci_intr_handle_t)-1;
		return 1;
	}
	*handle = handle_of(pa, INTX);
	return 0;
}

const char *
KERNEL(pci_intr_string)(
    CHIPSET, pci_intr_handle_t handle, char *text, size_t size)
{
	static const char *const names[SORTS] = { "irq 11", "msi0 vec 0",
		"msix0 vec 0" };

	if (handle == 0 || (handle & SORT_MASK) >= SORTS)
		m9e_panic(M9E_CALLER, "pci_intr_string: bogus handle 0x%lx",
		    (unsigned long)handle);
	m9e_format(text, size, "%s", names[handle & SORT_MASK]);
	return text;
}

const struct evcnt *
KERNEL(pci_intr_evcnt)(CHIPSET, pci_intr_handle_t handle __unused)
{
	return NULL;
}

int
KERNEL(pci_intr_setattr)(
    CHIPSET, pci_intr_handle_t *handle, int attribute, uint64_t value)
{
	if (attribute != PCI_INTR_MPSAFE)
		return ENODEV;
	*handle = value != 0 ? *handle | MPSAFE :
			       *handle & ~(pci_intr_handle_t)MPSAFE;
	return 0;
}

static void
call_handler(const struct m9e_handler *h)
{
	handler_begins(h->function, h->flags != 0);
	((int (*)(void *))h->function)(h->arg);
}

static void *
establish(uint32_t handle, int ipl, int (*fn)(void *), void *arg, m9e_site site)
{
	const struct m9e_handler h = { .kind = M9_INTR_FAST,
		.ipl = ipl,
		/* Above IPL_VM, no handler gets the kernel lock. */
		.flags = (handle & MPSAFE) != 0 || ipl > IPL_VM,
		.kernel_lock = (handle & MPSAFE) == 0 && ipl <= IPL_VM,
		.call = call_handler,
		.function = (void (*)(void))fn,
		.arg = arg };

	m9e_may_sleep("pci_intr_establish", NULL, site);
	return m9e_intr_establish(tag_device(handle), &h, M9E_NOWAIT, site);
}

void *
KERNEL(pci_intr_establish)(
    CHIPSET, pci_intr_handle_t handle, int ipl, int (*fn)(void *), void *arg)
{
	return establish((uint32_t)handle, ipl, fn, arg, M9E_CALLER);
}

void *
KERNEL(pci_intr_establish_xname)(CHIPSET, pci_intr_handle_t handle, int ipl,
    int (*fn)(void *), void *arg, const char *name __unused)
{
	return establish((uint32_t)handle, ipl, fn, arg, M9E_CALLER);
}

void
KERNEL(pci_intr_disestablish)(CHIPSET, void *cookie)
{
	m9e_may_sleep("pci_intr_disestablish", NULL, M9E_CALLER);
	m9e_intr_disestablish(cookie, "pci_intr_disestablish", M9E_CALLER);
}

static int
vectors(pcitag_t tag, enum sort sort)
{
	if (sort == MSIX)
		return tag_capability(tag.mode1, PCI_CAP_MSIX) != 0 ?
		    M9E_MSIX_VECTORS :
		    0;
	return sort == INTX || tag_capability(tag.mode1, PCI_CAP_MSI) != 0;
}

/* A driver may clear the flags, to keep its device from using these. */
static bool
is_allowed(const struct pci_attach_args *pa, enum sort sort)
{
#ifdef PCI_FLAGS_MSI_OKAY
	static const int needed[SORTS] = {
		[MSI] = PCI_FLAGS_MSI_OKAY, [MSIX] = PCI_FLAGS_MSIX_OKAY
	};

	if ((pa->pa_flags & needed[sort]) != needed[sort])
		return false;
#endif
	return vectors(pa->pa_tag, sort) != 0;
}

static void
check_count(enum sort sort, int count, m9e_site site)
{
	if (count < 1)
		m9e_rule_panics(M9_PANIC, site,
		    "a driver must ask for at least one interrupt vector",
		    ASSERTION("count > 0"));
	else if (sort == MSI && (count & (count - 1)) != 0)
		m9e_rule_panics(M9_PANIC, site,
		    "the number of MSI vectors must be a power of 2",
		    ASSERTION("((count - 1) & count) == 0"));
}

static int
allocate_handles(const struct pci_attach_args *pa, enum sort sort, int count,
    pci_intr_handle_t **result, m9e_site site)
{
	pci_intr_handle_t *handles;

	check_count(sort, count, site);
	m9e_may_sleep("allocating interrupt vectors", NULL, site);
	if (!is_allowed(pa, sort))
		return ENODEV;
	if (count < 1 || count > vectors(pa->pa_tag, sort) ||
	    (sort == INTX && pa->pa_intrpin == 0))
		return EINVAL;
	handles = m9e_resource_get(
	    &handles_spec, (size_t)count * sizeof(*handles), M9E_NOWAIT, site);
	if (handles == NULL)
		return sort == INTX ? EINVAL : ENOMEM;
	for (int i = 0; i < count; i++)
		handles[i] = handle_of(pa, sort);
	*result = handles;
	return 0;
}

static int
allocate_up_to(const struct pci_attach_args *pa, enum sort sort, int *count,
    pci_intr_handle_t **result, m9e_site site)
{
	check_count(sort, *count, site);
	if (vectors(pa->pa_tag, sort) != 0)
		*count = MIN(*count, vectors(pa->pa_tag, sort));
	return allocate_handles(pa, sort, *count, result, site);
}

int
KERNEL(pci_msi_count)(CHIPSET, pcitag_t tag)
{
	return vectors(tag, MSI);
}

int
KERNEL(pci_msix_count)(CHIPSET, pcitag_t tag)
{
	return vectors(tag, MSIX);
}

int
KERNEL(pci_intx_alloc)(
    const struct pci_attach_args *pa, pci_intr_handle_t **handles)
{
	return allocate_handles(pa, INTX, 1, handles, M9E_CALLER);
}

int
KERNEL(pci_msi_alloc)(
    const struct pci_attach_args *pa, pci_intr_handle_t **handles, int *count)
{
	return allocate_up_to(pa, MSI, count, handles, M9E_CALLER);
}

int
KERNEL(pci_msi_alloc_exact)(
    const struct pci_attach_args *pa, pci_intr_handle_t **handles, int count)
{
	return allocate_handles(pa, MSI, count, handles, M9E_CALLER);
}

int
KERNEL(pci_msix_alloc)(
    const struct pci_attach_args *pa, pci_intr_handle_t **handles, int *count)
{
	return allocate_up_to(pa, MSIX, count, handles, M9E_CALLER);
}

int
KERNEL(pci_msix_alloc_exact)(
    const struct pci_attach_args *pa, pci_intr_handle_t **handles, int count)
{
	return allocate_handles(pa, MSIX, count, handles, M9E_CALLER);
}

int
KERNEL(pci_msix_alloc_map)(const struct pci_attach_args *pa,
    pci_intr_handle_t **handles, u_int *indexes, int count)
{
	for (int i = 0; i < count; i++) {
		if (indexes[i] >= M9E_MSIX_VECTORS)
			return EINVAL;
		for (int earlier = 0; earlier < i; earlier++)
			if (indexes[earlier] == indexes[i])
				return EINVAL;
	}
	return allocate_handles(pa, MSIX, count, handles, M9E_CALLER);
}

void
KERNEL(pci_intr_release)(
    CHIPSET, pci_intr_handle_t *handles, int count __unused)
{
	if (handles == NULL)
		return;
	m9e_may_sleep("pci_intr_release", NULL, M9E_CALLER);
	m9e_resource_put(
	    &handles_spec, handles, "pci_intr_release", M9E_CALLER);
}

#ifdef PCI_FLAGS_MSI_OKAY
pci_intr_type_t
KERNEL(pci_intr_type)(CHIPSET, pci_intr_handle_t handle)
{
	return (pci_intr_type_t)(handle & SORT_MASK);
}

/* The best sort that can be had; a count of -1 asks for all of its vectors. */
int
KERNEL(pci_intr_alloc)(const struct pci_attach_args *pa,
    pci_intr_handle_t **handles, int *counts, pci_intr_type_t best)
{
	int wanted[SORTS] = { [INTX] = 1, [MSI] = 1 };
	int error = EINVAL;

	if (counts != NULL && (unsigned)best >= SORTS)
		return EINVAL;
	for (unsigned sort = INTX; counts != NULL && sort < SORTS; sort++) {
		wanted[sort] = sort <= (unsigned)best ? counts[sort] : 0;
		counts[sort] = 0;
	}
	for (enum sort sort = SORTS; error != 0 && sort-- != INTX;) {
		if (wanted[sort] == -1 || (sort == INTX && wanted[sort] != 0))
			wanted[sort] = vectors(pa->pa_tag, sort);
		if (wanted[sort] > 0)
			error = allocate_handles(
			    pa, sort, wanted[sort], handles, M9E_CALLER);
		if (error == 0 && counts != NULL)
			counts[sort] = wanted[sort];
	}
	return error;
}
#endif

#ifdef M9_KERNEL_TREE
struct kcpuset;

/* There is one processor to send it to. */
int
KERNEL(interrupt_distribute)(void *cookie, const struct kcpuset *to __unused,
    struct kcpuset *old __unused)
{
	m9e_require_live(cookie, "interrupt handler", M9E_CALLER);
	return cookie != NULL ? 0 : EINVAL;
}

/* An IDE channel in compatibility mode has a line of the ISA bus. */
void *
KERNEL(pciide_machdep_compat_intr_establish)(device_t dev __unused,
    const struct pci_attach_args *pa, int channel __unused, int (*fn)(void *),
    void *arg)
{
	return establish(pa->pa_tag.mode1, IPL_BIO, fn, arg, M9E_CALLER);
}

void
KERNEL(pciide_machdep_compat_intr_disestablish)(
    device_t dev __unused, CHIPSET, int channel __unused, void *cookie)
{
	m9e_intr_disestablish(
	    cookie, "pciide_machdep_compat_intr_disestablish", M9E_CALLER);
}
#endif

#endif
