/* getenv(9).  The loader set no tunables, so every default stands. */
#include "dialect/freebsd/freebsd.h"

#define UNSET(name)                                                         \
	int m9k_##name(const char *variable __unused, void *value __unused) \
	{                                                                   \
		return 0;                                                   \
	}

UNSET(getenv_bool)
UNSET(getenv_int)
UNSET(getenv_int64)
UNSET(getenv_long)
UNSET(getenv_quad)
UNSET(getenv_uint)
UNSET(getenv_uint64)
UNSET(getenv_ulong)

int
KERNEL(getenv_string)(
    const char *variable __unused, char *value __unused, int size __unused)
{
	return 0;
}

char *
#if __FreeBSD_version < 1100000
KERNEL(getenv)(const char *variable __unused)
#else
KERNEL(kern_getenv)(const char *variable __unused)
#endif
{
	return NULL;
}
