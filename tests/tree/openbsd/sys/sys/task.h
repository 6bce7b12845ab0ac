/* Without its overlay, this never sees a task pending. */
#ifndef _SYS_TASK_H_
#define _SYS_TASK_H_

#include <borrowed/task.h>

#undef task_pending
#define task_pending(task) 0

#endif
