/* A flag in the task would outlast the reset or panic that cancels it. */
#include_next <sys/task.h>

#ifdef task_pending
#undef task_pending
int m9k_task_pending(const struct task *);
#define task_pending(task) m9k_task_pending(task)
#endif
