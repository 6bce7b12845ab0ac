/* kthread(9). */
#ifndef M9_KERNEL_SYS_KTHREAD_H
#define M9_KERNEL_SYS_KTHREAD_H

#include <sys/types.h>

struct proc;

__BEGIN_DECLS
int kthread_create(void (*)(void *), void *, struct proc **, const char *)
    __KERNEL(kthread_create);
void kthread_create_deferred(void (*)(void *), void *)
    __KERNEL(kthread_create_deferred);
__dead void kthread_exit(int) __KERNEL(kthread_exit);
__END_DECLS

#endif
