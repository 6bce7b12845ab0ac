/* hashinit(9).  A table is an array of LIST_HEADs, each one pointer. */
#include "dialect/freebsd/freebsd.h"

static u_long
power_of_two_within(u_long most)
{
	u_long size = 1;

	while (size * 2 <= most)
		size *= 2;
	return size;
}

/* The kernel's sizes: a prime under each of some round numbers. */
static u_long
prime_within(u_long most)
{
	static const u_short primes[] = { 1, 13, 31, 61, 127, 251, 509, 761,
		1021, 1531, 2039, 2557, 3067, 3583, 4093, 4603, 5119, 5623,
		6143, 6653, 7159, 7673, 8191, 12281, 16381, 24571, 32749 };
	size_t i = M9E_COUNT(primes) - 1;

	while (primes[i] > most)
		i--;
	return primes[i];
}

/* *extent becomes the size of a prime table, and the mask of any other. */
static void *
make_table(bool prime, int elements, struct malloc_type *type, u_long *extent,
    int flags, m9e_site site)
{
	const char *op = prime ? "phashinit_flags" : "hashinit_flags";
	u_long size;
	void *table;

	if (elements <= 0)
		m9e_panic(site, "%s: bad elements", op);
	if (((flags & HASH_WAITOK) != 0) == ((flags & HASH_NOWAIT) != 0))
		m9e_rule_panics(M9_BAD_FLAGS, site,
		    "exactly one of HASH_WAITOK and HASH_NOWAIT must be given",
		    "Bad flags (0x%x) passed to %s", (unsigned)flags, op);
	size = (prime ? prime_within : power_of_two_within)((u_long)elements);
	table = malloc_for(size * sizeof(void *), type,
	    M_ZERO | ((flags & HASH_NOWAIT) != 0 ? M_NOWAIT : M_WAITOK), site);
	if (table != NULL) {
		*extent = prime ? size : size - 1;
		m9e_wrote(extent, sizeof(*extent));
	}
	return table;
}

void *
KERNEL(hashinit)(int elements, struct malloc_type *type, u_long *mask)
{
	return make_table(false, elements, type, mask, HASH_WAITOK, M9E_CALLER);
}

void *
KERNEL(hashinit_flags)(
    int elements, struct malloc_type *type, u_long *mask, int flags)
{
	return make_table(false, elements, type, mask, flags, M9E_CALLER);
}

void *
KERNEL(phashinit)(int elements, struct malloc_type *type, u_long *size)
{
	return make_table(true, elements, type, size, HASH_WAITOK, M9E_CALLER);
}

void *
KERNEL(phashinit_flags)(
    int elements, struct malloc_type *type, u_long *size, int flags)
{
	return make_table(true, elements, type, size, flags, M9E_CALLER);
}

void
KERNEL(hashdestroy)(void *table, struct malloc_type *type, u_long mask)
{
	void *const *heads = table;
	struct m9e_block block;

	if (!m9e_block(table, "hashdestroy", &block, M9E_CALLER))
		return;
	if (mask >= block.size / sizeof(*heads)) {
		m9e_rule_broken(M9_WRONG_SIZE, M9E_CALLER,
		    "hashdestroy was given mask %#lx for a table of %zu lists",
		    mask, block.size / sizeof(*heads));
	} else
		for (u_long i = 0; i <= mask; i++)
			if (heads[i] != NULL)
				m9e_panic(M9E_CALLER,
				    "hashdestroy: hashtbl %p not empty (malloc "
				    "type %s)",
				    table, m9e_type_spec(block.type)->name);
	free_for(table, type, M9E_CALLER);
}
