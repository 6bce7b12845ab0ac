/* aprint(9) for a device. */
#include "dialect/netbsd/release.h"

#include <sys/device.h>
#ifdef DEVICE_IS_OPAQUE
#include <sys/device_impl.h>
#endif

#define APRINT_DEV(name)                              \
	void name(device_t dev, const char *fmt, ...) \
	{                                             \
		__builtin_va_list ap;                 \
                                                      \
		printf("%s: ", device_xname(dev));    \
		__builtin_va_start(ap, fmt);          \
		m9e_vprintf(fmt, ap);                 \
		__builtin_va_end(ap);                 \
	}

APRINT_DEV(KERNEL(aprint_normal_dev))
APRINT_DEV(KERNEL(aprint_error_dev))
APRINT_DEV(KERNEL(aprint_verbose_dev))
APRINT_DEV(KERNEL(aprint_debug_dev))
APRINT_DEV(KERNEL(device_printf))

void
KERNEL(aprint_naive_dev)(device_t dev __unused, const char *fmt __unused, ...)
{
}

const char *
KERNEL(device_xname)(device_t dev)
{
	return dev->dv_xname;
}
