/* FreeBSD's malloc(9), with its checks in the kernel's order. */
#include "dialect/freebsd/freebsd.h"

#define WAIT_FLAGS (M_WAITOK | M_NOWAIT)

static inline bool
has_one_wait_flag(int flags)
{
	return (flags & WAIT_FLAGS) == M_WAITOK ||
	    (flags & WAIT_FLAGS) == M_NOWAIT;
}

static void
check_request(const char *op, const struct m9e_type *type, size_t size,
    int flags, m9e_site site)
{
	if (!has_one_wait_flag(flags))
		m9e_rule_prints(M9_BAD_FLAGS, site,
		    "exactly one of M_WAITOK and M_NOWAIT must be given",
		    "Bad malloc flags: %x", (unsigned)flags & WAIT_FLAGS);
	if (m9e_constrained())
		check_may_allocate(op, type, size, flags, site);
}

void *
malloc_for(size_t size, struct malloc_type *mtp, int flags, m9e_site site)
{
	struct m9e_type *type = type_of(mtp, "malloc", site);

	check_request("malloc", type, size, flags, site);
	return alloc_without_Giant(type, size, how_for(flags), site);
}

/* Only a block that starts a page can be one of contigmalloc()'s. */
static inline bool
may_be_contiguous(const void *addr)
{
	return FREE_TAKES_CONTIGUOUS && (uintptr_t)addr % M9E_PAGE_SIZE == 0;
}

/* Told a type, the engine checks the allocator too; so compare types here. */
static void
free_either_sort(void *addr, struct m9e_type *type, m9e_site site)
{
	struct m9e_block block;

	if (m9e_block(addr, "free", &block, site))
		m9e_free(
		    addr, block.type == type ? NULL : type, M9E_ANY_SIZE, site);
}

void
free_for(void *addr, struct malloc_type *mtp, m9e_site site)
{
	struct m9e_type *type = type_of(mtp, "free", site);

	if (m9e_constrained())
		check_may_free("free", addr, site);
	if (addr == NULL)
		return;
	if (may_be_contiguous(addr))
		free_either_sort(addr, type, site);
	else
		m9e_free(addr, type, M9E_ANY_SIZE, site);
}

/* When no rule can apply, these two go straight to the engine. */
void *
KERNEL(malloc)(size_t size, struct malloc_type *mtp, int flags)
{
	struct m9e_type *type = type_if_attached(mtp);

	if (M9E_UNLIKELY(type == NULL || m9e_constrained()))
		return malloc_for(size, mtp, flags, M9E_CALLER);
	if ((flags & ~M_ZERO) == M_NOWAIT)
		return m9e_alloc(type, size,
		    M9E_NOWAIT | flag_if(flags, M_ZERO, M9_ZERO), M9E_CALLER);
	if ((flags & ~M_ZERO) == M_WAITOK)
		return m9e_alloc(type, size,
		    M9_WAITOK | flag_if(flags, M_ZERO, M9_ZERO), M9E_CALLER);
	return malloc_for(size, mtp, flags, M9E_CALLER);
}

void
KERNEL(free)(void *addr, struct malloc_type *mtp)
{
	struct m9e_type *type = type_if_attached(mtp);

	if (M9E_UNLIKELY(type == NULL || addr == NULL ||
		may_be_contiguous(addr) || m9e_constrained()))
		free_for(addr, mtp, M9E_CALLER);
	else
		m9e_free(addr, type, M9E_ANY_SIZE, M9E_CALLER);
}

void *
KERNEL(mallocarray)(
    size_t nmemb, size_t size, struct malloc_type *type, int flags)
{
	size_t total;

	if (__builtin_mul_overflow(nmemb, size, &total))
		refuse_overflow(nmemb, size,
		    "mallocarray: %zu * %zu overflowed", M9E_CALLER);
	return malloc_for(total, type, flags, M9E_CALLER);
}

void
KERNEL(zfree)(void *addr, struct malloc_type *type)
{
	struct m9e_block block;

	if (addr != NULL) {
		if (!m9e_block(addr, "free", &block, M9E_CALLER))
			return;
		__builtin_memset(addr, 0, block.usable);
	}
	free_for(addr, type, M9E_CALLER);
}

/* The kernel keeps a block that still fits and would be over half full. */
static bool
stays_put(const struct m9e_block *block, size_t size)
{
	return size <= block->charge &&
	    (size > block->charge / 2 || block->charge == m9e_roundup(1));
}

static void *
resize(
    void *addr, size_t size, struct malloc_type *mtp, int flags, m9e_site site)
{
	struct m9e_type *type = type_of(mtp, "realloc", site);
	const unsigned how = how_for(flags);
	struct m9e_block block;
	unsigned giant;

	check_request("realloc", type, size, flags, site);
	if (addr == NULL || !m9e_block(addr, "realloc", &block, site))
		return alloc_without_Giant(type, size, how, site);
	if (stays_put(&block, size))
		return m9e_realloc(addr, type, size, how | M9E_IN_PLACE, site);
	giant = (how & M9_WAITOK) != 0 ? Giant_drop(site) : 0;
	addr = m9e_realloc(addr, type, size, how, site);
	Giant_pickup(giant, site);
	return addr;
}

void *
KERNEL(realloc)(void *addr, size_t size, struct malloc_type *type, int flags)
{
	return resize(addr, size, type, flags, M9E_CALLER);
}

void *
KERNEL(reallocf)(void *addr, size_t size, struct malloc_type *type, int flags)
{
	void *moved = resize(addr, size, type, flags, M9E_CALLER);

	if (moved == NULL)
		free_for(addr, type, M9E_CALLER);
	return moved;
}

size_t
KERNEL(malloc_usable_size)(const void *addr)
{
	struct m9e_block block;

	if (addr == NULL ||
	    !m9e_block(addr, "malloc_usable_size", &block, M9E_CALLER))
		return 0;
	return block.usable;
}

static char *
duplicate(const char *string, size_t most, struct malloc_type *type, int flags,
    m9e_site site)
{
	size_t length = 0;
	char *copy;

	while (length < most && string[length] != '\0')
		length++;
	if ((copy = malloc_for(length + 1, type, flags, site)) != NULL) {
		__builtin_memcpy(copy, string, length);
		copy[length] = '\0';
	}
	return copy;
}

char *
KERNEL(strdup)(const char *string, struct malloc_type *type)
{
	return duplicate(string, (size_t)-1, type, M_WAITOK, M9E_CALLER);
}

char *
KERNEL(strdup_flags)(const char *string, struct malloc_type *type, int flags)
{
	return duplicate(string, (size_t)-1, type, flags, M9E_CALLER);
}

char *
KERNEL(strndup)(const char *string, size_t most, struct malloc_type *type)
{
	return duplicate(string, most, type, M_WAITOK, M9E_CALLER);
}
