/* The host's <sys/cdefs.h>, and what the BSDs add to it. */
#pragma GCC system_header
#include_next <sys/cdefs.h>

#ifndef M9_KERNEL_SYS_CDEFS_H
#define M9_KERNEL_SYS_CDEFS_H

/* Ends a declaration: the linker knows this name as m9k_name. */
#define __KERNEL(name) __asm__("m9k_" #name)

#define __dead		    __attribute__((__noreturn__))
#define __dead2		    __attribute__((__noreturn__))
#define __pure		    __attribute__((__pure__))
#define __pure2		    __attribute__((__const__))
#define __unused	    __attribute__((__unused__))
#define __used		    __attribute__((__used__))
#define __diagused	    __attribute__((__unused__))
#define __debugused	    __attribute__((__unused__))
#define __packed	    __attribute__((__packed__))
#define __aligned(n)	    __attribute__((__aligned__(n)))
#define __section(name)	    __attribute__((__section__(name)))
#define __noinline	    __attribute__((__noinline__))
#define __malloc_like	    __attribute__((__malloc__))
#define __result_use_check  __attribute__((__warn_unused_result__))
#define __printflike(f, a)  __attribute__((__format__(__printf__, f, a)))
#define __cacheline_aligned __aligned(64)
#define __read_mostly
#define __read_frequently
#define __exclusive_cache_line
#define __bounded__(...)

#define __predict_true(e)   __builtin_expect((e) != 0, 1)
#define __predict_false(e)  __builtin_expect((e) != 0, 0)
#define __unreachable()	    __builtin_unreachable()
#define __insn_barrier()    __asm__ __volatile__("" ::: "memory")
#define __compiler_membar() __insn_barrier()

#define __offsetof(type, member) __builtin_offsetof(type, member)
#define __containerof(p, type, member) \
	((type *)((__UINTPTR_TYPE__)(p)-__offsetof(type, member)))
#define __arraycount(a) (sizeof(a) / sizeof((a)[0]))

#define __DECONST(type, p)    ((type)(__UINTPTR_TYPE__)(const void *)(p))
#define __DEVOLATILE(type, p) ((type)(__UINTPTR_TYPE__)(volatile void *)(p))
#define __UNCONST(p)	      __DECONST(void *, p)
#define __UNVOLATILE(p)	      __DEVOLATILE(void *, p)
#define __USE(x)	      ((void)(x))
#define __XSTRING(x)	      __STRING(x)

#define __BIT(n) ((__UINTMAX_TYPE__)1 << (n))
#define __BITS(a, b)                              \
	((__BIT((a) > (b) ? (a) : (b)) * 2 - 1) ^ \
	    (__BIT((a) < (b) ? (a) : (b)) - 1))
#define __LOWEST_SET_BIT(mask) ((mask) & -(mask))
#define __SHIFTOUT(x, mask)    (((x) & (mask)) / __LOWEST_SET_BIT(mask))
#define __SHIFTIN(x, mask)     ((x)*__LOWEST_SET_BIT(mask))

#ifdef __cplusplus
#define __CTASSERT(e) static_assert(e, #e)
#else
#define __CTASSERT(e) _Static_assert(e, #e)
#endif

/* Version strings become a declaration, to use up their semicolon. */
#define __FBSDID(id)	      struct m9k_ident
#define __RCSID(id)	      struct m9k_ident
#define __KERNEL_RCSID(n, id) struct m9k_ident

#endif
