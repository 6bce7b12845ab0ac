/* aprint(9), as dmesg(8) shows it: everything but the naive messages. */
#include "dialect/netbsd/netbsd.h"

#define APRINT(name)                         \
	void name(const char *fmt, ...)      \
	{                                    \
		__builtin_va_list ap;        \
                                             \
		__builtin_va_start(ap, fmt); \
		m9e_vprintf(fmt, ap);        \
		__builtin_va_end(ap);        \
	}

APRINT(KERNEL(aprint_normal))
APRINT(KERNEL(aprint_error))
APRINT(KERNEL(aprint_verbose))
APRINT(KERNEL(aprint_debug))

void
KERNEL(aprint_naive)(const char *fmt __unused, ...)
{
}
