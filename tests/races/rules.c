/*
 * What keeps two pieces of kernel code apart.  Each scenario is silent as it
 * stands, and races with "bug", which takes away the one thing that it relies
 * on. This file is compiled with the access hooks.
 */
#include "scenario.h"

#if defined(M9_OPENBSD)
#include <sys/kthread.h>
#include <sys/smr.h>
#elif defined(M9_NETBSD)
#include <sys/intr.h>
#include <sys/kthread.h>
#else
#include <sys/proc.h>
#endif

/* gcc hooks no access to a variable by its name. */
static volatile int *inside;

/* Neither a lock nor a sleep: only a load or a store can be overtaken here. */
static void
alone(void *unused)
{
	if ((*inside)++ != 0)
		panic("two are inside at once");
	(*inside)--;
}

static void
under_a_mutex(void *lock)
{
	if (!bug)
		LOCK((lock_t *)lock);
	alone(NULL);
	if (!bug)
		UNLOCK((lock_t *)lock);
}

static void
mpsafe_timer(void)
{
	static timer_handle timer;
	static lock_t lock;

	LOCK_INIT(&lock);
	TIMER_INIT(&timer, under_a_mutex, &lock);
	TIMER_START(&timer, under_a_mutex, &lock);
	under_a_mutex(&lock);
	TIMER_DRAIN(&timer);
	LOCK_FINI(&lock);
}

#if defined(M9_OPENBSD)
#define TAKE_KERNEL_LOCK()  KERNEL_LOCK()
#define DROP_KERNEL_LOCK()  KERNEL_UNLOCK()
#define LOCKED_TIMER(t, fn) (timeout_set(t, fn, NULL), timeout_add(t, 1))
#elif defined(M9_NETBSD)
#define TAKE_KERNEL_LOCK()  KERNEL_LOCK(1, NULL)
#define DROP_KERNEL_LOCK()  KERNEL_UNLOCK_ONE(NULL)
#define LOCKED_TIMER(t, fn) (callout_init(t, 0), callout_reset(t, 1, fn, NULL))
#endif

#ifdef TAKE_KERNEL_LOCK
static void
presumed_body(void *unused)
{
	if (bug)
		DROP_KERNEL_LOCK();
	alone(NULL);
}

static void
presumed_lock(void)
{
	run_both(presumed_body, presumed_body, NULL);
}

/* Not even a mutex is a reason to lose the lock, but a sleep is. */
static void
locked_body(void *lock)
{
	void *p;

	TAKE_KERNEL_LOCK();
	if ((*inside)++ != 0)
		panic("two are inside at once");
	LOCK((lock_t *)lock);
	UNLOCK((lock_t *)lock);
	if ((p = malloc(8, M_DEVBUF, bug ? M_WAITOK : M_NOWAIT)) != NULL)
		RELEASE(p);
	(*inside)--;
	DROP_KERNEL_LOCK();
}

static void
kernel_lock(void)
{
	static lock_t lock;

	LOCK_INIT(&lock);
	run_both(locked_body, locked_body, &lock);
	LOCK_FINI(&lock);
}

static void
spl(void)
{
	static timer_handle timer;
	int s;

	LOCKED_TIMER(&timer, alone);
	s = bug ? 0 : splsoftclock();
	alone(NULL);
	if (!bug)
		splx(s);
	TIMER_DRAIN(&timer);
}

/* spl blocks nothing on another processor. */
static void
spl_and_mpsafe(void)
{
	static timer_handle timer;
	int s;

	if (bug) {
		TIMER_INIT(&timer, alone, NULL);
		TIMER_START(&timer, alone, NULL);
	} else
		LOCKED_TIMER(&timer, alone);
	s = splhigh();
	alone(NULL);
	splx(s);
	TIMER_DRAIN(&timer);
}

static void
kthread_body(void *unused)
{
	alone(NULL);
	kthread_exit(0);
}

static void
kthread(void)
{
#ifdef M9_OPENBSD
	kthread_create(kthread_body, NULL, NULL, "race");
	if (bug)
		KERNEL_UNLOCK();
#else
	kthread_create(PRI_NONE, bug ? KTHREAD_MPSAFE : 0, NULL, kthread_body,
	    NULL, NULL, "race");
#endif
	alone(NULL);
}
#endif

#if defined(M9_OPENBSD)
static void
task_queue(void)
{
	static struct task task = TASK_INITIALIZER(alone, NULL);

	task_add(bug ? systqmp : systq, &task);
	alone(NULL);
}

static int *volatile published;

