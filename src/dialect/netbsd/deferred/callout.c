/*
 * callout(9).  The engine knows whether a callout is pending; m9e_enter()
 * guards the rest, which lies in the kernel's opaque structure.
 */
#include "dialect/netbsd/netbsd.h"

#include <sys/callout.h>

#include "engine/work.h"

#define MAGIC	  0x11deeba1U
#define FLAG_MASK 0xff00U

struct __attribute__((__may_alias__)) timer {
	void (*fn)(void *);
	void *arg;
	unsigned magic;
	bool mpsafe;
	unsigned long fired;	/* in which boot; 0 once scheduled or stopped */
	unsigned long invoking; /* likewise, until it is acknowledged */
};

_Static_assert(sizeof(struct timer) <= sizeof(callout_t), "a timer fits");

static void
fire(void *object)
{
	struct timer *t = object;
	void (*fn)(void *);
	bool mpsafe;
	void *arg;

	m9e_enter();
	if (!m9e_work_status(t).superseded)
		t->fired = t->invoking = boot_number;
	fn = t->fn;
	arg = t->arg;
	mpsafe = t->mpsafe;
	m9e_leave();
	handler_begins(M9E_HANDLER(fn), mpsafe);
	fn(arg);
}

/* The caller ends this with m9e_leave(). */
static struct timer *
enter(callout_t *c, m9e_site site)
{
	struct timer *t = (struct timer *)c;

	m9e_enter();
	m9e_require_live(c, "callout", site);
	if (t->magic != MAGIC)
		m9e_rule_panics(M9_LOCK_MISUSE, site,
		    "the callout was never initialised, or has been destroyed",
		    ASSERTION("c->c_magic == CALLOUT_MAGIC"));
	return t;
}

static bool
leave_with(bool result)
{
	m9e_leave();
	return result;
}

static const void *
argument(const void *object)
{
	return ((const struct timer *)object)->arg;
}

/* Even zero ticks wait for the next one. */
static void
schedule(struct timer *t, int count, m9e_site site)
{
	const struct m9e_work_spec spec = { .sort = "callout",
		.locking = t->mpsafe ? M9E_WORK_MPSAFE : M9E_WORK_LOCKS_LATE,
		.run = fire,
		.level = M9E_SOFTCLOCK,
		.argument = argument };

	if (count < 0)
		m9e_panic(site, ASSERTION("to_ticks >= 0"));
	if (t->fn == NULL)
		m9e_panic(site, ASSERTION("c->c_func != NULL"));
	t->fired = t->invoking = 0;
	m9e_work_schedule(t, &spec, ticks_to_nanoseconds(MAX(count, 1)), site);
}

static bool
stop(struct timer *t)
{
	const bool expired = t->fired == boot_number;

	m9e_work_cancel(t);
	t->fired = 0;
	return expired;
}

static bool
runs_elsewhere(const callout_t *c)
{
	const struct m9e_work_status status = m9e_work_status(c);

	return status.running && !status.running_here;
}

void
KERNEL(callout_init)(callout_t *c, u_int flags)
{
	if ((flags & ~FLAG_MASK) != 0)
		m9e_rule_panics(M9_BAD_FLAGS, M9E_CALLER,
		    "callout_init takes CALLOUT_MPSAFE or 0",
		    ASSERTION("(flags & ~CALLOUT_FLAGMASK) == 0"));
	m9e_work_init(c, M9E_CALLER);
	*(struct timer *)c = (struct timer){ .magic = MAGIC,
		.mpsafe = (flags & CALLOUT_MPSAFE) != 0 };
}

void
KERNEL(callout_destroy)(callout_t *c)
{
	struct timer *t = enter(c, M9E_CALLER);

	if (m9e_work_cancel(t))
		m9e_rule_panics(M9_USE_AFTER_FREE, M9E_CALLER,
		    "a pending callout was destroyed: callout_halt must come "
		    "first",
		    "%s", ASSERTION("(c->c_flags & CALLOUT_PENDING) == 0"));
	if (runs_elsewhere(c))
		m9e_rule_panics(M9_USE_AFTER_FREE, M9E_CALLER,
		    "a running callout was destroyed: callout_halt waits for "
		    "it, and callout_stop does not",
		    ASSERTION("c->c_cpu->cc_lwp == curlwp || "
			      "c->c_cpu->cc_active != c"));
	t->magic = 0;
	m9e_leave();
}

void
KERNEL(callout_setfunc)(callout_t *c, void (*fn)(void *), void *arg)
{
	struct timer *t = enter(c, M9E_CALLER);

	if (fn == NULL)
		m9e_rule_panics(M9_PANIC, M9E_CALLER,
		    "callout_setfunc was given no function",
		    ASSERTION("func != NULL"));
	t->fn = fn;
	t->arg = arg;
	m9e_leave();
}

void
KERNEL(callout_reset)(callout_t *c, int count, void (*fn)(void *), void *arg)
{
	struct timer *t = enter(c, M9E_CALLER);

	t->fn = fn;
	t->arg = arg;
	schedule(t, count, M9E_CALLER);
	m9e_leave();
}

void
KERNEL(callout_schedule)(callout_t *c, int count)
{
	schedule(enter(c, M9E_CALLER), count, M9E_CALLER);
	m9e_leave();
}

bool
KERNEL(callout_stop)(callout_t *c)
{
	m9e_switch_point(M9E_AT_CALL, c, M9E_CALLER);
	return leave_with(stop(enter(c, M9E_CALLER)));
}

/*
 * A callback that schedules itself meanwhile is stopped again.  NetBSD 7 leaves
 * it pending, but a driver that calls this has done what callout(9) asks.
 */
bool
KERNEL(callout_halt)(callout_t *c, void *interlock)
{
	bool expired;

	if (in_hard_interrupt() || !in_any_interrupt())
		m9e_may_sleep("callout_halt", interlock, M9E_CALLER);
	m9e_switch_point(M9E_AT_CALL, c, M9E_CALLER);
	expired = leave_with(stop(enter(c, M9E_CALLER)));
	if (runs_elsewhere(c)) {
		if (interlock != NULL)
			m9e_lock_release(interlock, M9E_EXCLUSIVE, M9E_CALLER);
		m9e_enter();
		m9e_work_wait(c, false, M9E_CALLER);
		stop((struct timer *)c);
		m9e_leave();
		if (interlock != NULL)
			m9e_lock_acquire(interlock, M9E_EXCLUSIVE, M9E_CALLER);
	}
	return expired;
}

bool
KERNEL(callout_pending)(callout_t *c)
{
	return leave_with(m9e_work_status(enter(c, M9E_CALLER)).pending);
}

bool
KERNEL(callout_expired)(callout_t *c)
{
	const struct timer *t = enter(c, M9E_CALLER);

	return leave_with(t->fired == boot_number);
}

bool
KERNEL(callout_active)(callout_t *c)
{
	const struct timer *t = enter(c, M9E_CALLER);

	return leave_with(
	    t->fired == boot_number || m9e_work_status(t).pending);
}

bool
KERNEL(callout_invoking)(callout_t *c)
{
	const struct timer *t = enter(c, M9E_CALLER);

	return leave_with(t->invoking == boot_number);
}

void
KERNEL(callout_ack)(callout_t *c)
{
	enter(c, M9E_CALLER)->invoking = 0;
	m9e_leave();
}
