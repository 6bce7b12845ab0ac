/* As in FreeBSD, SYSINITs are gathered in linker sets. */
#ifndef _SYS_KERNEL_H_
#define _SYS_KERNEL_H_

enum {
	SI_SUB_DUMMY,
	SI_SUB_KMEM,
	SI_SUB_LOCK,
	SI_SUB_DRIVERS
};
enum {
	SI_ORDER_FIRST,
	SI_ORDER_THIRD,
	SI_ORDER_MIDDLE,
	SI_ORDER_ANY
};

struct sysinit {
	int subsystem;
	int order;
	void (*func)(const void *);
	const void *udata;
};

#define SET_ENTRY(set, name, sub, order, func, arg)            \
	static const struct sysinit name = { sub, order,       \
		(void (*)(const void *))(void *)(func), arg }; \
	static const struct sysinit *const name##_entry        \
	    __attribute__((__section__(set), __used__)) = &name

#define SYSINIT(name, ...) \
	SET_ENTRY("set_sysinit_set", name##_sys_init, __VA_ARGS__)
#define SYSUNINIT(name, ...) \
	SET_ENTRY("set_sysuninit_set", name##_sys_uninit, __VA_ARGS__)

#endif
