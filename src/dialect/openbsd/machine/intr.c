/* PCI interrupts, and soft ones. */
#include "dialect/openbsd/machine/machine.h"

#if HAS_MACHINE

#include "engine/work.h"

#define LAST_VECTOR 255 /* that a handle has room for */

/* A handle's line; 0 is that of one which was never mapped. */
enum line {
	LINE_INTX = 11,
	LINE_MSI = 0x20000000,
	LINE_MSIX = 0x40000000
};

/* Each can fail on some machine: the firmware has no route, or MSI is off. */
static int
map_line(const struct pci_attach_args *pa, enum line line,
    pci_intr_handle_t *handle, const char *op, m9e_site site)
{
	if (m9e_step_fails(op, site)) {
		if (line == LINE_INTX)
			handle->line = -1;
		return 1;
	}
	*handle = (pci_intr_handle_t){ .tag = pa->pa_tag, .line = (int)line };
	return 0;
}

static bool
has_messages(const struct pci_attach_args *pa, int capability)
{
	return (pa->pa_flags & PCI_FLAGS_MSI_ENABLED) != 0 &&
	    pci_get_capability(pa->pa_pc, pa->pa_tag, capability, NULL, NULL);
}

int
KERNEL(pci_intr_map)(struct pci_attach_args *pa, pci_intr_handle_t *handle)
{
	if (pa->pa_rawintrpin == 0) {
		handle->line = -1;
		return 1;
	}
	return map_line(pa, LINE_INTX, handle, "pci_intr_map", M9E_CALLER);
}

int
KERNEL(pci_intr_map_msi)(struct pci_attach_args *pa, pci_intr_handle_t *handle)
{
	if (!has_messages(pa, PCI_CAP_MSI))
		return 1;
	return map_line(pa, LINE_MSI, handle, "pci_intr_map_msi", M9E_CALLER);
}

int
KERNEL(pci_intr_enable_msivec)(struct pci_attach_args *pa, int vectors)
{
	return !has_messages(pa, PCI_CAP_MSI) || vectors > 1;
}

int
KERNEL(pci_intr_map_msivec)(
    struct pci_attach_args *pa, int vector, pci_intr_handle_t *handle)
{
	if (!has_messages(pa, PCI_CAP_MSI) || vector != 0)
		return 1;
	return map_line(
	    pa, LINE_MSI, handle, "pci_intr_map_msivec", M9E_CALLER);
}

int
KERNEL(pci_intr_msix_count)(struct pci_attach_args *pa)
{
	return has_messages(pa, PCI_CAP_MSIX) ? M9E_MSIX_VECTORS : 0;
}

/* A machine that gives the first vector gives all that the table has. */
int
KERNEL(pci_intr_map_msix)(
    struct pci_attach_args *pa, int vector, pci_intr_handle_t *handle)
{
	if (vector < 0 || vector > LAST_VECTOR)
		assertion_fails(M9_PANIC, M9E_CALLER,
		    "pci_intr_map_msix takes a vector from 0 to 255",
		    "PCI_MSI_VEC(vec) == vec");
	if (!has_messages(pa, PCI_CAP_MSIX) || vector >= M9E_MSIX_VECTORS)
		return 1;
	if (vector == 0)
		return map_line(
		    pa, LINE_MSIX, handle, "pci_intr_map_msix", M9E_CALLER);
	*handle = (pci_intr_handle_t){ .tag = pa->pa_tag, .line = LINE_MSIX };
	return 0;
}

const char *
KERNEL(pci_intr_string)(pci_chipset_tag_t pc, pci_intr_handle_t handle)
{
	(void)pc;
	if (handle.line == 0)
		m9e_panic(M9E_CALLER, "pci_intr_string: bogus handle 0x0");
	if (handle.line == LINE_MSI)
		return "msi";
	return handle.line == LINE_MSIX ? "msix" : "irq 11";
}

static void
call_driver(void *handler)
{
	const struct m9e_handler *h = handler;

	((int (*)(void *))h->function)(h->arg);
}

static void
call_handler(const struct m9e_handler *h)
{
	kernel_lock_call(
	    (h->flags & IPL_MPSAFE) == 0, call_driver, (void *)(uintptr_t)h);
}

