/* The processor's own data lies at %gs. */
#ifndef _MACHINE_PCPU_H_
#define _MACHINE_PCPU_H_

#define PCPU_GET(member)                                                  \
	__extension__({                                                   \
		__typeof__(((struct pcpu *)0)->pc_##member) value;        \
                                                                          \
		__asm__ __volatile__(                                     \
		    "movq %%gs:(%1),%0"                                   \
		    : "=r"(value)                                         \
		    : "r"(__builtin_offsetof(struct pcpu, pc_##member))); \
		value;                                                    \
	})

#if __FreeBSD_version >= 1300000
extern struct pcpu *__pcpu;

#define zpcpu_offset_cpu(cpu)	((uintptr_t)__pcpu)
#define zpcpu_base_to_offset(p) ((uintptr_t)(p) - (uintptr_t)__pcpu)
#define zpcpu_add(p, n)                               \
	__asm__ __volatile__("addq %1,%%gs:(%0)"      \
			     :                        \
			     : "r"(p), "r"((long)(n)) \
			     : "memory", "cc")
#endif

#endif
