/*
 * The tree's header defines no malloc types, and its code passes some that it
 * never declares.  So here a type is the name that it is written by, and
 * MALLOC_DEFINE gives that name its description.
 */
#include_next <sys/mallocvar.h>

#ifndef M9_TREE_SYS_MALLOCVAR_H
#define M9_TREE_SYS_MALLOCVAR_H

void m9k_malloc_type_describe(const char *symbol, const char *shortdesc);
void m9k_malloc_type_close(const char *symbol);

#define M9K_QUOTE(type) #type

/* The first declaration is there for a "static" to fall on. */
#define M9K_DESCRIBE(id, symbol, shortdesc) \
	M9K_DESCRIBE_AS(id, symbol, shortdesc)
#define M9K_DESCRIBE_AS(id, symbol, shortdesc)                                 \
	__attribute__((__unused__)) void m9k_defined_##id(void);               \
	static                                                                 \
	    __attribute__((__constructor__(200))) void m9k_describe_##id(void) \
	{                                                                      \
		m9k_malloc_type_describe(symbol, shortdesc);                   \
	}                                                                      \
	struct malloc_type

#undef MALLOC_DEFINE
#undef MALLOC_JUSTDEFINE
#undef malloc_type_detach
#define MALLOC_DEFINE(type, shortdesc, longdesc) \
	M9K_DESCRIBE(__COUNTER__, M9K_QUOTE(type), shortdesc)
#define MALLOC_JUSTDEFINE	 MALLOC_DEFINE
#define malloc_type_detach(type) m9k_malloc_type_close(M9K_QUOTE(type))

#endif
