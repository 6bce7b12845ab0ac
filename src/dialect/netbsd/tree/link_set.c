/* A tree's modules, which its MODULE() puts in a link set. */
#include "dialect/netbsd/machine/machine.h"

#include <sys/module.h>

void m9k_module_register(const struct modinfo *);

extern const struct modinfo *const __start_link_set_modules[]
    __attribute__((__weak__));
extern const struct modinfo *const __stop_link_set_modules[]
    __attribute__((__weak__));

/* ASan may pad a set with zeroes. */
static __attribute__((__constructor__, __no_sanitize_address__)) void
register_modules(void)
{
	for (const struct modinfo *const *m = __start_link_set_modules;
	     m < __stop_link_set_modules; m++)
		if (*m != NULL)
			m9k_module_register(*m);
}

/* There is no file system, so only a module of the program can be found. */
int
KERNEL(module_autoload)(const char *name, int class __unused)
{
	m9e_may_sleep("module_autoload", NULL, M9E_CALLER);
	return m9_module_load(name);
}

/* The modules in the files that were taken count as built into the kernel. */
static __attribute__((__no_sanitize_address__)) void
load_built_in_modules(void)
{
	for (const struct modinfo *const *m = __start_link_set_modules;
	     m < __stop_link_set_modules; m++)
		if (*m != NULL && m9e_in_library((*m)->mi_modcmd))
			m9_module_load((*m)->mi_name);
}

#if HAS_NETWORK
struct proplib_pool {
	struct pool *pool;
	size_t size;
	const char *name;
};

extern const struct proplib_pool *const __start_link_set_prop_linkpools[]
    __attribute__((__weak__));
extern const struct proplib_pool *const __stop_link_set_prop_linkpools[]
    __attribute__((__weak__));

/* The file that would do this is one that nothing else in proplib calls. */
static __attribute__((__no_sanitize_address__)) void
make_proplib_pools(void)
{
	for (const struct proplib_pool *const *p =
		 __start_link_set_prop_linkpools;
	     p < __stop_link_set_prop_linkpools; p++)
		if (*p != NULL && m9e_in_library((*p)->pool) &&
		    (m9e_type_find((*p)->pool) == NULL ||
			!m9e_type_fresh(m9e_type_find((*p)->pool))))
			pool_init((*p)->pool, (*p)->size, 0, 0, 0, (*p)->name,
			    &pool_allocator_nointr, IPL_NONE);
}
#endif

/* The tree's main() calls this when its subsystems are up. */
void
KERNEL(config_finalize)(void)
{
	KERNEL(mp_online) = true;
#if HAS_NETWORK
	make_proplib_pools();
	network_finish_boot();
#endif
	load_built_in_modules();
}
