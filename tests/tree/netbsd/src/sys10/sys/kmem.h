#ifndef TREE10_SYS_KMEM_H
#define TREE10_SYS_KMEM_H

#include_next <sys/kmem.h>

void *kmem_tmpbuf_alloc(size_t, void *, size_t, km_flag_t);
void kmem_tmpbuf_free(void *, size_t, void *);

#endif
