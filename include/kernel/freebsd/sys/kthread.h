/* kproc(9) and kthread(9). */
#ifndef M9_KERNEL_SYS_KTHREAD_H
#define M9_KERNEL_SYS_KTHREAD_H

#include <sys/cdefs.h>

struct proc;
struct thread;

struct kproc_desc {
	const char *arg0;
	void (*func)(void);
	struct proc **global_procpp;
};

__BEGIN_DECLS
int kproc_create(void (*)(void *), void *, struct proc **, int, int,
    const char *, ...) __KERNEL(kproc_create);
void kproc_start(const void *) __KERNEL(kproc_start);
__dead2 void kproc_exit(int) __KERNEL(kproc_exit);
int kthread_add(void (*)(void *), void *, struct proc *, struct thread **, int,
    int, const char *, ...) __KERNEL(kthread_add);
int kproc_kthread_add(void (*)(void *), void *, struct proc **,
    struct thread **, int, int, const char *, const char *, ...)
    __KERNEL(kproc_kthread_add);
__dead2 void kthread_exit(void) __KERNEL(kthread_exit);
__END_DECLS

#endif
