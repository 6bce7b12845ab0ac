/* What the tree's libraries ask of the virtual memory system. */
#include "dialect/freebsd/memory/uma.h"

#if __has_include(<vm/vm_map.h>)
#include <sys/sx.h>

#include <vm/vm.h>
#include <vm/pmap.h>
#include <vm/vm_map.h>
#endif

/* See the overlay of <machine/pc/bios.h>. */
char KERNEL(_bios_memory)[(1 << 20) + M9E_PAGE_SIZE];

/* Subsystems size their tables and limits by these. */
long KERNEL(physmem), KERNEL(realmem), KERNEL(Maxmem);
u_long KERNEL(vm_kmem_size);
int KERNEL(maxusers) = 64, KERNEL(maxproc) = 1044, KERNEL(maxfiles) = 2088;

#if defined(TREE_BEFORE_10) && __has_include(<vm/vm_map.h>)
static struct vm_map kmem;
struct vm_map *KERNEL(kmem_map) = &kmem;
#endif

/*
 * A limit on mbufs is a share of this, and is not what a test means to meet.
 * So it is the size of a real machine, whatever kmem_size is.
 */
#define MACHINE_SIZE (4UL << 30)

void
vm_boot(void)
{
	KERNEL(vm_kmem_size) = MACHINE_SIZE;
	KERNEL(physmem) = MACHINE_SIZE / M9E_PAGE_SIZE;
	KERNEL(realmem) = KERNEL(Maxmem) = KERNEL(physmem);
#if defined(TREE_BEFORE_10) && __has_include(<vm/vm_map.h>)
	kmem.max_offset = MACHINE_SIZE;
#endif
}

/* The heap has poison of its own, so INVARIANTS need not trash a free item. */
int
KERNEL(trash_ctor)(void *item __unused, int size __unused, void *arg __unused,
    int flags __unused)
{
	return 0;
}

void
KERNEL(trash_dtor)(void *item __unused, int size __unused, void *arg __unused)
{
}

int
KERNEL(trash_init)(void *item __unused, int size __unused, int flags __unused)
{
	return 0;
}

void
KERNEL(trash_fini)(void *item __unused, int size __unused)
{
}

/* A zone has no slabs, so its own source of them is never asked. */
void
KERNEL(uma_zone_set_allocf)(uma_zone_t zone, void *allocator __unused)
{
	zone_is_live(zone, "uma_zone_set_allocf", M9E_CALLER);
}

void
KERNEL(uma_zone_set_freef)(uma_zone_t zone, void *releaser __unused)
{
	zone_is_live(zone, "uma_zone_set_freef", M9E_CALLER);
}

int
KERNEL(uma_zone_exhausted_nolock)(uma_zone_t zone)
{
	return zone_is_full(zone);
}

void
KERNEL(zone_drain)(uma_zone_t zone)
{
	zone_is_live(zone, "zone_drain", M9E_CALLER);
}

#if __FreeBSD_version < 1100000
#define COUNTED_ITEMS (1 << 20)

/* UMA_ZONE_REFCNT.  A counter stays with its address, for the next item. */
uint32_t *
KERNEL(uma_find_refcnt)(uma_zone_t zone __unused, void *item)
{
	static struct counter {
		void *item;
		uint32_t references;
	} counters[COUNTED_ITEMS];
	const size_t first = (uintptr_t)item / (M9E_PAGE_SIZE / 2);

	m9e_enter();
	for (size_t i = 0; i < COUNTED_ITEMS; i++) {
		struct counter *c = &counters[(first + i) % COUNTED_ITEMS];

		if (c->item == NULL || c->item == item) {
			c->item = item;
			m9e_leave();
			return &c->references;
		}
	}
	m9e_panic(M9E_CALLER, "over %d items have had a reference count",
	    COUNTED_ITEMS);
}
#endif
