/* What the kernel tells devd(8) and random(4).  Neither is listening. */
#include "dialect/freebsd/freebsd.h"

void
KERNEL(devctl_notify)(const char *system __unused,
    const char *subsystem __unused, const char *type __unused,
    const char *data __unused)
{
}

void
KERNEL(devctl_notify_f)(const char *system __unused,
    const char *subsystem __unused, const char *type __unused,
    const char *data __unused, int flags __unused)
{
}

#if __FreeBSD_version < 1000000
void
KERNEL(random_harvest)(void *entropy __unused, u_int size __unused,
    u_int bits __unused, u_int fraction __unused, int origin __unused)
{
}
#endif

/* From 12 on, macros harvest only the sources that this has a bit for. */
u_int KERNEL(hc_source_mask);
