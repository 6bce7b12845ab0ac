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

#define UNTUNED(name)                           \
	void m9k_##name(void *tunable __unused) \
	{                                       \
	}

UNTUNED(tunable_bool_init)
UNTUNED(tunable_int_init)
UNTUNED(tunable_int64_init)
UNTUNED(tunable_long_init)
UNTUNED(tunable_quad_init)
UNTUNED(tunable_str_init)
UNTUNED(tunable_uint64_init)
UNTUNED(tunable_ulong_init)

int
KERNEL(testenv)(const char *variable __unused)
{
	return 0;
}

/* It can only be given the NULL that getenv() returned. */
void
KERNEL(freeenv)(char *value __unused)
{
}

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
