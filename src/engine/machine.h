/*
 * The simulated machine: PCI devices, their registers, DMA and interrupts.
 *
 * In each call, op is the kernel function that the driver called, for reports.
 * How is M9_WAITOK where that kernel's function cannot fail, and M9E_NOWAIT
 * where it can; then it is a failure point.  A misuse is a panic, and does not
 * return.
 */
#ifndef ENGINE_MACHINE_H
#define ENGINE_MACHINE_H

#include "engine/heap.h"

/*
 * Resources.  Each is a zeroed block, which the dialect may use for its own
 * structure, and so has a history and can be leaked.
 */
struct m9e_resource_spec {
	const char *name;     /* "DMA map" */
	const char *released; /* "destroyed" */
};

void *m9e_resource_get(
    const struct m9e_resource_spec *, size_t, unsigned how, m9e_site);
void m9e_resource_put(
    const struct m9e_resource_spec *, void *, const char *op, m9e_site);

/* Panic unless it is a live resource of this sort. */
void m9e_resource_use(
    const struct m9e_resource_spec *, const void *, const char *op, m9e_site);
bool m9e_resource_is_live(const struct m9e_resource_spec *, const void *);

/* A failure point that acquires nothing, such as the loading of a DMA map. */
bool m9e_step_fails(const char *op, m9e_site);

/*
 * For what the kernel does around a driver's function.  A site is a return
 * address, and so names what lies before it.
 */
#define SITE_OF(function) ((m9e_site)((uintptr_t)(function) + 1))

/* Zeroed, at exactly its size and before a guard page.  It never fails. */
void *m9e_softc_alloc(size_t, m9e_site);
void m9e_softc_free(void *, m9e_site);

/* The length of any firmware file, by the latest device.  It is all zeroes. */
size_t m9e_firmware_size(void);

/*
 * The ioctls to give an open node, in turn; false past the last.  The first is
 * one that no driver has, and the rest are the device's.
 */
struct m9e_ioctl {
	unsigned long command;
	void *data;
};

bool m9e_ioctl(size_t index, m9e_site, struct m9e_ioctl *);

/* As much as a kernel has for this command.  It lasts until the next ioctl. */
void *m9e_ioctl_data(unsigned long command, unsigned char fill, m9e_site);

/*
 * PCI.  A device is one function, at bus 0, slot m9e_device_slot(), function 0.
 */
#define M9E_BARS 6

enum m9e_space {
	M9E_ANY_SPACE,
	M9E_MEMORY_SPACE,
	M9E_MEMORY64_SPACE, /* a BAR's type only */
	M9E_IO_SPACE,
	M9E_ABSENT /* a BAR that the device lacks */
};

struct m9e_bar {
	enum m9e_space space;
	uint64_t address;
	uint64_t size;
};

unsigned m9e_device_slot(const struct m9_device *);
struct m9_device *m9e_device_in_slot(unsigned); /* or NULL */

/* Room for the dialect's own state, zeroed when the device is made. */
#define M9E_DEVICE_DATA 1024
void *m9e_device_data(struct m9_device *);

/* Width is 1, 2 or 4.  An empty slot, which is NULL, reads as all ones. */
uint32_t m9e_pci_read(
    struct m9_device *, unsigned offset, unsigned width, m9e_site);
void m9e_pci_write(
    struct m9_device *, unsigned offset, unsigned width, uint32_t, m9e_site);

/* Where a capability is in configuration space, or 0 if the device lacks it. */
unsigned m9e_pci_capability(struct m9_device *, unsigned id);

/* How many vectors its MSI-X table has.  MSI has one. */
#define M9E_MSIX_VECTORS 16

/* A BAR becomes what it is first asked to be, unless its type has been seen. */
struct m9e_bar m9e_pci_bar(
    struct m9_device *, unsigned index, enum m9e_space wanted);
bool m9e_pci_has_bar(const struct m9_device *, unsigned index);

/*
 * Registers.  A handle is an address that may be added to, or used as a
 * pointer. Any bus address may be mapped, in a BAR or not.  0 if the mapping
 * failed.
 */
uintptr_t m9e_bus_map(
    enum m9e_space, uint64_t address, uint64_t size, unsigned how, m9e_site);
void m9e_bus_unmap(uintptr_t handle, const char *op, m9e_site);

/* Width is 1, 2, 4 or 8.  With no device made, a handle is a plain pointer. */
uint64_t m9e_bus_read(
    uintptr_t handle, uint64_t offset, unsigned width, m9e_site);
void m9e_bus_write(
    uintptr_t handle, uint64_t offset, unsigned width, uint64_t, m9e_site);

/* The "multi" forms have a step of 0, and the "region" forms one of width. */
struct m9e_transfer {
	uintptr_t handle;
	uint64_t offset;
	unsigned width;
	unsigned step;
	size_t count;
};

void m9e_bus_read_many(const struct m9e_transfer *, void *to, m9e_site);
void m9e_bus_write_many(
    const struct m9e_transfer *, const void *from, m9e_site);
void m9e_bus_set_many(const struct m9e_transfer *, uint64_t value, m9e_site);

/*
 * DMA.  Memory is whole pages, and its kernel address is the block itself.  A
 * kernel that maps it in a second step calls m9e_dma_map() for that.
 */
void *m9e_dma_alloc(size_t, size_t align, unsigned how, m9e_site);
void m9e_dma_free(void *, const char *op, m9e_site);
bool m9e_dma_map(void *, size_t, unsigned how, m9e_site);
void m9e_dma_unmap(void *, const char *op, m9e_site);

/* From any kernel address to a bus address below 4G, and back for the heap's.
 */
uint64_t m9e_dma_address(const void *);
void *m9e_dma_memory(uint64_t address);

/* Panic if a buffer that is loaded lies in a freed block, or runs out of one.
 */
void m9e_dma_check_buffer(const void *, size_t, const char *op, m9e_site);

/* The length of the first segment of a buffer.  A limit of 0 is none. */
size_t m9e_dma_segment(
    uint64_t address, size_t length, size_t largest, uint64_t boundary);

/*
 * Interrupts.  Call runs as a handler of that kind, and is given a copy of this
 * structure.  If arg lies in a block that is freed first, that is a finding.
 */
struct m9e_handler {
	enum m9_intr kind;
	int ipl;	  /* to raise to, if above the kind's own */
	unsigned flags;	  /* the dialect's own */
	bool kernel_lock; /* as in struct m9e_interrupt */
	void (*call)(const struct m9e_handler *);
	void (*function)(void);	       /* the driver's, of whatever type */
	void (*thread_function)(void); /* FreeBSD's second one, or NULL */
	void *arg;
	void (*call_thread)(
	    const struct m9e_handler *); /* runs after call, or NULL */
};

/* The cookie, or NULL.  The device may be NULL, for the latest. */
void *m9e_intr_establish(
    struct m9_device *, const struct m9e_handler *, unsigned how, m9e_site);
void m9e_intr_disestablish(void *cookie, const char *op, m9e_site);

#endif
