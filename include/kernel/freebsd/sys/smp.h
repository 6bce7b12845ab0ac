/* There is one processor. */
#ifndef M9_KERNEL_SYS_SMP_H
#define M9_KERNEL_SYS_SMP_H

#define mp_ncpus 1
#define mp_maxid 0U

#define CPU_FOREACH(cpu) for ((cpu) = 0; (cpu) < 1; (cpu)++)

#endif
