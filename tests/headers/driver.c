/* A driver that uses the allocator's names in every way that C allows. */
#include "dialect.h"

struct buffer_ops {
	void *(*malloc)(size_t);
	void (*free)(void *, int why);
};

struct ring {
	int free; /* slots */
	const struct buffer_ops *ops;
};

static void *
buffer_get(size_t size)
{
	return kalloc_as(size, M_DEVBUF, M_WAITOK);
}

static void
buffer_put(void *p, int why)
{
	printf("put for reason %b\n", why, "\20\1DONE");
	kfree_as(p, M_DEVBUF);
}

static const struct buffer_ops buffer_ops = { .malloc = buffer_get,
	.free = buffer_put };

static __typeof__(free) *const kernel_free = &free;

static void
ring_cycle(struct ring *r)
{
	r->ops->free(r->ops->malloc(100), 1);
	r->free++;
}
