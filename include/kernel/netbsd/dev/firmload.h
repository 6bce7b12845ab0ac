/* firmload(9). */
#ifndef M9_KERNEL_DEV_FIRMLOAD_H
#define M9_KERNEL_DEV_FIRMLOAD_H

#include <sys/types.h>

typedef struct firmware_handle *firmware_handle_t;

__BEGIN_DECLS
int firmware_open(const char *driver, const char *image, firmware_handle_t *)
    __KERNEL(firmware_open);
int firmware_close(firmware_handle_t) __KERNEL(firmware_close);
off_t firmware_get_size(firmware_handle_t) __KERNEL(firmware_get_size);
int firmware_read(firmware_handle_t, off_t, void *, size_t)
    __KERNEL(firmware_read);
void *firmware_malloc(size_t) __KERNEL(firmware_malloc);
void firmware_free(void *, size_t) __KERNEL(firmware_free);
__END_DECLS

#endif
