/* SYSINIT(9).  They run before main(), and again after each m9_reset(). */
#ifndef M9_KERNEL_SYS_KERNEL_H
#define M9_KERNEL_SYS_KERNEL_H

#include <m9/kernel.h>
#include <m9/sbintime.h>

#ifdef M9_MACHINE
#include <m9/intrhook.h>
#endif

enum sysinit_sub_id {
	SI_SUB_DUMMY = 0x0000000,
	SI_SUB_TUNABLES = 0x0700000,
	SI_SUB_VM = 0x1000000,
	SI_SUB_KMEM = 0x1800000,
	SI_SUB_WITNESS = 0x1a80000,
	SI_SUB_MTX_POOL_DYNAMIC = 0x1ac0000,
	SI_SUB_LOCK = 0x1b00000,
	SI_SUB_EVENTHANDLER = 0x1c00000,
	SI_SUB_KLD = 0x2000000,
	SI_SUB_CPU = 0x2100000,
	SI_SUB_RANDOM = 0x2160000,
	SI_SUB_INTRINSIC = 0x2200000,
	SI_SUB_VM_CONF = 0x2300000,
	SI_SUB_MBUF = 0x2700000,
	SI_SUB_INTR = 0x2800000,
	SI_SUB_TASKQ = 0x2880000,
	SI_SUB_SOFTINTR = 0x2a00000,
	SI_SUB_DEVFS = 0x2f00000,
	SI_SUB_INIT_IF = 0x3000000,
	SI_SUB_DRIVERS = 0x3100000,
	SI_SUB_CONFIGURE = 0x3800000,
	SI_SUB_VFS = 0x4000000,
	SI_SUB_CLOCKS = 0x4800000,
	SI_SUB_PSEUDO = 0x7000000,
	SI_SUB_EXEC = 0x7400000,
	SI_SUB_PROTO_BEGIN = 0x8000000,
	SI_SUB_PROTO_IF = 0x8400000,
	SI_SUB_PROTO_DOMAIN = 0x8800000,
	SI_SUB_PROTO_END = 0x8ffffff,
	SI_SUB_KICK_SCHEDULER = 0xa000000,
	SI_SUB_INT_CONFIG_HOOKS = 0xa800000,
	SI_SUB_SYSCALLS = 0xd800000,
	SI_SUB_KTHREAD_INIT = 0xe000000,
	SI_SUB_KTHREAD_IDLE = 0xee00000,
	SI_SUB_SMP = 0xf000000,
	SI_SUB_LAST = 0xfffffff
};

enum sysinit_elem_order {
	SI_ORDER_FIRST,
	SI_ORDER_SECOND,
	SI_ORDER_THIRD,
	SI_ORDER_FOURTH,
	SI_ORDER_MIDDLE = 0x1000000,
	SI_ORDER_ANY = 0xfffffff
};

typedef void (*sysinit_cfunc_t)(const void *);

struct sysinit {
	unsigned subsystem;
	unsigned order;
	sysinit_cfunc_t func;
	const void *udata;
};

__BEGIN_DECLS
extern volatile int ticks __KERNEL(ticks);

void _sysinit_add(const struct sysinit *) __KERNEL(_sysinit_add);
void _sysuninit_add(const struct sysinit *) __KERNEL(_sysuninit_add);
void _sysinit_boot(void) __KERNEL(_sysinit_boot);
__END_DECLS

/*
 * A shared library cannot see a program's linker sets, so constructors do
 * their work: all register at one priority, and the first at the next runs
 * them.  The entry is filled in there so that C++ has nothing to do later.
 */
#define M9K_SYSINIT(name, add, sub, rank, function, argument)                 \
	static __attribute__((__constructor__(200))) void name##_add(void)    \
	{                                                                     \
		static struct sysinit m9k_entry;                              \
                                                                              \
		m9k_entry.subsystem = (sub);                                  \
		m9k_entry.order = (rank);                                     \
		m9k_entry.func = (sysinit_cfunc_t)(void (*)(void))(function); \
		m9k_entry.udata = (const void *)(uintptr_t)(argument);        \
		add(&m9k_entry);                                              \
	}                                                                     \
	static __attribute__((__constructor__(201))) void name##_boot(void)   \
	{                                                                     \
		_sysinit_boot();                                              \
	}                                                                     \
	struct m9k_ident

#define SYSINIT(name, sub, order, func, arg) \
	M9K_SYSINIT(name##_sys_init, _sysinit_add, sub, order, func, arg)
#define SYSUNINIT(name, sub, order, func, arg) \
	M9K_SYSINIT(name##_sys_uninit, _sysuninit_add, sub, order, func, arg)

/* The loader set no tunables, so every default stands. */
#define TUNABLE_INT(path, var)	     struct m9k_ident
#define TUNABLE_LONG(path, var)	     struct m9k_ident
#define TUNABLE_ULONG(path, var)     struct m9k_ident
#define TUNABLE_STR(path, var, size) struct m9k_ident
#define TUNABLE_INT_FETCH(path, var) \
	__extension__({              \
		(void)(var);         \
		0;                   \
	})
#define TUNABLE_LONG_FETCH		   TUNABLE_INT_FETCH
#define TUNABLE_ULONG_FETCH		   TUNABLE_INT_FETCH
#define TUNABLE_STR_FETCH(path, var, size) TUNABLE_INT_FETCH(path, var)

#endif
