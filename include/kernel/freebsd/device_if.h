/* The methods of every driver.  <sys/bus.h> includes this. */
/* Outside the guard: that includes this once it has the types. */
#include <sys/bus.h>

#ifndef M9_KERNEL_DEVICE_IF_H
#define M9_KERNEL_DEVICE_IF_H

#define M9K_DEVICE_METHODS(X)                          \
	X(int, device_attach, device_t)                \
	X(int, device_detach, device_t)                \
	X(void, device_identify, driver_t *, device_t) \
	X(int, device_probe, device_t)                 \
	X(int, device_quiesce, device_t)               \
	X(int, device_resume, device_t)                \
	X(int, device_shutdown, device_t)              \
	X(int, device_suspend, device_t)

__BEGIN_DECLS
M9K_DEVICE_METHODS(M9K_DECLARE_METHOD)
__END_DECLS

#endif
