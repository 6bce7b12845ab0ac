/*
 * The least that any checking allocator does for a small block: junk, poison,
 * a red zone and a quarantine.  It keeps no records and no statistics.
 */
#include <stdlib.h>
#include <string.h>

#include "allocator.h"

#define LARGEST_SHIFT 10
#define QUARANTINE    ((size_t)256 << 10)
#define RING	      (QUARANTINE >> 4)
#define ZONE	      16 /* after a block; before it, its size */
#define POISON	      0xde
#define JUNK	      0xa5

static struct ring {
	char *slots[RING];
	size_t head, count;
} rings[LARGEST_SHIFT + 1];
static char poison[1 << LARGEST_SHIFT];

static unsigned
shift_for(size_t size)
{
	return 64 - (unsigned)__builtin_clzl(ZONE + size + ZONE - 1);
}

static char *
fresh_slot(size_t stride)
{
	char *slot = aligned_alloc(stride, stride);

	if (slot == NULL)
		abort();
	memset(poison, POISON, sizeof(poison));
	return memset(slot, POISON, stride);
}

void *
wrapper_malloc(size_t size, int type, int flags)
{
	const unsigned shift = shift_for(size);
	struct ring *r;
	char *slot;

	(void)type;
	(void)flags;
	if (shift > LARGEST_SHIFT)
		return NULL;
	if ((r = &rings[shift])->count > QUARANTINE >> shift) {
		slot = r->slots[r->head++ % RING];
		r->count--;
	} else
		slot = fresh_slot((size_t)1 << shift);
	if (memcmp(slot + ZONE, poison, size + ZONE) != 0)
		abort();
	memcpy(slot, &size, sizeof(size));
	return memset(slot + ZONE, JUNK, size);
}

void
wrapper_free(void *p, int type, size_t size)
{
	char *slot = (char *)p - ZONE;
	struct ring *r;

	(void)type;
	memcpy(&size, slot, sizeof(size));
	if (memcmp(slot + ZONE + size, poison, ZONE) != 0)
		abort();
	memset(p, POISON, size);
	r = &rings[shift_for(size)];
	r->slots[(r->head + r->count++) % RING] = slot;
}
