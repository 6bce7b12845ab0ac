/* One spelling, for each dialect's mutexes, sleeps, timers and tasks. */
#ifndef RACES_KERNEL_H
#define RACES_KERNEL_H

#include <sys/param.h>
#include <sys/systm.h>
#include <sys/kernel.h>
#include <sys/malloc.h>

#include <malloc9.h>

#if defined(M9_OPENBSD)
#include <sys/atomic.h>
#include <sys/mutex.h>
#include <sys/task.h>
#include <sys/timeout.h>

typedef struct mutex lock_t;
typedef struct timeout timer_handle;

#define LOCK_INIT(l) mtx_init(l, IPL_SOFTCLOCK)
#define LOCK_FINI(l) ((void)(l))
#define LOCK(l)	     mtx_enter(l)
#define UNLOCK(l)    mtx_leave(l)

#define SLEEP(channel, l) msleep_nsec(channel, l, PWAIT, "race", INFSLP)
#define NAP()		  tsleep(&nowake, PWAIT, "nap", 1)
#define RELEASE(p)	  free(p, M_DEVBUF, 0)
#define ATOMIC_LOAD(p)	  atomic_load_int(p)
#define ATOMIC_INC(p)	  atomic_inc_int(p)

#define TIMER_INIT(t, fn, arg) \
	timeout_set_flags(     \
	    t, fn, arg, KCLOCK_NONE, TIMEOUT_PROC | TIMEOUT_MPSAFE)
#define TIMER_START(t, fn, arg) timeout_add(t, hz)
#define TIMER_STOP(t)		timeout_del(t)
#define TIMER_DRAIN(t)		timeout_del_barrier(t)
#define TIMER_FINI(t)		((void)(t))

typedef struct task task_handle;

#define TASK_FUNCTION(name, arg) static void name(void *arg)
#define TASK_START(t, fn, arg)	 (task_set(t, fn, arg), task_add(systqmp, t))
#define TASK_STOP(t)		 task_del(systqmp, t)
#define TASK_DRAIN(t)		 taskq_del_barrier(systqmp, t)
#elif defined(M9_NETBSD)
#include <sys/atomic.h>
#include <sys/callout.h>
#include <sys/mutex.h>
#include <sys/proc.h>
#include <sys/workqueue.h>

typedef kmutex_t lock_t;
typedef callout_t timer_handle;

#define LOCK_INIT(l) mutex_init(l, MUTEX_DEFAULT, IPL_NONE)
#define LOCK_FINI(l) mutex_destroy(l)
#define LOCK(l)	     mutex_enter(l)
#define UNLOCK(l)    mutex_exit(l)

#define SLEEP(channel, l) mtsleep(channel, PWAIT, "race", 0, l)
#define NAP()		  kpause("nap", false, 1, NULL)
#define RELEASE(p)	  free(p, M_DEVBUF)
#define ATOMIC_LOAD(p)	  atomic_load_relaxed(p)
#define ATOMIC_INC(p)	  atomic_inc_uint(p)

#define TIMER_INIT(t, fn, arg)	 callout_init(t, CALLOUT_MPSAFE)
#define TIMER_START(t, fn, arg)	 callout_reset(t, hz, fn, arg)
#define TIMER_STOP(t)		 callout_stop(t)
#define TIMER_DRAIN(t)		 callout_halt(t, NULL)
#define TIMER_FINI(t)		 callout_destroy(t)

typedef struct {
	struct work work;
	struct workqueue *queue;
} task_handle;

/* Work cannot be cancelled, so the bug is to free it without waiting. */
#define TASK_FUNCTION(name, arg) static void name(struct work *work, void *arg)
#define TASK_START(t, fn, arg)                                             \
	(workqueue_create(                                                 \
	     &(t)->queue, "race", fn, arg, PRI_NONE, IPL_NONE, WQ_MPSAFE), \
	    m9_keep((t)->queue),                                           \
	    workqueue_enqueue((t)->queue, &(t)->work, NULL))
#define TASK_DRAIN(t) workqueue_wait((t)->queue, &(t)->work)
#else
#include <sys/callout.h>
#include <sys/lock.h>
#include <sys/mutex.h>
#include <sys/taskqueue.h>

#include <machine/atomic.h>

typedef struct mtx lock_t;
typedef struct callout timer_handle;

#define LOCK_INIT(l) mtx_init(l, #l, NULL, MTX_DEF)
#define LOCK_FINI(l) mtx_destroy(l)
#define LOCK(l)	     mtx_lock(l)
#define UNLOCK(l)    mtx_unlock(l)

#define SLEEP(channel, l) msleep(channel, l, 0, "race", 0)
#define NAP()		  pause("nap", 1)
#define RELEASE(p)	  free(p, M_DEVBUF)
#define ATOMIC_LOAD(p)	  atomic_load_int(p)
#define ATOMIC_INC(p)	  atomic_add_int(p, 1)

#define TIMER_INIT(t, fn, arg)	callout_init(t, 1)
#define TIMER_START(t, fn, arg) callout_reset(t, hz, fn, arg)
#define TIMER_STOP(t)		callout_stop(t)
#define TIMER_DRAIN(t)		callout_drain(t)
#define TIMER_FINI(t)		((void)(t))

typedef struct task task_handle;

#define TASK_FUNCTION(name, arg) static void name(void *arg, int pending)
#define TASK_START(t, fn, arg)                          \
	do {                                            \
		TASK_INIT(t, 0, fn, arg);               \
		taskqueue_enqueue(taskqueue_thread, t); \
	} while (0)
#define TASK_STOP(t)  taskqueue_cancel(taskqueue_thread, t, NULL)
#define TASK_DRAIN(t) taskqueue_drain(taskqueue_thread, t)
#endif

#define ALLOCATE(type) malloc(sizeof(type), M_DEVBUF, M_WAITOK | M_ZERO)

static inline void
run_both(void (*first)(void *), void (*second)(void *), void *arg)
{
	struct m9_thread *a = m9_thread_start(first, arg);
	struct m9_thread *b = m9_thread_start(second, arg);

	m9_thread_join(a);
	m9_thread_join(b);
}

#endif
