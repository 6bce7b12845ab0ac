/* workqueue(9). */
#ifndef M9_KERNEL_SYS_WORKQUEUE_H
#define M9_KERNEL_SYS_WORKQUEUE_H

#include <sys/types.h>

#define WQ_MPSAFE 0x01
#define WQ_PERCPU 0x02

struct workqueue;

struct work {
	void *wk_dummy;
};

__BEGIN_DECLS

int workqueue_create(struct workqueue **, const char *name,
    void (*)(struct work *, void *), void *, pri_t, int ipl, int flags)
    __KERNEL(workqueue_create);
void workqueue_destroy(struct workqueue *) __KERNEL(workqueue_destroy);
void workqueue_enqueue(struct workqueue *, struct work *, struct cpu_info *)
    __KERNEL(workqueue_enqueue);
void workqueue_wait(struct workqueue *, struct work *) __KERNEL(workqueue_wait);

__END_DECLS

#endif
