/* module(9).  A test loads one with m9_module_load(). */
#ifndef M9_KERNEL_SYS_MODULE_H
#define M9_KERNEL_SYS_MODULE_H

#include <sys/param.h>
#include <sys/kernel.h>
#include <sys/mutex.h>

typedef enum modclass {
	MODULE_CLASS_ANY,
	MODULE_CLASS_MISC,
	MODULE_CLASS_VFS,
	MODULE_CLASS_DRIVER,
	MODULE_CLASS_EXEC,
	MODULE_CLASS_SECMODEL
} modclass_t;

typedef enum modcmd {
	MODULE_CMD_INIT,
	MODULE_CMD_FINI,
	MODULE_CMD_STAT,
	MODULE_CMD_AUTOUNLOAD
} modcmd_t;

typedef const struct modinfo {
	modclass_t mi_class;
	int (*mi_modcmd)(modcmd_t, void *);
	const char *mi_name;
	const char *mi_required;
} modinfo_t;

/* A constructor stands in for the kernel's link set. */
#define MODULE(sort, name, required)                                         \
	static int name##_modcmd(modcmd_t, void *);                          \
	static __attribute__((__constructor__)) void m9k_module_##name(void) \
	{                                                                    \
		static modinfo_t info = { sort, name##_modcmd, #name,        \
			required };                                          \
                                                                             \
		m9k_module_register(&info);                                  \
	}

__BEGIN_DECLS
void m9k_module_register(modinfo_t *);
__END_DECLS

#endif
