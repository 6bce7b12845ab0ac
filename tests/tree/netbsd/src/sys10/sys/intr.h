#ifndef TREE10_SYS_INTR_H
#define TREE10_SYS_INTR_H

#include_next <sys/intr.h>

void softint_schedule_cpu(void *, struct cpu_info *);

#endif
