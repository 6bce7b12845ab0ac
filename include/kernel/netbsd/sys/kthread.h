/* kthread(9). */
#ifndef M9_KERNEL_SYS_KTHREAD_H
#define M9_KERNEL_SYS_KTHREAD_H

#include <sys/proc.h>

#define KTHREAD_MPSAFE	 0x02
#define KTHREAD_TS	 0x08
#define KTHREAD_MUSTJOIN 0x10

__BEGIN_DECLS

int kthread_create(pri_t, int flags, struct cpu_info *, void (*)(void *),
    void *, lwp_t **, const char *name, ...) __KERNEL(kthread_create);
__dead void kthread_exit(int) __KERNEL(kthread_exit);
int kthread_join(lwp_t *) __KERNEL(kthread_join);

__END_DECLS

#endif
