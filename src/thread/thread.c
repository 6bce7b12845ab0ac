#include <stdlib.h>
#include <string.h>

#include "host/giant.h"
#include "host/memory.h"
#include "host/process.h"
#include "host/signals.h"
#include "host/threads.h"
#include "report/panic.h"
#include "thread/census.h"
#include "thread/context.h"
#include "thread/lock.h"
#include "thread/scheduler.h"
#include "thread/wait.h"
#include "thread/work.h"

struct thread_list threads;
struct finding *panicked_thread_finding;
bool panicked_thread_is_worker;
void (*thread_listener)(bool);
bool threads_booting;
uint64_t kernel_entries;

static M9E_TLS struct m9_thread *self;
static struct thread_list unreaped; /* [G] */
static pthread_t tester;	    /* [G] */
static pthread_key_t exit_key;	    /* [G] */
static bool exit_key_made;	    /* [G] */

static void
thread_free(struct m9_thread *t)
{
	if (t->started && t->ended && !t->reaped)
		LIST_REMOVE(t, to_reap);
	LIST_REMOVE(t, link);
	census_remove(t);
	free(t->actor);
	free(t->data);
	free(t->held);
	free(t->forgiven);
	free(t);
}

bool
threads_are_running(void)
{
	return census[CENSUS_RUNNING] >
	    (self != NULL && census_has(self, CENSUS_RUNNING));
}

bool
threads_all_wait(void)
{
	const struct m9_thread *t;
	unsigned waiting = 1;

	if (scheduler == NULL)
		waiting += census[CENSUS_BLOCKED] -
		    census_has(thread_self(), CENSUS_BLOCKED);
	else
		LIST_FOREACH(t, &threads, link)
			waiting +=
			    t != self && (t->parked || wait_is_blocked(t));
	return waiting >= host_threads();
}

void
thread_changed(struct m9_thread *t)
{
	census_update(t);
	if (thread_listener != NULL)
		thread_listener(census[CENSUS_RUNNING] != 0);
}

/* The last thing that a thread does in the simulator. */
static void
retire(struct m9_thread *t)
{
	locks_drop(t);
	work_abandon(t);
	panic_forget_catches((const void *)UINTPTR_MAX);
	t->ended = true;
	thread_changed(t);
	if (t->started)
		LIST_INSERT_HEAD(&unreaped, t, to_reap);
	wait_wake(WAIT_JOIN, t, M9E_ALL);
	if (t->actor != NULL)
		scheduler->thread_ended(t);
	self = NULL;
	if (!t->started) {
		pthread_setspecific(exit_key, NULL);
		thread_free(t);
	}
	giant_broadcast();
}

static void
finish(void *thread)
{
	giant_enter();
	if (self->out_of_turn)
		scheduler->await_turn(self);
	context_check_balance("its thread ended", NULL);
	retire(thread);
	giant_drop(); /* It may have been cancelled while it held giant. */
}

/* Whatever the kernel starts says for itself whether it takes the lock. */
static void
presume_kernel_lock(struct m9_thread *t)
{
	t->kernel_lock =
	    m9e_dialect.has_kernel_lock && (t->of_test || !t->started) ?
	    M9E_KERNEL_PRESUMED :
	    M9E_KERNEL_UNLOCKED;
	t->relies_on_kernel_lock = false;
}

struct m9_thread *
thread_self(void)
{
	if (self != NULL)
		return self;
	if (!exit_key_made && pthread_key_create(&exit_key, finish) != 0)
		host_stop("the host has no thread key left");
	exit_key_made = true;
	self = host_zalloc(sizeof(*self));
	self->id = pthread_self();
	self->context = &m9e_context;
	presume_kernel_lock(self);
	LIST_INSERT_HEAD(&threads, self, link);
	pthread_setspecific(exit_key, self);
	if (scheduler != NULL)
		scheduler->outsider_seen();
	host_adopt_thread();
	return self;
}

void
thread_stop(void)
{
	retire(thread_self());
	giant_drop();
	pthread_exit(NULL);
}

struct m9_thread *
thread_enter(void)
{
	giant_enter();
	kernel_entries++;
	if (thread_self()->out_of_turn)
		scheduler->await_turn(self);
	if (self->doomed)
		thread_stop();
	return self;
}

