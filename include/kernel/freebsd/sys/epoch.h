/* epoch(9), as in 13. */
#ifndef M9_KERNEL_SYS_EPOCH_H
#define M9_KERNEL_SYS_EPOCH_H

#include <sys/cdefs.h>

#define EPOCH_PREEMPT 0x1
#define EPOCH_LOCKED  0x2

typedef struct epoch *epoch_t;

typedef struct epoch_context {
	void *data[2];
} * epoch_context_t;

/* The simulator knows who is in a section. */
typedef struct epoch_tracker {
	char et_unused;
} * epoch_tracker_t;

typedef void epoch_callback_t(struct epoch_context *);

__BEGIN_DECLS
extern epoch_t global_epoch __KERNEL(global_epoch);
extern epoch_t global_epoch_preempt __KERNEL(global_epoch_preempt);
extern epoch_t net_epoch_preempt __KERNEL(net_epoch_preempt);

epoch_t epoch_alloc(const char *, int flags) __KERNEL(epoch_alloc);
void epoch_free(epoch_t) __KERNEL(epoch_free);
void epoch_enter(epoch_t) __KERNEL(epoch_enter);
void epoch_exit(epoch_t) __KERNEL(epoch_exit);
void _epoch_enter_preempt(epoch_t, epoch_tracker_t)
    __KERNEL(_epoch_enter_preempt);
void _epoch_exit_preempt(epoch_t, epoch_tracker_t)
    __KERNEL(_epoch_exit_preempt);
void epoch_wait(epoch_t) __KERNEL(epoch_wait);
void epoch_wait_preempt(epoch_t) __KERNEL(epoch_wait_preempt);
void epoch_call(epoch_t, epoch_callback_t *, epoch_context_t)
    __KERNEL(epoch_call);
void epoch_drain_callbacks(epoch_t) __KERNEL(epoch_drain_callbacks);
int in_epoch(epoch_t) __KERNEL(in_epoch);
__END_DECLS

#define epoch_enter_preempt _epoch_enter_preempt
#define epoch_exit_preempt  _epoch_exit_preempt

#define NET_EPOCH_ENTER(et)	    epoch_enter_preempt(net_epoch_preempt, &(et))
#define NET_EPOCH_EXIT(et)	    epoch_exit_preempt(net_epoch_preempt, &(et))
#define NET_EPOCH_WAIT()	    epoch_wait_preempt(net_epoch_preempt)
#define NET_EPOCH_CALL(fn, context) epoch_call(net_epoch_preempt, fn, context)
#define NET_EPOCH_DRAIN_CALLBACKS() epoch_drain_callbacks(net_epoch_preempt)
#define NET_EPOCH_ASSERT()	    MPASS(in_epoch(net_epoch_preempt))

#endif