static void
smr_reader(void *unused)
{
	const int *p;

	KERNEL_UNLOCK();
	smr_read_enter();
	if ((p = SMR_PTR_GET(&published)) != NULL)
		*inside = *p;
	smr_read_leave();
}

static void
smr_writer(void *unused)
{
	int *p = published;

	SMR_PTR_SET_LOCKED(&published, NULL);
	if (!bug)
		smr_barrier();
	RELEASE(p);
}

static void
smr(void)
{
	published = ALLOCATE(int);
	run_both(smr_reader, smr_writer, NULL);
}
#elif defined(M9_NETBSD)
static void
pinned_body(void *unused)
{
	DROP_KERNEL_LOCK();
	if (!bug)
		kpreempt_disable();
	alone(NULL);
	if (!bug)
		kpreempt_enable();
}

static void
preemption(void)
{
	run_both(pinned_body, pinned_body, NULL);
}

static void
soft_interrupt(void)
{
	void *cookie = softint_establish(SOFTINT_NET, alone, NULL);
	int s = splsoftnet();

	softint_schedule(cookie);
	if (bug)
		splx(s);
	alone(NULL);
	splx(s);
	softint_disestablish(cookie);
}
#else
static void
critical_body(void *unused)
{
	if (!bug)
		critical_enter();
	alone(NULL);
	if (!bug)
		critical_exit();
}

static void
critical_section(void)
{
	run_both(critical_body, critical_body, NULL);
}

static void
giant(void)
{
	static struct callout timer;

	callout_init(&timer, bug);
	mtx_lock(&Giant);
	callout_reset(&timer, 1, alone, NULL);
	alone(NULL);
	mtx_unlock(&Giant);
	callout_drain(&timer);
}

/* Under the callout's own lock, callout_stop is enough, if that lock lives on.
 */
static void
callout_with_lock(void)
{
	static struct mtx lock;
	struct callout *timer = ALLOCATE(struct callout);

	LOCK_INIT(&lock);
	if (bug)
		callout_init(timer, 1);
	else
		callout_init_mtx(timer, &lock, 0);
	LOCK(&lock);
	callout_reset(timer, 1, alone, NULL);
	UNLOCK(&lock);
	LOCK(&lock);
	callout_stop(timer);
	UNLOCK(&lock);
	RELEASE(timer);
}
#endif

#ifndef M9_OPENBSD
static void
tick_again(void *timer)
{
	TIMER_START((timer_handle *)timer, tick_again, timer);
}

/* Draining stops a timer for good, even one that starts itself meanwhile. */
static void
periodic_timer(void)
{
	timer_handle *timer = ALLOCATE(timer_handle);

	TIMER_INIT(timer, tick_again, timer);
	tick_again(timer);
	if (bug)
		TIMER_STOP(timer);
	else
		TIMER_DRAIN(timer);
	TIMER_FINI(timer);
	RELEASE(timer);
}
#endif

struct request {
	task_handle task;
};

static lock_t request_lock;
static bool request_done;

TASK_FUNCTION(complete, request)
{
	LOCK(&request_lock);
	request_done = true;
	wakeup(&request_done);
	UNLOCK(&request_lock);
	if (bug)
		*inside = *(volatile unsigned char *)request;
}

/* A handler may be overtaken after its last use of the object that it is in. */
static void
freed_under_handler(void)
{
	struct request *r = ALLOCATE(struct request);

	LOCK_INIT(&request_lock);
	TASK_START(&r->task, complete, r);
	LOCK(&request_lock);
	while (!request_done)
		SLEEP(&request_done, &request_lock);
	UNLOCK(&request_lock);
	RELEASE(r);
}

int
main(int argc, char **argv)
{
	static const struct scenario all[] = {
		SCENARIO(mpsafe_timer),
		SCENARIO(freed_under_handler),
#ifndef M9_OPENBSD
		SCENARIO(periodic_timer),
#endif
#ifdef TAKE_KERNEL_LOCK
		SCENARIO(presumed_lock),
		SCENARIO(kernel_lock),
		SCENARIO(spl),
		SCENARIO(spl_and_mpsafe),
		SCENARIO(kthread),
#endif
#if defined(M9_OPENBSD)
		SCENARIO(task_queue),
		SCENARIO(smr),
#elif defined(M9_NETBSD)
		SCENARIO(preemption),
		SCENARIO(soft_interrupt),
#else
		SCENARIO(critical_section),
		SCENARIO(giant),
		SCENARIO(callout_with_lock),
#endif
		{ 0 }
	};

	m9_keep((void *)(inside = ALLOCATE(int)));
	return run_scenario(all, argc, argv);
}
