/* Switch points and the kernel lock, as dialects see them. */
#include "host/giant.h"
#include "thread/context.h"
#include "thread/scheduler.h"

const struct scheduler *scheduler;
bool scheduler_is_idle;
unsigned actors_numbered;

static M9E_TLS struct {
	const volatile void *object;
	m9e_site site;
} deferred;

bool
m9e_racing(void)
{
	bool racing;

	if (!scheduler_is_on())
		return false;
	giant_enter();
	racing = thread_self()->actor != NULL;
	giant_leave();
	return racing;
}

/* From m9e_sleep_prepare() on, a thread is as good as asleep. */
static bool
may_switch(const struct m9_thread *t)
{
	return t->actor != NULL && !t->wait.active && !threads_booting &&
	    !m9e_context.cold;
}

void
point_reached(enum m9e_point point, const volatile void *object, m9e_site site)
{
	struct m9_thread *t;

	if (site == NULL || giant_is_held())
		return;
	if (may_switch(t = thread_enter()))
		scheduler->point(t, point, object, site);
	giant_leave();
}

void
m9e_switch_point(
    enum m9e_point point, const volatile void *object, m9e_site site)
{
	switch_point(point, object, site);
}

void
switch_point_after(const volatile void *object, m9e_site site)
{
	if (!scheduler_is_on())
		return;
	deferred.object = object;
	deferred.site = site;
	switch_point_deferred();
}

void
switch_point_deferred(void)
{
	const m9e_site site = deferred.site;

	if (site == NULL || giant_is_held())
		return;
	deferred.site = NULL;
	point_reached(M9E_AT_CALL, deferred.object, site);
}

void
switch_point_allocating(unsigned how, m9e_site site)
{
	const bool may_sleep = (how & M9_NOWAIT) == 0 &&
	    m9e_context.level == M9E_PROCESS &&
	    m9e_context.spin_locks + m9e_context.nosleep_locks == 0;

	switch_point(may_sleep ? M9E_AT_SLEEP : M9E_AT_CALL, NULL, site);
}

void
m9e_handler_is(void (*function)(void))
{
	struct m9_thread *t;

	if (!scheduler_is_on())
		return;
	if ((t = thread_enter())->actor != NULL)
		scheduler->name(t, function);
	giant_leave();
}

void
m9e_handler_begins(void (*function)(void))
{
	struct m9_thread *t;

	if (!scheduler_is_on())
		return;
	m9e_handler_is(function);
	t = thread_enter();
	t->before_handler = t->worker;
	giant_leave();
	if (t->worker)
		point_reached(M9E_AT_CALL, NULL, M9E_CALLER);
	thread_enter()->before_handler = false;
	giant_leave();
}

/* This is followed outside a sweep too, since one may begin at any time. */
enum m9e_kernel_lock
m9e_kernel_lock(enum m9e_kernel_lock now, m9e_site site)
{
	const bool outermost = !giant_is_held();
	struct m9_thread *t = thread_enter();
	const enum m9e_kernel_lock before = t->kernel_lock;

	if (before == M9E_KERNEL_PRESUMED && now == M9E_KERNEL_LOCKED &&
	    site != NULL && outermost && may_switch(t))
		scheduler->point(t, M9E_AT_LOCK, NULL, site);
	t->kernel_lock = now;
	if (now == M9E_KERNEL_UNLOCKED)
		t->relies_on_kernel_lock = false;
	if (before == M9E_KERNEL_UNLOCKED && now != before && t->actor != NULL)
		scheduler->lock_kernel(t, may_switch(t) ? site : NULL);
	giant_leave();
	if (now < before)
		switch_point(M9E_AT_LOCK, NULL, site);
	return before;
}

void
m9e_kernel_lock_asserted(void)
{
	if (!scheduler_is_on())
		return;
	thread_enter()->relies_on_kernel_lock = true;
	giant_leave();
}
