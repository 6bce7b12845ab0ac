/* Malloc types: MALLOC_DEFINE(9), and those that every kernel has. */
#include "dialect/freebsd/freebsd.h"

#define BUILT_IN(name)                                               \
	{                                                            \
		{                                                    \
			.ks_mark = TYPE_MARK, .ks_shortdesc = (name) \
		}                                                    \
	}

struct malloc_type KERNEL(M_CACHE)[1] = BUILT_IN("cache");
struct malloc_type KERNEL(M_DEVBUF)[1] = BUILT_IN("devbuf");
struct malloc_type KERNEL(M_IOV)[1] = BUILT_IN("iov");
struct malloc_type KERNEL(M_TEMP)[1] = BUILT_IN("temp");

static const struct {
	struct malloc_type *type;
	const char *symbol;
} built_in[] = {
	{ KERNEL(M_CACHE), "M_CACHE" },
	{ KERNEL(M_DEVBUF), "M_DEVBUF" },
	{ KERNEL(M_IOV), "M_IOV" },
	{ KERNEL(M_TEMP), "M_TEMP" },
};

static struct m9e_type *
attach(struct malloc_type *type, const char *symbol)
{
	struct m9e_type_spec spec = { .family = M9E_MALLOC,
		.name = type->ks_shortdesc,
		.symbol = symbol,
		.key = type };
	struct m9e_type *handle;

	for (size_t i = 0; i < M9E_COUNT(built_in); i++)
		if (built_in[i].type == type)
			spec.symbol = built_in[i].symbol;
	m9e_enter();
	if ((handle = m9e_type_find(type)) == NULL || symbol != NULL)
		handle = m9e_type_attach(&spec, NULL);
	__atomic_store_n(&type->ks_next, (void *)handle, __ATOMIC_RELEASE);
	m9e_leave();
	return handle;
}

void
types_attach_built_in(void)
{
	for (size_t i = 0; i < M9E_COUNT(built_in); i++)
		attach(built_in[i].type, NULL);
}

/* A tree's type whose MALLOC_DEFINE is in a file that is not linked. */
static struct m9e_type *
attach_declared(struct malloc_type *type, const char *symbol)
{
	const struct m9e_type_spec spec = {
		.family = M9E_MALLOC, .name = symbol, .key = type
	};

	return type_on_demand(&spec);
}

/* A type may be used before its SYSINIT, or after the last module has gone. */
M9E_COLD struct m9e_type *
type_attach_late(struct malloc_type *type, const char *op, m9e_site site)
{
	if (m9e_is_trap(type))
		return attach_declared(type, m9e_trap_name(type));
	if (has_type_mark(type))
		return attach(type, NULL);
	m9e_rule_panics(M9_BAD_TYPE, site,
	    "the type given is not one that MALLOC_DEFINE made",
	    "%s: bad malloc type magic", op);
	return attach(KERNEL(M_TEMP), NULL);
}

void
KERNEL(_malloc_init_named)(const void *const *type_and_symbol)
{
	attach(__DECONST(struct malloc_type *, type_and_symbol[0]),
	    type_and_symbol[1]);
}

void
KERNEL(malloc_init)(void *type)
{
	type_attach_late(type, "malloc_init", M9E_CALLER);
}

void
KERNEL(malloc_uninit)(void *data)
{
	struct malloc_type *type = data;
	struct m9e_type *handle = type_of(type, "malloc_uninit", M9E_CALLER);

	if (m9e_type_spec(handle)->key != type)
		return;
	__atomic_store_n(&type->ks_next, NULL, __ATOMIC_RELEASE);
	m9e_type_detach(handle, unload_site_or(M9E_CALLER));
}