void
m9e_enter(void)
{
	thread_enter();
}

void
m9e_leave(void)
{
	giant_leave();
	if (scheduler_is_on())
		switch_point_deferred();
}

void
thread_become_tester(void)
{
	tester = pthread_self();
}

bool
thread_is_tester(void)
{
	return pthread_equal(tester, pthread_self()) != 0;
}

void
thread_uncaught(struct finding *f)
{
	if (thread_is_tester())
		return;
	thread_self()->panic = f;
	panicked_thread_finding = f;
	panicked_thread_is_worker = self->worker;
	thread_stop();
}

void
thread_unwind(unsigned depth)
{
	struct m9_thread *t = thread_self();

	t->forgiven = host_grow(t->forgiven, t->forgiven_count + t->held_count,
	    sizeof(t->forgiven[0]));
	for (unsigned i = 0; i < t->held_count; i++)
		t->forgiven[t->forgiven_count++] =
		    lock_address(t->held[i].lock);
	locks_drop(t);
	work_abandon(t);
	work_cancel_all();
	context_unwind(t, depth);
	if (!t->started && t->kernel_lock != M9E_KERNEL_UNLOCKED)
		presume_kernel_lock(t);
	t->wait.active = t->wait.blocked = false;
	census_update(t);
	t->poll = (struct poll){ 0 };
}

static void *
thread_main(void *thread)
{
	host_adopt_thread();
	self = thread;
	giant_enter();
	self->context = &m9e_context;
	giant_leave();
	/* Under a scheduler, this waits for its first turn. */
	if (scheduler_is_on()) {
		thread_enter();
		giant_leave();
	}
	if (m9e_dialect.thread_start != NULL)
		m9e_dialect.thread_start();
	self->fn(self->arg);
	finish(self);
	return NULL;
}

/* An ended thread has let go of giant for good, so this cannot block on it. */
static void
reap(struct m9_thread *t)
{
	if (t->reaped)
		return;
	pthread_join(t->id, NULL);
	LIST_REMOVE(t, to_reap);
	t->reaped = true;
}

static void
launch(struct m9_thread *t)
{
	int error;

	presume_kernel_lock(t);
	if (scheduler != NULL)
		scheduler->thread_made(t);
	thread_changed(t);
	if ((error = host_thread_create(&t->id, thread_main, t)) != 0)
		host_stop("the host refused a thread: %s; this is not a "
			  "simulated shortage",
		    strerror(error));
}

struct m9_thread *
thread_start(void (*fn)(void *), void *arg, enum thread_sort sort)
{
	struct m9_thread *t, *next;

	/* Under a scheduler, a thread that is ending may start a worker. */
	LIST_FOREACH_SAFE(t, &unreaped, to_reap, next) {
		if (t == self)
			continue;
		reap(t);
		if (t->worker)
			thread_free(t);
	}
	t = host_zalloc(sizeof(*t));
	t->started = true;
	t->worker = sort == THREAD_WORKER;
	t->of_test = sort == THREAD_OF_TEST;
	t->daemon = threads_booting && !t->worker;
	t->fn = fn;
	t->arg = arg;
	LIST_INSERT_HEAD(&threads, t, link);
	launch(t);
	return t;
}

static struct m9_thread *
start(void (*fn)(void *), void *arg, enum thread_sort sort, m9e_site site)
{
	struct m9_thread *t;

	thread_enter();
	if (scheduler != NULL)
		scheduler->thread_wanted();
	t = thread_start(fn, arg, sort);
	giant_leave();
	switch_point_after(NULL, site);
	return t;
}

struct m9_thread *
m9e_thread_start(void (*fn)(void *), void *arg)
{
	return start(fn, arg, THREAD_OF_KERNEL, M9E_CALLER);
}

void
m9e_thread_describe(
    struct m9_thread *t, const char *name, const void *argument, m9e_site site)
{
	t->origin = origin_here(site);
	t->described_arg = argument;
	text_copy(t->name, sizeof(t->name), name != NULL ? name : "");
}

