/* A tree's SYSINITs and SYSUNINITs, which its headers put in linker sets. */
#include "dialect/freebsd/freebsd.h"

extern const struct sysinit *const __start_set_sysinit_set[]
    __attribute__((weak));
extern const struct sysinit *const __stop_set_sysinit_set[]
    __attribute__((weak));
extern const struct sysinit *const __start_set_sysuninit_set[]
    __attribute__((weak));
extern const struct sysinit *const __stop_set_sysuninit_set[]
    __attribute__((weak));

/* ASan may pad a set with zeroes. */
static __attribute__((no_sanitize_address)) void
add_set(const struct sysinit *const *s, const struct sysinit *const *end,
    void (*add)(const struct sysinit *))
{
	for (; s < end; s++)
		if (*s != NULL)
			add(*s);
}

static __attribute__((constructor(200))) void
run_linker_sets(void)
{
	add_set(__start_set_sysinit_set, __stop_set_sysinit_set,
	    KERNEL(_sysinit_add));
	add_set(__start_set_sysuninit_set, __stop_set_sysuninit_set,
	    KERNEL(_sysuninit_add));
	KERNEL(_sysinit_boot)();
}
