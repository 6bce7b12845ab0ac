#ifndef _SYS_TASKQUEUE_H_
#define _SYS_TASKQUEUE_H_

#include <borrowed/taskqueue.h>

#if __FreeBSD_version >= 1400000
#define TASKQUEUE_FAIL_IF_PENDING   0x1
#define TASKQUEUE_FAIL_IF_CANCELING 0x2

TASKQUEUE_DECLARE(bus);

int taskqueue_enqueue_flags(struct taskqueue *, struct task *, int);
#endif

#endif
