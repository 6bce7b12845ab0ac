/* firmware(9). */
#ifndef M9_KERNEL_SYS_FIRMWARE_H
#define M9_KERNEL_SYS_FIRMWARE_H

#include <sys/types.h>

struct firmware {
	const char *name;
	const void *data;
	size_t datasize;
	unsigned version;
};

#define FIRMWARE_GET_NOWARN 0x0001
#define FIRMWARE_UNLOAD	    0x0001

__BEGIN_DECLS
const struct firmware *firmware_get(const char *) __KERNEL(firmware_get);
const struct firmware *firmware_get_flags(const char *, uint32_t)
    __KERNEL(firmware_get_flags);
void firmware_put(const struct firmware *, int) __KERNEL(firmware_put);
__END_DECLS

#endif
