/* module(9).  A test loads one with m9_module_load(). */
#ifndef M9_KERNEL_SYS_MODULE_H
#define M9_KERNEL_SYS_MODULE_H

#include <sys/kernel.h>

typedef enum modeventtype {
	MOD_LOAD,
	MOD_UNLOAD,
	MOD_SHUTDOWN,
	MOD_QUIESCE
} modeventtype_t;

typedef struct module *module_t;
typedef int (*modeventhand_t)(module_t, int, void *);

typedef struct moduledata {
	const char *name;
	modeventhand_t evhand;
	void *priv;
} moduledata_t;

__BEGIN_DECLS
void module_register_init(const void *) __KERNEL(module_register_init);
const char *module_getname(module_t) __KERNEL(module_getname);
__END_DECLS

#define DECLARE_MODULE(name, data, sub, order) \
	SYSINIT(name##module, sub, order, module_register_init, &(data))
#define DECLARE_MODULE_TIED DECLARE_MODULE

/* These are for the kernel's linker, whose work the host's has done. */
#define MODULE_VERSION(name, version)			struct m9k_ident
#define MODULE_DEPEND(name, on, least, preferred, most) struct m9k_ident

#endif
