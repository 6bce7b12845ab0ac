/* Like NetBSD's, this drops the type. */
#ifndef TREE_SYS_MALLOC_H
#define TREE_SYS_MALLOC_H

#include <sys/mallocvar.h>

#define M_WAITOK  0
#define M_NOWAIT  1
#define M_ZERO	  2
#define M_CANFAIL 4

#define malloc(size, type, flags) kern_malloc(size, flags)
#define free(addr, type)	  kern_free(addr)

void *kern_malloc(unsigned long, int);
void kern_free(void *);

#endif
