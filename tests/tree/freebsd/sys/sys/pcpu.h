#ifndef _SYS_PCPU_H_
#define _SYS_PCPU_H_

#include <machine/pcpu.h>

typedef struct {
	long bits[1];
} cpuset_t;

struct pcpu {
	struct thread *pc_curthread;
	struct pcpu *pc_prvspace;
	uintptr_t pc_zpcpu_offset;
};

#define curthread    PCPU_GET(curthread)
#define zpcpu_get(p) ((__typeof__(p))((char *)(p) + PCPU_GET(zpcpu_offset)))

#endif
