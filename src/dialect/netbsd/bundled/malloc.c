/*
 * malloc(9) as the manual has it, with types that are attached and detached.
 * m9e_enter() guards the simulator's members of a struct malloc_type.
 */
#include "dialect/netbsd/memory/malloc.h"

#define BUILT_IN(type, shortdesc) M9K_MALLOC_TYPE(type, #type, shortdesc, true)

BUILT_IN(M_DEVBUF, "devbuf");
BUILT_IN(M_DMAMAP, "DMA map");
BUILT_IN(M_FREE, "free");
BUILT_IN(M_PCB, "pcb");
BUILT_IN(M_SOFTINTR, "softintr");
BUILT_IN(M_TEMP, "temp");

static bool limits_changed;

/* A small number is the flags, given in the type's place. */
static bool
has_magic(const struct malloc_type *type)
{
	return (uintptr_t)type >= M9E_PAGE_SIZE && type->ks_magic == M_MAGIC;
}

static void
set_attached(struct malloc_type *type, struct m9e_type *attached)
{
	__atomic_store_n(&type->m9_type, attached, __ATOMIC_RELEASE);
}

static void
attach(struct malloc_type *type, m9e_site site)
{
	const struct m9e_type_spec spec = { .family = M9E_MALLOC,
		.name = type->ks_shortdesc,
		.symbol = type->m9_symbol,
		.key = type,
		.limit_percent = LIMIT_PERCENT };

	set_attached(type, m9e_type_attach(&spec, site));
}

/* A type from MALLOC_DEFINE is there unless this boot has detached it. */
static M9E_COLD struct m9e_type *
attach_if_automatic(struct malloc_type *type)
{
	struct m9e_type *attached;

	m9e_enter();
	if (type->m9_type == NULL && type->m9_automatic &&
	    type->m9_detached != boot_number)
		attach(type, NULL);
	attached = type->m9_type;
	m9e_leave();
	return attached;
}

static inline struct m9e_type *
peek(const struct malloc_type *type)
{
	return has_magic(type) ?
	    __atomic_load_n(&type->m9_type, __ATOMIC_ACQUIRE) :
	    NULL;
}

static struct m9e_type *
find(struct malloc_type *type)
{
	struct m9e_type *attached = peek(type);

	return attached == NULL && has_magic(type) ? attach_if_automatic(type) :
						     attached;
}

/* The kernel's text may be NULL. */
static M9E_COLD void
bogus(const char *op, const struct malloc_type *type, const char *kernel_text,
    m9e_site site)
{
	struct m9e_report r = { .kind = M9_BAD_TYPE, .site = site };

	if (!has_magic(type))
		m9e_sentence(&r, "%s was given %p, which is no malloc type", op,
		    (const void *)type);
	else {
		r.type = type->ks_shortdesc;
		m9e_sentence(&r, "%s was given %s, which %s", op,
		    type->m9_symbol,
		    type->m9_detached != 0 ? "has been detached" :
					     "needs malloc_type_attach first");
	}
	if (kernel_text != NULL)
		m9e_panics(&r, "%s", kernel_text);
	m9e_raise(&r);
}

static struct m9e_type *
type_to_charge(const char *op, struct malloc_type *type, m9e_site site)
{
	struct m9e_type *attached = find(type);

	if (M9E_UNLIKELY(attached == NULL)) {
		bogus(op, type, "malloc - bogus type", site);
		attached = find(M_TEMP);
	}
	return attached;
}

static M9E_COLD void *
malloc_unattached(
    size_t size, struct malloc_type *type, int flags, m9e_site site)
{
	return malloc_block(
	    type_to_charge("malloc", type, site), size, flags, site);
}

void *
KERNEL(malloc)(unsigned long size, struct malloc_type *type, int flags)
{
	struct m9e_type *attached = peek(type);

	if (M9E_UNLIKELY(attached == NULL))
		return malloc_unattached(size, type, flags, M9E_CALLER);
	return malloc_block(attached, size, flags, M9E_CALLER);
}

void *
KERNEL(realloc)(
    void *addr, unsigned long size, struct malloc_type *type, int flags)
{
	return malloc_resize(addr, type_to_charge("realloc", type, M9E_CALLER),
	    size, flags, M9E_CALLER);
}

static M9E_COLD void
free_unattached(void *addr, struct malloc_type *type, m9e_site site)
{
	struct m9e_type *attached = find(type);

	if (attached == NULL)
		bogus("free", type, NULL, site);
	malloc_release(addr, attached, site);
}

void
KERNEL(free)(void *addr, struct malloc_type *type)
{
	struct m9e_type *attached = peek(type);

	if (M9E_UNLIKELY(attached == NULL))
		free_unattached(addr, type, M9E_CALLER);
	else
		malloc_release(addr, attached, M9E_CALLER);
}

void
m9k_malloc_type_link(struct malloc_type *type)
{
	find(type);
}

/*
 * A module attaches even its types from MALLOC_DEFINE, and a driver may start
 * again after a reset.  So only the second call in one boot is a bug.
 */
void
KERNEL(malloc_type_attach)(struct malloc_type *type)
{
	if (!has_magic(type)) {
		bogus("malloc_type_attach", type,
		    "malloc_type_attach: bad magic", M9E_CALLER);
		return;
	}
	m9e_enter();
	if (type->m9_type == NULL)
		attach(type, M9E_CALLER);
	else if (type->m9_attached == boot_number)
		m9e_rule_panics(M9_BAD_TYPE, M9E_CALLER,
		    "a malloc type was attached twice",
		    "malloc_type_attach: already on list");
	type->m9_attached = boot_number;
	m9e_leave();
}

void
KERNEL(malloc_type_detach)(struct malloc_type *type)
{
	struct m9e_type *attached;

	m9e_enter();
	if ((attached = find(type)) == NULL)
		bogus("malloc_type_detach", type,
		    has_magic(type) ? "malloc_type_detach: not on list" :
				      "malloc_type_detach: bad magic",
		    M9E_CALLER);
	else {
		set_attached(type, NULL);
		type->m9_detached = boot_number;
		m9e_type_detach(attached, M9E_CALLER);
	}
	m9e_leave();
}

void
KERNEL(malloc_type_setlimit)(struct malloc_type *type, u_long limit)
{
	struct m9e_type *attached;

	m9e_enter();
	if ((attached = find(type)) == NULL)
		bogus("malloc_type_setlimit", type, NULL, M9E_CALLER);
	else {
		m9e_type_limit(attached, limit);
		limits_changed = true;
	}
	m9e_leave();
}

void
malloc_attach_types(void)
{
	struct malloc_type *const built_in[] = { M_DEVBUF, M_DMAMAP, M_FREE,
		M_PCB, M_SOFTINTR, M_TEMP };

	for (size_t i = 0; i < M9E_COUNT(built_in); i++)
		find(built_in[i]);
}

void
malloc_reset_limits(void)
{
	if (!limits_changed)
		return;
	limits_changed = false;
	for (const struct m9e_type *t = NULL; (t = m9e_type_next(t)) != NULL;)
		if (m9e_type_spec(t)->family == M9E_MALLOC)
			m9e_type_limit(m9e_type_find(m9e_type_spec(t)->key), 0);
}
