/* config_intrhook(9), for <sys/kernel.h>: see <m9/cdev.h>. */
#ifndef M9_KERNEL_M9_INTRHOOK_H
#define M9_KERNEL_M9_INTRHOOK_H

#include <sys/cdefs.h>

typedef void (*ich_func_t)(void *);

struct intr_config_hook {
	ich_func_t ich_func;
	void *ich_arg;
};

#define ICHS_QUEUED  1
#define ICHS_RUNNING 2
#define ICHS_DONE    3

__BEGIN_DECLS
int config_intrhook_establish(struct intr_config_hook *)
    __KERNEL(config_intrhook_establish);
void config_intrhook_disestablish(struct intr_config_hook *)
    __KERNEL(config_intrhook_disestablish);
int config_intrhook_drain(struct intr_config_hook *)
    __KERNEL(config_intrhook_drain);
void config_intrhook_oneshot(ich_func_t, void *)
    __KERNEL(config_intrhook_oneshot);
__END_DECLS

#endif