/* Vectors can run out, whatever the context. */
void *
establish_handler(struct m9_device *device, int level, int (*fn)(void *),
    void *arg, m9e_site site)
{
	const struct m9e_handler h = { .kind = M9_INTR_FAST,
		.ipl = level & 0xff,
		.flags = (unsigned)level & IPL_MPSAFE,
		.kernel_lock = (level & IPL_MPSAFE) == 0,
		.call = call_handler,
		.function = (void (*)(void))fn,
		.arg = arg };

	if (h.kernel_lock && h.ipl > IPL_TTY && h.ipl < IPL_CLOCK)
		assertion_fails(M9_BAD_FLAGS, site,
		    "a handler at IPL_VM or IPL_AUDIO needs IPL_MPSAFE",
		    "level <= IPL_TTY || level >= IPL_CLOCK || flags & "
		    "IPL_MPSAFE");
	if (!cold)
		m9e_may_sleep("intr_establish", NULL, site);
	return m9e_intr_establish(device, &h, M9E_NOWAIT, site);
}

void *
KERNEL(pci_intr_establish)(pci_chipset_tag_t pc __unused,
    pci_intr_handle_t handle, int level, int (*fn)(void *), void *arg,
    const char *name __unused)
{
	return establish_handler(
	    tag_device(handle.tag), level, fn, arg, M9E_CALLER);
}

void *
KERNEL(pci_intr_establish_cpu)(pci_chipset_tag_t pc __unused,
    pci_intr_handle_t handle, int level, struct cpu_info *ci __unused,
    int (*fn)(void *), void *arg, const char *name __unused)
{
	return establish_handler(
	    tag_device(handle.tag), level, fn, arg, M9E_CALLER);
}

void
KERNEL(pci_intr_disestablish)(pci_chipset_tag_t pc, void *cookie)
{
	(void)pc;
	m9e_intr_disestablish(cookie, "pci_intr_disestablish", M9E_CALLER);
}

void
KERNEL(intr_barrier)(void *cookie)
{
	if (cookie == NULL)
		m9e_rule_broken(M9_FAULT, M9E_CALLER,
		    "intr_barrier was given NULL, and the kernel would follow "
		    "it");
	m9e_require_live(cookie, "interrupt handler", M9E_CALLER);
	may_wait_for_cpu("intr_barrier", M9E_CALLER);
	m9e_interrupt_mask(cookie, M9E_CALLER);
	m9e_interrupt_unmask(cookie);
}

/* Until April 2025 this was a macro, which knew the kernel's own structure. */
#ifndef softintr_schedule

struct softintr {
	void (*fn)(void *);
	void *arg;
	int level;
};

static const struct m9e_resource_spec softintr_spec = { "soft interrupt",
	"disestablished" };

static void
run_softintr(void *cookie)
{
	const struct softintr *si = cookie;

	kernel_lock_call((si->level & IPL_MPSAFE) == 0, si->fn, si->arg);
}

void *
KERNEL(softintr_establish)(int level, void (*fn)(void *), void *arg)
{
	const int ipl = level & ~IPL_MPSAFE;
	struct softintr *si;

	if (ipl != IPL_SOFTCLOCK && ipl != IPL_SOFTNET && ipl != IPL_SOFTTTY &&
	    ipl != IPL_TTY)
		m9e_panic(
		    M9E_CALLER, "softintr_establish: unhandled ipl %d", ipl);
	si = m9e_resource_get(
	    &softintr_spec, sizeof(*si), M9E_NOWAIT, M9E_CALLER);
	if (si != NULL)
		*si = (struct softintr){ fn, arg, level };
	return si;
}

void
KERNEL(softintr_schedule)(void *cookie)
{
	const struct softintr *si = cookie;
	struct m9e_work_spec spec = { .sort = "soft interrupt",
		.run = run_softintr,
		.level = M9E_INTR_THREAD,
		.queue = &softintr_spec };

	m9e_resource_use(
	    &softintr_spec, cookie, "softintr_schedule", M9E_CALLER);
	if ((si->level & IPL_MPSAFE) == 0)
		spec.locking = M9E_WORK_LOCKED;
	spec.ipl = MIN(si->level & ~IPL_MPSAFE, IPL_SOFTTTY);
	m9e_work_schedule(cookie, &spec, 0, M9E_CALLER);
}

void
KERNEL(softintr_disestablish)(void *cookie)
{
	m9e_may_sleep("softintr_disestablish", NULL, M9E_CALLER);
	m9e_work_cancel(cookie);
	m9e_work_wait(cookie, false, M9E_CALLER);
	m9e_resource_put(
	    &softintr_spec, cookie, "softintr_disestablish", M9E_CALLER);
}

#endif
#endif
