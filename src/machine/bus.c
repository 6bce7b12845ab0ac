/* Mapping registers, and reading and writing them through a handle. */
#include <inttypes.h>
#include <string.h>

#include "host/giant.h"
#include "machine/device.h"
#include "machine/machine.h"
#include "machine/mapping.h"
#include "machine/window.h"
#include "thread/thread.h"

/* A handle below this is an offset from one that was never set. */
#define LOWEST_HANDLE 0x10000

static const struct m9e_resource_spec mappings = { "register mapping",
	"unmapped" };

uintptr_t
m9e_bus_map(enum m9e_space space, uint64_t address, uint64_t size, unsigned how,
    m9e_site site)
{
	enum bank bank = space == M9E_IO_SPACE ? BANK_IO : BANK_MEMORY;
	uint64_t offset = address, room;
	struct m9_device *device;
	bool unbounded = false;
	struct m9e_bar bar;
	struct mapping *m;
	uintptr_t handle = 0;
	unsigned index;

	thread_enter();
	if (bar_find(space, address, &device, &index, &bar)) {
		bank = index;
		offset = address - bar.address;
		/* The driver may be going by a size that we made up. */
		unbounded = device->description.bars[index].size == 0 &&
		    offset + size >= bar.size;
	} else
		device = device_latest;
	if ((m = mapping_new(&mappings, how, site)) != NULL) {
		m->window = window_open(device, bank, offset);
		room = WINDOW_SIZE - offset % WINDOW_SIZE;
		handle = m->start =
		    (uintptr_t)m->window->start + offset % WINDOW_SIZE;
		m->size = size;
		m->reach = unbounded || size == 0 || size > room ? room : size;
	}
	giant_leave();
	return handle;
}

void
m9e_bus_unmap(uintptr_t handle, const char *op, m9e_site site)
{
	thread_enter();
	window_close(mapping_end(&mappings, handle, op, site)->window);
	giant_leave();
}

static void
describe_unmapped(struct m9e_report *r, const struct mapping *m,
    uintptr_t address, const char *access)
{
	mapping_report(r, m);
	r->kind = M9_USE_AFTER_FREE;
	m9e_sentence(r,
	    "the register at offset %#" PRIxPTR " was %s after its mapping "
	    "was unmapped",
	    address - m->start, access);
}

bool
machine_explain(const void *address, const char *access, struct m9e_report *r)
{
	const struct mapping *m =
	    mapping_holding(&mappings, (uintptr_t)address, 1);

	if (m == NULL || m->block != NULL)
		return false;
	describe_unmapped(r, m, (uintptr_t)address, access);
	return true;
}

/* The live mapping that an access goes through; NULL if it is to plain memory.
 */
static const struct mapping *
mapping_for(uintptr_t handle, uint64_t offset, unsigned width,
    const char *access, m9e_site site)
{
	const struct mapping *m =
	    mapping_holding(&mappings, handle + offset, width);
	const struct mapping *of_handle;
	struct m9e_report r;

	if (m != NULL && m->block != NULL)
		return m;
	r = (struct m9e_report){ .site = site, .verb = access, .fatal = true };
	of_handle = mapping_holding(&mappings, handle, 1);
	if (of_handle != NULL && of_handle->block != NULL) {
		mapping_report(&r, of_handle);
		r.kind = M9_OVERFLOW;
		m9e_sentence(&r,
		    "the register at offset %#" PRIx64 " was %s, but its "
		    "mapping has only %#" PRIx64 " bytes",
		    handle + offset - of_handle->start, access,
		    of_handle->size);
	} else if (m != NULL || of_handle != NULL)
		describe_unmapped(
		    &r, m != NULL ? m : of_handle, handle + offset, access);
	else if (handle < LOWEST_HANDLE) {
		r.kind = M9_FAULT;
		m9e_sentence(&r,
		    "the register at offset %#" PRIx64 " was %s through a "
		    "handle that was never mapped",
		    offset, access);
	} else
		return NULL;
	m9e_raise(&r);
	return NULL;
}

/* Return false if the access is to plain memory, which is the caller's to do.
 */
static bool
transfer(uintptr_t handle, uint64_t offset, unsigned width, bool write,
    uint64_t *value, m9e_site site)
{
	char *cell = (char *)(handle + offset);
	const struct mapping *m;
	bool is_register;

	thread_enter();
	m = mapping_for(
	    handle, offset, width, write ? "written" : "read", site);
	if ((is_register = m != NULL && m->window->device != NULL)) {
		const struct window *w = m->window;
		const struct access a = { w->device, w->bank,
			w->first + (uint64_t)(cell - w->start), width, cell,
			false, site };

		if (write)
			register_write(&a, *value);
		else
			*value = register_read(&a);
	}
	giant_leave();
	return is_register;
}

uint64_t
m9e_bus_read(uintptr_t handle, uint64_t offset, unsigned width, m9e_site site)
{
	uint64_t value = 0;

	if (!transfer(handle, offset, width, false, &value, site))
		memcpy(&value, (const void *)(handle + offset), width);
	return value;
}

void
m9e_bus_write(uintptr_t handle, uint64_t offset, unsigned width, uint64_t value,
    m9e_site site)
{
	if (!transfer(handle, offset, width, true, &value, site))
		memcpy((void *)(handle + offset), &value, width);
}

void
m9e_bus_read_many(const struct m9e_transfer *t, void *to, m9e_site site)
{
	const size_t count =
	    m9e_clip(to, t->count * t->width, true, site) / t->width;

	for (size_t i = 0; i < count; i++) {
		const uint64_t value = m9e_bus_read(
		    t->handle, t->offset + i * t->step, t->width, site);

		memcpy((char *)to + i * t->width, &value, t->width);
	}
	m9e_wrote(to, count * t->width);
}

void
m9e_bus_write_many(
    const struct m9e_transfer *t, const void *from, m9e_site site)
{
	const size_t count =
	    m9e_clip(from, t->count * t->width, false, site) / t->width;

	for (size_t i = 0; i < count; i++) {
		uint64_t value = 0;

		memcpy(&value, (const char *)from + i * t->width, t->width);
		m9e_bus_write(
		    t->handle, t->offset + i * t->step, t->width, value, site);
	}
}

void
m9e_bus_set_many(const struct m9e_transfer *t, uint64_t value, m9e_site site)
{
	for (size_t i = 0; i < t->count; i++)
		m9e_bus_write(
		    t->handle, t->offset + i * t->step, t->width, value, site);
}