const struct m9_finding *
m9e_thread_join(struct m9_thread *t, m9e_site site)
{
	const struct finding *panic;

	thread_enter();
	if (!census_knows(t))
		m9e_panic(site, "joining %p, which is no thread or is gone",
		    (void *)t);
	while (!t->ended) {
		wait_prepare(WAIT_JOIN, t);
		wait_or_report(M9E_FOREVER, "a thread to end", site);
	}
	if ((panic = t->panic) == panicked_thread_finding)
		panicked_thread_finding = NULL;
	reap(t);
	thread_free(t);
	giant_leave();
	return panic != NULL ? &panic->shown : NULL;
}

void
m9e_thread_exit(m9e_site site)
{
	if (!thread_enter()->started)
		m9e_panic(site, "kthread_exit: not on a kernel thread");
	context_check_balance("its thread ended", site);
	thread_stop();
}

struct m9_thread *
m9e_thread_self(void)
{
	return self != NULL && self->started ? self : NULL;
}

void *
m9e_thread_data(struct m9_thread *t, size_t size)
{
	void *data;

	giant_enter();
	if (t == NULL)
		t = thread_self();
	if (t->data == NULL)
		t->data = host_zalloc(size);
	data = t->data;
	giant_leave();
	return data;
}

struct m9_thread *
m9_thread_start(void (*fn)(void *), void *arg)
{
	return start(fn, arg, THREAD_OF_TEST, M9E_CALLER);
}

const struct m9_finding *
m9_thread_join(struct m9_thread *t)
{
	return m9e_thread_join(t, M9E_CALLER);
}

/* Return whether any is left to end. */
static bool
doom_others(bool sleepers)
{
	struct m9_thread *t;

	LIST_FOREACH(t, &threads, link) {
		if (t == self || t->ended)
			continue;
		t->doomed |= t->started || (sleepers && t->wait.active);
		census_update(t);
		pthread_cond_signal(&t->wakeup);
	}
	attend(ATTEND_DOOMED, census[CENSUS_DOOMED] != 0);
	giant_broadcast();
	return census[CENSUS_DOOMED] != 0;
}

static void
await_doomed(void)
{
	unsigned left = census[CENSUS_DOOMED];

	for (uint64_t waited = 0; left != 0; left = census[CENSUS_DOOMED]) {
		if (waited > settings.wait_timeout)
			host_stop("a kernel thread runs on without calling the "
				  "kernel, so it cannot be ended");
		giant_wait(10 * M9_MSEC);
		waited += left == census[CENSUS_DOOMED] ? 10 * M9_MSEC : 0;
	}
}

void
threads_end(bool sleepers)
{
	struct m9_thread *t, *next;

	while (doom_others(sleepers))
		await_doomed();
	LIST_FOREACH_SAFE(t, &threads, link, next)
		if (t->ended) {
			reap(t);
			thread_free(t);
		}
}

void
threads_reset(void)
{
	struct m9_thread *t;

	threads_end(true);
	LIST_FOREACH(t, &threads, link) {
		/* NOLINTNEXTLINE(*.Malloc): it misses LIST_REMOVE */
		locks_drop(t);
	}
	if (self != NULL) {
		work_abandon(self);
		context_unwind(self, 0);
		presume_kernel_lock(self);
		self->forgiven_count = self->forgiven_criticals = 0;
		self->poll = (struct poll){ 0 };
	}
	panicked_thread_finding = NULL;
}

void
threads_forked(bool keep_daemons)
{
	struct m9_thread *t, *next;

	LIST_FOREACH_SAFE(t, &threads, link, next) {
		if (t == self)
			continue;
		locks_drop(t);
		work_abandon(t);
		census_remove(t);
		t->wait = (struct wait){ 0 };
		census_update(t);
		t->wakeup = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
		if (!(t->lost = keep_daemons && t->daemon && !t->ended))
			thread_free(t);
	}
	thread_become_tester();
}

bool
threads_restart_daemons(void)
{
	struct m9_thread *t;
	bool any = false;

	LIST_FOREACH(t, &threads, link)
		if (t->lost) {
			t->lost = false;
			memset(t->frames, 0, sizeof(t->frames));
			launch(t);
			any = true;
		}
	return any;
}
