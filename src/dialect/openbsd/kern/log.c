/* What only OpenBSD has beside log(9). */
#include "dialect/openbsd/openbsd.h"

int
KERNEL(addlog)(const char *fmt, ...)
{
	__builtin_va_list ap;

	__builtin_va_start(ap, fmt);
	m9e_vprintf(fmt, ap);
	__builtin_va_end(ap);
	return 0;
}

void
KERNEL(tablefull)(const char *table)
{
	printf("%s: table is full\n", table);
}
