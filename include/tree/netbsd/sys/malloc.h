/* Pass on the type, which the tree's macros drop.  See mallocvar.h. */
#include_next <sys/malloc.h>

#ifndef M9_TREE_SYS_MALLOC_H
#define M9_TREE_SYS_MALLOC_H

#include <sys/mallocvar.h>

void *m9k_malloc_named(unsigned long, const char *type, int flags);
void *m9k_realloc_named(void *, unsigned long, const char *type, int flags);
void m9k_free_named(void *, const char *type);

#undef malloc
#undef realloc
#undef free
#define malloc(size, type, flags) m9k_malloc_named(size, M9K_QUOTE(type), flags)
#define realloc(addr, size, type, flags) \
	m9k_realloc_named(addr, size, M9K_QUOTE(type), flags)
#define free(addr, type) m9k_free_named(addr, M9K_QUOTE(type))

#endif
