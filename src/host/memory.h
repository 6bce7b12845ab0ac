/* Memory from the host. */
#ifndef HOST_MEMORY_H
#define HOST_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

size_t host_page_size(void);

/*
 * Reserve address space that cannot be touched yet: *size bytes, or less if
 * the host allows no more.  An alignment is a multiple of the page size.
 */
void *host_reserve(size_t *size);
void *host_reserve_aligned(size_t *size, size_t align);

/* Zeroed pages, of this process or shared with its children. */
void *host_map(size_t, bool shared);
void host_unmap(void *, size_t);

/* Both fail if the host is out of memory or of mappings. */
bool host_allow(void *, size_t);
bool host_forbid(void *, size_t);

/* Give pages back; they read as zeroes afterwards. */
void host_discard(void *, size_t);
void host_set_dumped(void *, size_t, bool);

/* How many mappings a process may have. */
size_t host_mapping_limit(void);

/* Could the process touch these bytes without a fault? */
bool host_accessible(const void *, size_t, bool write);

/* What lies at an address outside the heap: "on the stack", and so on. */
const char *host_describe(const void *);

/* The simulator's own records.  These do not fail. */
void *host_alloc(size_t) __attribute__((malloc, returns_nonnull));
void *host_zalloc(size_t) __attribute__((malloc, returns_nonnull));
void *host_grow(void *, size_t count, size_t size)
    __attribute__((returns_nonnull));
char *host_strdup(const char *) __attribute__((malloc, returns_nonnull));

/* Stop the program: it is the host that is short, not the simulation. */
_Noreturn void host_refused(size_t);

#endif
