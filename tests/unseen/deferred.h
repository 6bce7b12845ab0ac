/* Timers, tasks, threads and condition variables, in one spelling. */
#ifndef TESTS_UNSEEN_DEFERRED_H
#define TESTS_UNSEEN_DEFERRED_H

#include "unseen/named.h"

#include <sys/kthread.h>
#include <sys/mutex.h>
#include <sys/rwlock.h>

#if defined(M9_OPENBSD)
#include <sys/proc.h>
#include <sys/task.h>
#include <sys/timeout.h>

typedef struct timeout timer;
typedef struct task task;
typedef struct cond condvar;
typedef struct rwlock gate; /* a lock that a task may sleep for */

#define timer_arm(t, fn, arg)  (timeout_set(t, fn, arg), timeout_add(t, hz))
#define timer_stop(t)	       timeout_del(t)
#define TASK_FUNCTION(name)    void name(void *arg)
#define task_queue(t, fn, arg) (task_set(t, fn, arg), task_add(systqmp, t))
#define task_await(t)	       taskq_barrier(systqmp)
#define gate_make(g)	       rw_init(g, "gate")
#define gate_shut(g)	       rw_enter_write(g)
#define gate_open(g)	       rw_exit_write(g)
#define gate_destroy(g)	       ((void)0)
#define condvar_make(c)	       cond_init(c)
#define condvar_wait(c, g)     cond_wait(c, "await")
#define condvar_wake(c)	       cond_signal(c)
#define condvar_destroy(c)     ((void)0)
#define thread_make(fn, arg)   kthread_create(fn, arg, NULL, "daemon")
#define thread_exit()	       kthread_exit(0)
#elif defined(M9_NETBSD)
#include <sys/callout.h>
#include <sys/condvar.h>
#include <sys/intr.h>
#include <sys/pool.h>
#include <sys/proc.h>
#include <sys/workqueue.h>

typedef callout_t timer;
typedef struct {
	struct work work;
} task;
typedef kcondvar_t condvar;
typedef kmutex_t gate;
typedef struct pool zone;

static struct workqueue *queue __unused;

#define timer_arm(t, fn, arg) \
	(callout_init(t, 0), callout_reset(t, hz, fn, arg))
#define timer_stop(t)	    callout_halt(t, NULL)
#define TASK_FUNCTION(name) void name(struct work *work, void *arg)
#define task_queue(t, fn, arg)                                             \
	(workqueue_create(&queue, "test", fn, arg, PRI_NONE, IPL_NONE, 0), \
	    m9_keep(queue), workqueue_enqueue(queue, &(t)->work, NULL))
#define task_await(t)	   workqueue_wait(queue, &(t)->work)
#define gate_make(g)	   mutex_init(g, MUTEX_DEFAULT, IPL_NONE)
#define gate_shut(g)	   mutex_enter(g)
#define gate_open(g)	   mutex_exit(g)
#define gate_destroy(g)	   mutex_destroy(g)
#define condvar_make(c)	   cv_init(c, "await")
#define condvar_wait(c, g) (gate_shut(g), cv_wait(c, g), gate_open(g))
#define condvar_wake(c)	   cv_broadcast(c)
#define condvar_destroy(c) cv_destroy(c)
#define thread_make(fn, arg) \
	kthread_create(PRI_NONE, KTHREAD_MPSAFE, NULL, fn, arg, NULL, "daemon")
#define thread_exit()	kthread_exit(0)
#define zone_make(z)	pool_init(z, 96, 0, 0, 0, "fences", NULL, IPL_NONE)
#define zone_destroy(z) pool_destroy(z)
#else
#include <sys/callout.h>
#include <sys/condvar.h>
#include <sys/lock.h>
#include <sys/taskqueue.h>
#include <vm/uma.h>

typedef struct callout timer;
typedef struct task task;
typedef struct cv condvar;
typedef struct mtx gate;
typedef uma_zone_t zone;

#define timer_arm(t, fn, arg) \
	(callout_init(t, 1), callout_reset(t, hz, fn, arg))
#define timer_stop(t)	    callout_drain(t)
#define TASK_FUNCTION(name) void name(void *arg, int pending)
#define task_queue(t, fn, arg)                          \
	({                                              \
		TASK_INIT(t, 0, fn, arg);               \
		taskqueue_enqueue(taskqueue_thread, t); \
	})
#define task_await(t)	taskqueue_drain(taskqueue_thread, t)
#define gate_make(g)	mtx_init(g, "gate", NULL, MTX_DEF | MTX_NEW)
#define gate_shut(g)	mtx_lock(g)
#define gate_open(g)	mtx_unlock(g)
#define gate_destroy(g) mtx_destroy(g)
#define condvar_make(c) cv_init(c, "await")
#define condvar_wait(c, g)     \
	({                     \
		gate_shut(g);  \
		cv_wait(c, g); \
		gate_open(g);  \
	})
#define condvar_wake(c)	     cv_broadcast(c)
#define condvar_destroy(c)   cv_destroy(c)
#define thread_make(fn, arg) kthread_add(fn, arg, NULL, NULL, 0, 0, "daemon")
#define thread_exit()	     kthread_exit()
#define zone_make(z) \
	(*(z) = uma_zcreate("fences", 96, NULL, NULL, NULL, NULL, 7, 0))
#define zone_destroy(z) uma_zdestroy(*(z))
#endif

#endif
