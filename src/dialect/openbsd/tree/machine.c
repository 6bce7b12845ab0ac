/* What the macros of a tree's headers call, where the bundled ones need not. */
#include "dialect/openbsd/openbsd.h"

void KERNEL(DELAY)(int microseconds);
void (*KERNEL(delay_func))(int) = KERNEL(DELAY);

void
KERNEL(__assert)(
    const char *sort, const char *file, int line, const char *expression)
{
	m9e_panic(M9E_CALLER,
	    "kernel %sassertion \"%s\" failed: file \"%s\", line %d", sort,
	    expression, file, line);
}
