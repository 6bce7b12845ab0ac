#ifndef M9_KERNEL_SYS_LIBKERN_H
#define M9_KERNEL_SYS_LIBKERN_H

#include <m9/libkern.h>

/* <string.h> has come and gone, so libc's own keep their names. */
#undef strdup
#undef strndup
#define strdup	m9k_strdup
#define strndup m9k_strndup

struct malloc_type;

__BEGIN_DECLS
char *strdup(const char *, struct malloc_type *);
char *strdup_flags(const char *, struct malloc_type *, int)
    __KERNEL(strdup_flags);
char *strndup(const char *, size_t, struct malloc_type *);
__END_DECLS

#endif
