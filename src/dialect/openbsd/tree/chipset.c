/* What a tree's drivers ask of amd64's own code, beyond the bundled headers. */
#include "dialect/openbsd/machine/machine.h"

#if HAS_MACHINE

#define ISA_LINES 16

struct timecounter;

char KERNEL(cpu_model)[48] = "malloc9";
int KERNEL(boothowto);
int KERNEL(physmem) = 1024 * 1024; /* in pages */

int
KERNEL(pci_bus_maxdevs)(pci_chipset_tag_t pc __unused, int bus __unused)
{
	return PCI_SLOTS;
}

/* These two take no claim on the addresses, and here none is ever taken. */
int
KERNEL(_bus_space_map)(bus_space_tag_t tag, bus_addr_t address, bus_size_t size,
    int flags, bus_space_handle_t *handle)
{
	return space_map(tag, address, size, flags, handle, M9E_CALLER);
}

void
KERNEL(_bus_space_unmap)(bus_space_tag_t tag, bus_space_handle_t handle,
    bus_size_t size __unused, bus_addr_t *address)
{
	space_unmap(tag, handle, "_bus_space_unmap", M9E_CALLER);
	if (address != NULL)
		*address = 0;
}

/* A PCI device in a legacy mode interrupts on an ISA line. */
void *
KERNEL(isa_intr_establish)(void *chipset __unused, int irq, int type __unused,
    int level, int (*fn)(void *), void *arg, char *name __unused)
{
	if (irq < 0 || irq >= ISA_LINES)
		m9e_rule_panics(M9_PANIC, M9E_CALLER,
		    "isa_intr_establish was given a line that ISA does not "
		    "have",
		    "intr_establish: %s",
		    irq == -1 ? "non-legacy IRQ on i8259" :
				"bad legacy IRQ value");
	return establish_handler(NULL, level, fn, arg, M9E_CALLER);
}

void
KERNEL(isa_intr_disestablish)(void *chipset __unused, void *cookie)
{
	m9e_intr_disestablish(cookie, "isa_intr_disestablish", M9E_CALLER);
}

/* Memory is coherent, and the clock and the random numbers take no input. */
void
KERNEL(agp_flush_cache)(void)
{
}

void
KERNEL(tc_init)(struct timecounter *counter __unused)
{
}

void
KERNEL(enqueue_randomness)(unsigned int value __unused)
{
}

#endif
