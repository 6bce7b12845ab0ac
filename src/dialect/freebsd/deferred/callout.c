/*
 * callout(9).  The engine knows whether one is pending; c_flags holds the rest,
 * and is changed between m9e_enter() and m9e_leave().
 */
#include "dialect/freebsd/freebsd.h"

#include "engine/work.h"

#define LOCK_FLAGS \
	(CALLOUT_RETURNUNLOCKED | CALLOUT_SHAREDLOCK | CALLOUT_TRYLOCK)

#ifndef CS_DRAIN
#define CS_DRAIN 1 /* a boolean before it had a name */
#endif

static void fire(void *);

static const void *
argument(const void *object)
{
	return ((const struct callout *)object)->c_arg;
}

static const struct m9e_work_spec callout_spec = { .sort = "callout",
	.run = fire,
	.level = M9E_SOFTCLOCK,
	.argument = argument };

#ifndef TREE_BEFORE_10
/* C_DIRECT_EXEC: the handler runs in the clock's own interrupt. */
static const struct m9e_work_spec direct_spec = { .sort = "callout",
	.run = fire,
	.level = M9E_INTR_FAST,
	.argument = argument };
#endif

/*
 * A CALLOUT_TRYLOCK callout never waits for its lock, but stays pending for
 * another tick.  So whoever stops it under the lock may then free both.
 */
static bool
lock_or_postpone(
    void *object, const struct lock_object *lock, unsigned mode, m9e_site site)
{
	bool locked = false;

	m9e_enter();
	if (!m9e_work_status(object).superseded) {
		locked = m9e_lock_acquire(lock, mode | M9E_TRY, site);
		if (!locked)
			m9e_work_schedule(object, &callout_spec,
			    ticks_to_nanoseconds(1), site);
	}
	m9e_leave();
	return locked;
}

/* The handler may free its callout, so all is read from that beforehand. */
static void
fire(void *object)
{
	const m9e_site scheduled_at = m9e_work_status(object).scheduled_at;
	struct callout c;
	unsigned mode;
	bool stopped;

	m9e_enter();
	c = *(struct callout *)object;
	m9e_leave();
	mode =
	    (c.c_flags & CALLOUT_SHAREDLOCK) != 0 ? M9E_SHARED : M9E_EXCLUSIVE;
	m9e_handler_is(M9E_HANDLER(c.c_func));
	if (c.c_lock == NULL) {
		m9e_handler_begins(M9E_HANDLER(c.c_func));
		c.c_func(c.c_arg);
		return;
	}
	/* Whoever held the lock until now may have stopped it. */
	if ((c.c_flags & CALLOUT_TRYLOCK) == 0)
		stopped = !m9e_work_lock(c.c_lock, mode, scheduled_at);
	else if (lock_or_postpone(object, c.c_lock, mode, scheduled_at))
		stopped = m9e_work_status(object).superseded;
	else
		return;
	if (!stopped)
		c.c_func(c.c_arg);
	if (stopped || (c.c_flags & CALLOUT_RETURNUNLOCKED) == 0)
		m9e_lock_release(c.c_lock, mode, scheduled_at);
}

static void
prepare(struct callout *c, struct lock_object *lock, int flags, m9e_site site)
{
	m9e_work_init(c, site);
	m9e_wrote(c, sizeof(*c));
	*c = (struct callout){ .c_lock = lock,
		.c_flags = (short)(flags & LOCK_FLAGS) };
}

void
KERNEL(callout_init)(struct callout *c, int mpsafe)
{
	prepare(c, mpsafe ? NULL : GIANT, 0, M9E_CALLER);
}

void
KERNEL(_callout_init_lock)(
    struct callout *c, struct lock_object *lock, int flags)
{
	const struct m9e_lock_status s = m9e_lock_status(lock);

	if ((flags & ~LOCK_FLAGS) != 0)
		m9e_rule_panics(M9_BAD_FLAGS, M9E_CALLER,
		    "a callout with a lock takes only CALLOUT_RETURNUNLOCKED "
		    "and CALLOUT_SHAREDLOCK",
		    "callout_init_lock: bad flags %d", flags);
	if (lock == NULL && (flags & CALLOUT_RETURNUNLOCKED) != 0)
		m9e_rule_panics(M9_BAD_FLAGS, M9E_CALLER,
		    "a callout with no lock was told to return unlocked",
		    "callout_init_lock: CALLOUT_RETURNUNLOCKED with no lock");
	if ((s.flags & M9E_LOCK_SPIN) != 0 && !SPIN_LOCKED_CALLOUTS)
		m9e_rule_panics(M9_LOCK_MISUSE, M9E_CALLER,
		    "a callout's lock may not be a spin mutex",
		    "_callout_init_lock: invalid lock class");
	if (s.known && lock != GIANT &&
	    (s.flags & (M9E_LOCK_SPIN | M9E_LOCK_NOSLEEP)) == 0)
		m9e_rule_panics(M9_LOCK_MISUSE, M9E_CALLER,
		    "a callout may not sleep, so its lock may not be an sx "
		    "lock or a sleepable rmlock",
		    "_callout_init_lock: invalid lock class");
	prepare(c, lock, flags, M9E_CALLER);
}

/* Stop it if it has not begun, and return whether that was so. */
static bool
cancel(struct callout *c)
{
	const struct m9e_work_status s = m9e_work_status(c);
	const bool waits_for_us = s.running && !s.running_here &&
	    !s.superseded && c->c_lock != NULL &&
	    KERNEL(_lock_depth)(c->c_lock) != 0;

	return m9e_work_cancel(c) || waits_for_us;
}

