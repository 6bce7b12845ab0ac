/* sleep(9) and condvar(9). */
#include "dialect/freebsd/freebsd.h"

#include <sys/condvar.h>
#include <sys/proc.h>

#define TIMEOUT_OR_FOREVER (TIMEOUT_IS_SET ? TIMEOUT_NANOSECONDS : M9E_FOREVER)

static void
check_arguments(const void *channel, const struct lock_object *interlock,
    int priority, m9e_site site)
{
	if (channel == NULL)
		m9e_rule_panics(M9_FAULT, site,
		    "a thread slept on a NULL channel", "_sleep: NULL ident");
	if ((priority & PDROP) != 0 &&
	    (interlock == NULL || interlock == GIANT))
		m9e_rule_panics(M9_LOCK_MISUSE, site,
		    "a sleep that drops its interlock needs one, other than "
		    "Giant",
		    "PDROP requires a non-Giant lock");
}

/* Where it may not sleep at all, that is the thing to say. */
static bool
lacks_only_a_lock(void)
{
	return m9e_context.level == M9E_PROCESS && !m9e_context.cold &&
	    m9e_context.critical + m9e_context.spin_locks +
		m9e_context.nosleep_locks ==
	    0 &&
	    KERNEL(_lock_depth)(GIANT) == 0;
}

int
sleep_on(const void *channel, const struct lock_object *interlock, int priority,
    const char *wmesg, uint64_t nanoseconds, m9e_site site)
{
	struct m9e_lock_status held = { 0 };
	unsigned mode, giant;
	bool woken;

	m9e_may_sleep(SLEEP_OP, interlock, site);
	check_arguments(channel, interlock, priority, site);
	if (interlock != NULL)
		lock_object_assert(interlock,
		    LA_LOCKED | (interlock != GIANT ? LA_NOTRECURSED : 0),
		    site);
	if (interlock != NULL && interlock != GIANT)
		held = m9e_lock_status(interlock);
	mode = held.exclusive ? M9E_EXCLUSIVE : M9E_SHARED;

	if (m9e_context.cold && nanoseconds != M9E_FOREVER && !LEGACY &&
	    __FreeBSD_version >= 1100000)
		m9e_rule_panics(M9_BAD_CONTEXT, site,
		    "a sleep with a timeout was begun while the machine is "
		    "cold; use pause or DELAY",
		    "timed sleep before timers are working");
	/* Until the scheduler runs, the kernel returns at once. */
	if (m9e_context.cold) {
		if (held.mine != 0 && (priority & PDROP) != 0)
			m9e_lock_release(interlock, mode, site);
		return 0;
	}
	if ((priority & PCATCH) != 0 && nanoseconds == M9E_FOREVER &&
	    signal_is_pending()) {
		if (held.mine != 0 && (priority & PDROP) != 0)
			m9e_lock_release(interlock, mode, site);
		return EINTR;
	}
	m9e_sleep_prepare(channel, wmesg);
	giant = Giant_drop(site);
	if (held.mine != 0)
		m9e_lock_release(interlock, mode, site);
	woken = m9e_sleep_finish(nanoseconds, site);
	Giant_pickup(giant, site);
	if (held.mine != 0 && (priority & PDROP) == 0)
		m9e_lock_acquire(interlock, mode, site);
	return woken ? 0 : EWOULDBLOCK;
}

int
KERNEL(_sleep)(const void *channel, struct lock_object *lock, int priority,
    const char *wmesg, TIMEOUT_PARAMETERS)
{
	if (lock != NULL && (m9e_lock_status(lock).flags & M9E_LOCK_SPIN) != 0)
		m9e_rule_panics(M9_LOCK_MISUSE, M9E_CALLER,
		    "msleep was given a spin mutex",
		    "spin locks can only use msleep_spin");
	if (lock == NULL && !TIMEOUT_IS_SET && (priority & PNOLOCK) == 0 &&
	    lacks_only_a_lock())
		m9e_rule_panics(M9_LOCK_MISUSE, M9E_CALLER,
		    "a sleep with no interlock, no Giant and no timeout can "
		    "miss its wakeup",
		    "sleeping without a lock");
	return sleep_on(
	    channel, lock, priority, wmesg, TIMEOUT_OR_FOREVER, M9E_CALLER);
}

