/*
 * The files beside this one are what release 0.1.0 wrote of it, and they name
 * its lines: it must not change.  Each call that fails is a finding of its own.
 * Between them are calls that could fail in a kernel, but were no points then.
 */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/kernel.h>
#include <sys/kthread.h>
#include <sys/malloc.h>

#include <malloc9.h>

#define WORKS(condition) ((condition) ? (void)0 : m9_fail("not " #condition))

static void
thread(void *unused)
{
#if defined(M9_FREEBSD)
	kproc_exit(0);
#else
	kthread_exit(0);
#endif
}

#if defined(M9_OPENBSD)
#include <sys/pool.h>
#include <sys/task.h>

static void
attach(void)
{
	static struct pool pool;
	u_long mask;

	pool_init(&pool, 32, 0, IPL_NONE, 0, "pool", NULL);
	WORKS(pool_get(&pool, PR_NOWAIT) != NULL);
	WORKS(taskq_create("queue", 1, IPL_NONE, 0) != NULL);
	WORKS(hashinit(8, M_TEMP, M_NOWAIT, &mask) != NULL);
	WORKS(kthread_create(thread, NULL, NULL, "thread") == 0);
}
#elif defined(M9_NETBSD)
#include <sys/intr.h>
#include <sys/kmem.h>
#include <sys/pool.h>
#include <sys/workqueue.h>

static void
work(struct work *item, void *unused)
{
}

static void
attach(void)
{
	pool_cache_t cache = pool_cache_init(
	    32, 0, 0, 0, "cache", NULL, IPL_NONE, NULL, NULL, NULL);
	struct workqueue *q;

	WORKS(pool_cache_get(cache, PR_NOWAIT) != NULL);
	WORKS(workqueue_create(&q, "queue", work, NULL, PRI_NONE, 0, 0) == 0);
	WORKS(kmem_alloc(48, KM_NOSLEEP) != NULL);
	WORKS(softint_establish(SOFTINT_NET, thread, NULL) != NULL);
	WORKS(kthread_create(PRI_NONE, 0, NULL, thread, NULL, NULL, "t") == 0);
}
#else
#include <sys/taskqueue.h>

#include <vm/uma.h>

static void
attach(void)
{
	uma_zone_t zone = uma_zcreate("zone", 32, NULL, NULL, NULL, NULL, 0, 0);
	static struct taskqueue *q;

	WORKS(uma_zalloc(zone, M_NOWAIT) != NULL);
	q = taskqueue_create("queue", M_NOWAIT, taskqueue_thread_enqueue, &q);
	WORKS(q != NULL);
	WORKS(taskqueue_start_threads(&q, 1, PWAIT, "queue") == 0);
	WORKS(kproc_create(thread, NULL, NULL, 0, 0, "thread") == 0);
}
#endif

int
main(void)
{
	WORKS(malloc(100, M_DEVBUF, M_NOWAIT) != NULL);
	attach();
	m9_settle();
	WORKS(malloc(200, M_DEVBUF, M_NOWAIT) != NULL);
	m9_keep_all();
	return 0;
}
