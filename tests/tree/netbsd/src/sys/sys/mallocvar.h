/* Like NetBSD's, this defines no types. */
#ifndef TREE_SYS_MALLOCVAR_H
#define TREE_SYS_MALLOCVAR_H

#define MALLOC_DEFINE(type, shortdesc, longdesc)
#define MALLOC_JUSTDEFINE(type, shortdesc, longdesc)
#define malloc_type_attach(type)
#define malloc_type_detach(type)

#endif
