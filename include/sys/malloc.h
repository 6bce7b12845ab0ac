/*
 * malloc(9), as the kernel under test defines it.  The three agree on
 *
 *	void *malloc(size, type, flags);
 *
 * and on little else:
 *
 *		a type is		a block is freed by
 *	NetBSD	struct malloc_type *	free(addr, type)
 *	FreeBSD	struct malloc_type *	free(addr, type)
 *	OpenBSD	int			free(addr, type, size)
 *
 * So each has a header of its own, beside the rest of its <sys/...> in kernel/.
 * The CMake target or the pkg-config file says which is meant.
 */
#if defined(M9_KERNEL_TREE) || \
    !(defined(M9_NETBSD) || defined(M9_FREEBSD) || defined(M9_OPENBSD))
#include_next <sys/malloc.h>
#elif defined(M9_NETBSD)
#include "../kernel/netbsd/sys/malloc.h"
#elif defined(M9_FREEBSD)
#include "../kernel/freebsd/sys/malloc.h"
#else
#include "../kernel/openbsd/sys/malloc.h"
#endif
