/* All threads share one struct pcpu, but each has its own struct thread. */
#ifndef M9_TREE_SYS_PCPU_H
#define M9_TREE_SYS_PCPU_H

#include_next <sys/pcpu.h>

struct thread *_curthread(void);

#undef curthread
#define curthread _curthread()

#endif
