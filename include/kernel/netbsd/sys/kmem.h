/* kmem(9). */
#ifndef M9_KERNEL_SYS_KMEM_H
#define M9_KERNEL_SYS_KMEM_H

#include <sys/types.h>

#define KM_SLEEP   0x01
#define KM_NOSLEEP 0x02

typedef unsigned km_flag_t;

#define kmem_strdup(string, flags) kmem_strdupsize(string, NULL, flags)

__BEGIN_DECLS

void *kmem_alloc(size_t, km_flag_t) __KERNEL(kmem_alloc);
void *kmem_zalloc(size_t, km_flag_t) __KERNEL(kmem_zalloc);
void kmem_free(void *, size_t) __KERNEL(kmem_free);

void *kmem_intr_alloc(size_t, km_flag_t) __KERNEL(kmem_intr_alloc);
void *kmem_intr_zalloc(size_t, km_flag_t) __KERNEL(kmem_intr_zalloc);
void kmem_intr_free(void *, size_t) __KERNEL(kmem_intr_free);

char *kmem_asprintf(const char *, ...) __KERNEL(kmem_asprintf);
char *kmem_strdupsize(const char *, size_t *, km_flag_t)
    __KERNEL(kmem_strdupsize);
char *kmem_strndup(const char *, size_t, km_flag_t) __KERNEL(kmem_strndup);
void kmem_strfree(char *) __KERNEL(kmem_strfree);

size_t kmem_roundup_size(size_t) __KERNEL(kmem_roundup_size);

__END_DECLS

#endif
