/* Requests reach the simulator as they were written, and types have symbols. */
#ifndef M9_TREE_SYS_MALLOC_H
#define M9_TREE_SYS_MALLOC_H

#include_next <sys/malloc.h>

/* The tree's macro takes M_ZERO out of the flags and zeroes inline. */
#undef malloc

#ifdef M_VERSION
#define M9K_TYPE_MARK M_VERSION
#else
#define M9K_TYPE_MARK M_MAGIC
#endif

void _malloc_init_named(const void *const *type_and_symbol);

#undef MALLOC_DEFINE
#define MALLOC_DEFINE(type, shortdesc, longdesc)                               \
	struct malloc_type type[1] = { { NULL, M9K_TYPE_MARK, shortdesc } };   \
	static const void *const type##_symbol[] = { type, #type };            \
	SYSINIT(type##_named, SI_SUB_KMEM, SI_ORDER_FIRST, _malloc_init_named, \
	    type##_symbol);                                                    \
	SYSINIT(type##_init, SI_SUB_KMEM, SI_ORDER_THIRD, malloc_init, type);  \
	SYSUNINIT(type##_uninit, SI_SUB_KMEM, SI_ORDER_ANY, malloc_uninit, type)

#endif
