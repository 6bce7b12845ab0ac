/* DEV_MODULE(9).  Device nodes are not simulated. */
#ifndef M9_KERNEL_SYS_CONF_H
#define M9_KERNEL_SYS_CONF_H

#include <sys/module.h>

#define DEV_MODULE(name, handler, arg)                            \
	static moduledata_t name##_mod = { #name, handler, arg }; \
	DECLARE_MODULE(name, name##_mod, SI_SUB_DRIVERS, SI_ORDER_MIDDLE)

#endif
