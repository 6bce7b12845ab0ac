#ifndef _SYS_EPOCH_H_
#define _SYS_EPOCH_H_

struct epoch_context {
	void *data[2];
};

struct epoch_tracker;

extern struct epoch *net_epoch_preempt;

struct epoch *epoch_alloc(const char *, int);
void epoch_free(struct epoch *);
void _epoch_enter_preempt(struct epoch *, void *);
void _epoch_exit_preempt(struct epoch *, void *);
void epoch_wait_preempt(struct epoch *);
void epoch_call(
    struct epoch *, void (*)(struct epoch_context *), struct epoch_context *);
void epoch_drain_callbacks(struct epoch *);
int in_epoch(struct epoch *);

#endif