static int
arm(struct callout *c, const struct m9e_work_spec *spec, uint64_t nanoseconds,
    void (*fn)(void *), void *arg, m9e_site site)
{
	bool was_pending;

	if (fn == NULL) {
		m9e_rule_broken(M9_FAULT, site,
		    "a callout was scheduled with no function to call");
		return 0;
	}
	m9e_enter();
	was_pending = cancel(c);
	m9e_work_schedule(c, spec, nanoseconds, site);
	if (m9e_work_status(c).pending) {
		c->c_func = fn;
		c->c_arg = arg;
		c->c_flags |= CALLOUT_ACTIVE;
	}
	m9e_leave();
	return was_pending;
}

#ifdef TREE_BEFORE_10
int
KERNEL(callout_reset_on)(struct callout *c, int timo, void (*fn)(void *),
    void *arg, int cpu __unused)
{
	return arm(c, &callout_spec, TIMEOUT_NANOSECONDS, fn, arg, M9E_CALLER);
}
#else
int
KERNEL(callout_reset_sbt_on)(struct callout *c, sbintime_t sbt,
    sbintime_t pr __unused, void (*fn)(void *), void *arg, int cpu __unused,
    int flags)
{
	const bool is_direct = (flags & C_DIRECT_EXEC) != 0;

	if (is_direct && c->c_lock != NULL &&
	    (m9e_lock_status(c->c_lock).flags & M9E_LOCK_SPIN) == 0)
		m9e_rule_panics(M9_LOCK_MISUSE, M9E_CALLER,
		    "a C_DIRECT_EXEC callout runs in the clock's interrupt, "
		    "where its lock cannot be taken",
		    "callout_reset_sbt_on: direct callout %p has lock",
		    (void *)c);
	return arm(c, is_direct ? &direct_spec : &callout_spec,
	    TIMEOUT_NANOSECONDS, fn, arg, M9E_CALLER);
}
#endif

int
KERNEL(callout_schedule)(struct callout *c, int timo)
{
	return arm(c, &callout_spec, ticks_to_nanoseconds(MAX(timo, 1)),
	    c->c_func, c->c_arg, M9E_CALLER);
}

int
KERNEL(callout_schedule_on)(struct callout *c, int timo, int cpu __unused)
{
	return arm(c, &callout_spec, ticks_to_nanoseconds(MAX(timo, 1)),
	    c->c_func, c->c_arg, M9E_CALLER);
}

/* A handler that is running may arm its callout again. */
static void
drain(struct callout *c, m9e_site site)
{
	while (m9e_work_status(c).running) {
		const unsigned giant = Giant_drop(site);

		m9e_work_wait(c, false, site);
		Giant_pickup(giant, site);
		m9e_work_cancel(c);
	}
}

/* Return 1 if it was stopped, 0 if it is too late, and -1 if it was idle. */
static int
stop(struct callout *c, int flags, m9e_site site)
{
	int result;

	m9e_switch_point(M9E_AT_CALL, c, site);
	m9e_require_live(c, "callout", site);
	if ((flags & CS_DRAIN) != 0)
		m9e_may_sleep("callout_drain", c->c_lock, site);
	else if (c->c_lock != NULL && c->c_lock != GIANT)
		lock_object_assert(c->c_lock, LA_XLOCKED, site);
	m9e_enter();
	/* Since 11, a handler that is running is too late even if it is
	 * pending. */
	if (!LEGACY && m9e_work_status(c).running_here) {
		m9e_work_cancel(c);
		result = 0;
	} else if (cancel(c))
		result = 1;
	else
		result = LEGACY || m9e_work_status(c).running ? 0 : -1;
	if ((flags & CS_DRAIN) != 0)
		drain(c, site);
	c->c_flags &= ~CALLOUT_ACTIVE;
	m9e_leave();
	return result;
}

#ifdef callout_async_drain
typedef void callout_drain_fn(void *);

/* No wheel links a callout here, so its links can hold the function. */
static callout_drain_fn **
drain_function(struct callout *c)
{
	return (callout_drain_fn **)(void *)&c->c_links;
}

/* This work goes by the address of c_arg, to tell it from the callout's own. */
static void
finish_drain(void *object)
{
	struct callout *c = __containerof(object, struct callout, c_arg);

	m9e_enter();
	drain(c, NULL);
	m9e_leave();
	(*drain_function(c))(c->c_arg);
}

int
KERNEL(_callout_stop_safe)(struct callout *c, int flags, callout_drain_fn *fn)
{
	static const struct m9e_work_spec spec = { .sort = "callout drain",
		.run = finish_drain,
		.level = M9E_PROCESS };
	int result;

	m9e_enter();
	if ((result = stop(c, flags, M9E_CALLER)) == 0 && fn != NULL &&
	    m9e_work_status(c).running) {
		*drain_function(c) = fn;
		m9e_work_schedule(&c->c_arg, &spec, 0, M9E_CALLER);
	}
	m9e_leave();
	return result;
}
#else
int
KERNEL(_callout_stop_safe)(struct callout *c, int flags)
{
	return stop(c, flags, M9E_CALLER);
}
#endif

int
KERNEL(_callout_pending)(const struct callout *c)
{
	return m9e_work_status(c).pending;
}
