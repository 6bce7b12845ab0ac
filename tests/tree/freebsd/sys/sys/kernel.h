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

extern volatile int ticks;
#if __FreeBSD_version >= 1500000
extern volatile long ticksl;
#endif

struct sysinit {
	int subsystem;
	int order;
#if __FreeBSD_version >= 1400000
	struct sysinit *next;
#endif
	void (*func)(const void *);
	const void *udata;
};

#define SET_ENTRY(set, name, sub, rank, fn, arg)               \
	static const struct sysinit name = { .subsystem = sub, \
		.order = rank,                                 \
		.func = (void (*)(const void *))(void *)(fn),  \
		.udata = arg };                                \
	static const struct sysinit *const name##_entry        \
	    __attribute__((__section__(set), __used__)) = &name

#define SYSINIT(name, ...) \
	SET_ENTRY("set_sysinit_set", name##_sys_init, __VA_ARGS__)
#define SYSUNINIT(name, ...) \
	SET_ENTRY("set_sysuninit_set", name##_sys_uninit, __VA_ARGS__)

#endif
