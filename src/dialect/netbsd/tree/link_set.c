/* A tree's modules, which its MODULE() puts in a link set. */
#include "dialect/netbsd/netbsd.h"

struct modinfo;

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
