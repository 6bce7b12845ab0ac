/* task_add(9).  Tasks run while the test waits, as in m9_settle(). */
#ifndef M9_KERNEL_SYS_TASK_H
#define M9_KERNEL_SYS_TASK_H

#include <sys/types.h>
#include <sys/queue.h>

#define TASKQ_MPSAFE 0x01

struct taskq;

struct task {
	void (*t_func)(void *);
	void *t_arg;
	unsigned int t_flags;
};

#define TASK_INITIALIZER(fn, arg) \
	{                         \
		fn, arg, 0        \
	}

__BEGIN_DECLS

extern struct taskq *const systq __KERNEL(systq);
extern struct taskq *const systqmp __KERNEL(systqmp);

struct taskq *taskq_create(const char *, unsigned int, int, unsigned int)
    __KERNEL(taskq_create);
void taskq_destroy(struct taskq *) __KERNEL(taskq_destroy);
void taskq_barrier(struct taskq *) __KERNEL(taskq_barrier);
void taskq_del_barrier(struct taskq *, struct task *)
    __KERNEL(taskq_del_barrier);

void task_set(struct task *, void (*)(void *), void *) __KERNEL(task_set);
int task_add(struct taskq *, struct task *) __KERNEL(task_add);
int task_del(struct taskq *, struct task *) __KERNEL(task_del);

int m9k_task_pending(const struct task *);

__END_DECLS

#define task_pending(task) m9k_task_pending(task)

#endif
