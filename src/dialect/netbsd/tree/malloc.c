/*
 * malloc(9) with types by name: see include/tree/netbsd/sys/mallocvar.h.  A
 * variable's name says nothing of the type that it holds, so such blocks are
 * "untyped", and neither they nor such a free can be of the wrong type.
 */
#include "dialect/netbsd/memory/malloc.h"

#define TYPES_MAX 512

/* m9e_enter() guards these. */
static struct named_type {
	const char *symbol;
	const char *shortdesc;
	struct m9e_type *type; /* NULL until it is used */
} types[TYPES_MAX] = {
	{ "untyped", "untyped", NULL },
	{ "M_DEVBUF", "devbuf", NULL },
	{ "M_DMAMAP", "DMA map", NULL },
	{ "M_FREE", "free", NULL },
	{ "M_FTABLE", "fragtbl", NULL },
	{ "M_MRTABLE", "mrt", NULL },
	{ "M_NETADDR", "Export Host", NULL },
	{ "M_PCB", "pcb", NULL },
	{ "M_RTABLE", "routetbl", NULL },
	{ "M_SOFTINTR", "softintr", NULL },
	{ "M_TEMP", "temp", NULL },
	{ "M_UFSMNT", "UFS mount", NULL },
};

static struct named_type *const untyped = &types[0];

/* The entry for a symbol, or else the first one that is free. */
static struct named_type *
entry_for(const char *symbol, m9e_site site)
{
	for (struct named_type *t = types; t < types + TYPES_MAX; t++)
		if (t->symbol == NULL ||
		    __builtin_strcmp(t->symbol, symbol) == 0)
			return t;
	m9e_panic(site, "%s: more than %d malloc types", symbol, TYPES_MAX);
}

/* M_ANYTHING is a type, even if the file that defines it is not linked. */
static bool
looks_like_a_type(const char *s)
{
	if (s[0] != 'M' || s[1] != '_')
		return false;
	while (
	    (*s >= 'A' && *s <= 'Z') || (*s >= '0' && *s <= '9') || *s == '_')
		s++;
	return *s == '\0';
}

static struct m9e_type *
attached(struct named_type *t)
{
	const struct m9e_type_spec spec = { .family = M9E_MALLOC,
		.name = t->shortdesc,
		.symbol = t->symbol,
		.key = t,
		.limit_percent = LIMIT_PERCENT };

	if (t->type == NULL)
		t->type = m9e_type_attach(&spec, NULL);
	return t->type;
}

static struct named_type *
resolve(const char *symbol, m9e_site site)
{
	struct named_type *t = entry_for(symbol, site);

	if (t->symbol == NULL && looks_like_a_type(symbol))
		t->symbol = t->shortdesc = symbol;
	return t->symbol != NULL ? t : untyped;
}

static struct m9e_type *
type_named(const char *symbol, m9e_site site)
{
	struct m9e_type *type;

	m9e_enter();
	type = attached(resolve(symbol, site));
	m9e_leave();
	return type;
}

/*
 * The type to check a block against: its own, if either side is untyped.  NULL
 * means that addr is no block, which has been reported.
 */
static struct m9e_type *
type_claimed(void *addr, const char *symbol, const char *op, m9e_site site)
{
	struct m9e_type *type = type_named(symbol, site);
	struct m9e_block block;

	if (addr == NULL)
		return type;
	if (!m9e_block(addr, op, &block, site))
		return NULL;
	if (m9e_type_spec(block.type)->family == M9E_MALLOC &&
	    (m9e_type_spec(type)->key == untyped ||
		m9e_type_spec(block.type)->key == untyped))
		return block.type;
	return type;
}

static void
release(void *addr, const char *symbol, m9e_site site)
{
	struct m9e_type *type = type_claimed(addr, symbol, "free", site);

	if (type != NULL)
		malloc_release(addr, type, site);
}

static void *
resize(void *addr, size_t size, const char *symbol, int flags, m9e_site site)
{
	struct m9e_type *type = type_claimed(addr, symbol, "realloc", site);

	if (type == NULL)
		return malloc_block(
		    type_named(symbol, site), size, flags, site);
	return malloc_resize(addr, type, size, flags, site);
}

void *
m9k_malloc_named(unsigned long size, const char *symbol, int flags)
{
	return malloc_block(
	    type_named(symbol, M9E_CALLER), size, flags, M9E_CALLER);
}

void *
m9k_realloc_named(void *addr, unsigned long size, const char *symbol, int flags)
{
	return resize(addr, size, symbol, flags, M9E_CALLER);
}

void
m9k_free_named(void *addr, const char *symbol)
{
	release(addr, symbol, M9E_CALLER);
}

void *
KERNEL(kern_malloc)(unsigned long size, int flags)
{
	return resize(NULL, size, untyped->symbol, flags, M9E_CALLER);
}

void *
KERNEL(kern_realloc)(void *addr, unsigned long size, int flags)
{
	return resize(addr, size, untyped->symbol, flags, M9E_CALLER);
}

void
KERNEL(kern_free)(void *addr)
{
	release(addr, untyped->symbol, M9E_CALLER);
}

void
m9k_malloc_type_describe(const char *symbol, const char *shortdesc)
{
	struct named_type *t;

	m9e_enter();
	t = entry_for(symbol, M9E_CALLER);
	t->symbol = symbol;
	t->shortdesc = shortdesc;
	m9e_leave();
}

/* The tree's kernel needs no type attached, so the next use brings it back. */
void
m9k_malloc_type_close(const char *symbol)
{
	struct named_type *t;
	struct m9e_type *type;

	m9e_enter();
	t = resolve(symbol, M9E_CALLER);
	if (t != untyped && (type = t->type) != NULL) {
		t->type = NULL;
		m9e_type_detach(type, M9E_CALLER);
	}
	m9e_leave();
}

void
malloc_attach_types(void)
{
	m9e_enter();
	for (struct named_type *t = types;
	     t < types + TYPES_MAX && t->symbol != NULL; t++)
		attached(t);
	m9e_leave();
}
