/* printf(9), log(9) and panic(9). */
#include "dialect/common/layer.h"

#define WITH_ARGUMENTS(last, statement)       \
	do {                                  \
		__builtin_va_list ap;         \
                                              \
		__builtin_va_start(ap, last); \
		statement;                    \
		__builtin_va_end(ap);         \
	} while (0)

void
KERNEL(panic)(const char *fmt, ...)
{
	WITH_ARGUMENTS(fmt, m9e_vpanic(M9E_CALLER, fmt, ap));
}

void
KERNEL(vpanic)(const char *fmt, __builtin_va_list ap)
{
	m9e_vpanic(M9E_CALLER, fmt, ap);
}

int
KERNEL(printf)(const char *fmt, ...)
{
	int length;

	WITH_ARGUMENTS(fmt, length = m9e_vprintf(fmt, ap));
	return length;
}

int
KERNEL(uprintf)(const char *fmt, ...)
{
	int length;

#ifdef M9_FREEBSD
	/* It takes an sx lock to find the terminal. */
	m9e_may_sleep("uprintf", NULL, M9E_CALLER);
#endif
	WITH_ARGUMENTS(fmt, length = m9e_vprintf(fmt, ap));
	return length;
}

int
KERNEL(vprintf)(const char *fmt, __builtin_va_list ap)
{
	return m9e_vprintf(fmt, ap);
}

void
KERNEL(log)(int priority, const char *fmt, ...)
{
	(void)priority;
	WITH_ARGUMENTS(fmt, m9e_vprintf(fmt, ap));
}

int
KERNEL(sprintf)(char *to, const char *fmt, ...)
{
	int length;

	WITH_ARGUMENTS(fmt, length = m9e_vformat(to, (size_t)-1, fmt, ap));
	return length;
}

int
KERNEL(snprintf)(char *to, size_t size, const char *fmt, ...)
{
	int length;

	WITH_ARGUMENTS(fmt, length = m9e_vformat(to, size, fmt, ap));
	return length;
}

int
KERNEL(vsnprintf)(char *to, size_t size, const char *fmt, __builtin_va_list ap)
{
	return m9e_vformat(to, size, fmt, ap);
}