int
KERNEL(msleep_spin_sbt)(
    const void *channel, struct mtx *m, const char *wmesg, TIMEOUT_PARAMETERS)
{
	if ((m9e_lock_status(m).flags & M9E_LOCK_NOSLEEP) != 0)
		m9e_rule_panics(M9_LOCK_MISUSE, M9E_CALLER,
		    "msleep_spin was given an MTX_DEF mutex",
		    "mtx_unlock_spin() of sleep mutex %s",
		    m9e_lock_status(m).name);
	return sleep_on(
	    channel, &m->lock_object, 0, wmesg, TIMEOUT_OR_FOREVER, M9E_CALLER);
}

int
KERNEL(pause_sbt)(const char *wmesg, TIMEOUT_PARAMETERS)
{
	static const char never_woken;

	if (TIMEOUT_IS_NEGATIVE)
		m9e_rule_panics(M9_BAD_FLAGS, M9E_CALLER,
		    "pause was given a negative time",
		    "pause: timeout must be >= 0");
	if (!m9e_context.cold)
		return sleep_on(&never_woken, NULL, 0, wmesg,
		    TIMEOUT_NANOSECONDS, M9E_CALLER);
	m9e_delay(TIMEOUT_NANOSECONDS);
	return LEGACY ? 0 : EWOULDBLOCK;
}

void
KERNEL(kern_yield)(int priority __unused)
{
	const unsigned giant = Giant_drop(M9E_CALLER);

	/* Whoever's turn it is may want a mutex that the caller holds. */
	if (m9e_constrained() && !m9e_racing())
		m9e_delay(M9_USEC);
	else
		yield_cpu(M9E_CALLER);
	Giant_pickup(giant, M9E_CALLER);
}

void
KERNEL(wakeup)(const void *channel)
{
	m9e_wakeup(channel, M9E_ALL);
}

void
KERNEL(wakeup_one)(const void *channel)
{
	m9e_wakeup(channel, 1);
}

void
KERNEL(cv_init)(struct cv *cv, const char *description)
{
	*cv = (struct cv){ .cv_description = description };
}

static const struct cv *
live(const struct cv *cv, m9e_site site)
{
	m9e_require_live(cv, "condition variable", site);
	return cv;
}

static int
wait_on(const struct cv *cv, const struct lock_object *lock, int priority,
    uint64_t nanoseconds, m9e_site site)
{
	if (lock == NULL)
		m9e_rule_panics(M9_LOCK_MISUSE, site,
		    "a condition variable was waited on with no lock",
		    "cv_wait: lock NULL");
	m9e_condvar_waiting(live(cv, site), site);
	return sleep_on(
	    cv, lock, priority, cv->cv_description, nanoseconds, site);
}

void
KERNEL(cv_destroy)(struct cv *cv)
{
	if (m9e_sleepers(live(cv, M9E_CALLER)) != 0)
		m9e_rule_panics(M9_LOCK_MISUSE, M9E_CALLER,
		    "a condition variable was destroyed while a thread waits "
		    "on it",
		    "cv_destroy: associated sleep queue non-empty");
}

void
KERNEL(_cv_wait)(struct cv *cv, struct lock_object *lock)
{
	wait_on(cv, lock, 0, M9E_FOREVER, M9E_CALLER);
}

void
KERNEL(_cv_wait_unlock)(struct cv *cv, struct lock_object *lock)
{
	wait_on(cv, lock, PDROP, M9E_FOREVER, M9E_CALLER);
}

int
KERNEL(_cv_wait_sig)(struct cv *cv, struct lock_object *lock)
{
	return wait_on(cv, lock, PCATCH, M9E_FOREVER, M9E_CALLER);
}

int
KERNEL(_cv_timedwait_sbt)(
    struct cv *cv, struct lock_object *lock, TIMEOUT_PARAMETERS)
{
	return wait_on(cv, lock, 0, TIMEOUT_NANOSECONDS, M9E_CALLER);
}

#ifdef M9_KERNEL_TREE
int
KERNEL(_cv_timedwait_sig_sbt)(
    struct cv *cv, struct lock_object *lock, TIMEOUT_PARAMETERS)
{
	return wait_on(cv, lock, 0, TIMEOUT_NANOSECONDS, M9E_CALLER);
}
#endif

void
KERNEL(cv_signal)(struct cv *cv)
{
	m9e_wakeup(live(cv, M9E_CALLER), 1);
}

void
KERNEL(cv_broadcastpri)(struct cv *cv, int priority __unused)
{
	m9e_wakeup(live(cv, M9E_CALLER), M9E_ALL);
}
