/* DEV_MODULE(9) and make_dev(9). */
#ifndef M9_KERNEL_SYS_CONF_H
#define M9_KERNEL_SYS_CONF_H

#include <sys/module.h>

#ifdef M9_MACHINE
#include <m9/cdev.h>
#endif

#define DEV_MODULE(name, handler, arg)                            \
	static moduledata_t name##_mod = { #name, handler, arg }; \
	DECLARE_MODULE(name, name##_mod, SI_SUB_DRIVERS, SI_ORDER_MIDDLE)

#endif
