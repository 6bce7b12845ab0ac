/* condvar(9), tsleep(9) and kpause(9). */
#include "dialect/netbsd/locks/lockdebug.h"

#include <sys/condvar.h>
#include <sys/errno.h>
#include <sys/kernel.h>
#include <sys/proc.h>

/*
 * Zero ticks are for ever.  With no interlock, only the kernel lock can keep
 * the sleeper from missing its next wakeup.
 */
static int
block(const volatile void *channel, const char *wmesg, int timo,
    kmutex_t *interlock, bool relock, m9e_site site)
{
	bool woken;

	if (timo < 0)
		m9e_rule_panics(M9_PANIC, site, "a sleep's timeout is negative",
		    ASSERTION("to_ticks >= 0"));
	m9e_sleep_prepare(channel, wmesg);
	if (interlock != NULL)
		m9e_lock_release(interlock, M9E_EXCLUSIVE, site);
	woken = m9e_sleep_finish(
	    timo != 0 ? ticks_to_nanoseconds(timo) : M9E_FOREVER, site);
	if (interlock == NULL || thread_needs_kernel_lock())
		await_turn(site);
	if (interlock != NULL && relock)
		m9e_lock_acquire(interlock, M9E_EXCLUSIVE, site);
	return woken ? 0 : EWOULDBLOCK;
}

/* While the machine is cold these return at once, as if woken. */
static int
sleep_on(const char *op, const volatile void *channel, pri_t priority,
    const char *wmesg, int timo, kmutex_t *interlock, m9e_site site)
{
	const bool relock = (priority & PNORELOCK) == 0;

	m9e_may_sleep(op, interlock, site);
	if (!m9e_context.cold)
		return block(channel, wmesg, timo, interlock, relock, site);
	if (interlock != NULL && !relock)
		m9e_lock_release(interlock, M9E_EXCLUSIVE, site);
	return 0;
}

int
KERNEL(tsleep)(
    const volatile void *channel, pri_t priority, const char *wmesg, int timo)
{
	return sleep_on(
	    "tsleep", channel, priority, wmesg, timo, NULL, M9E_CALLER);
}

int
KERNEL(mtsleep)(const volatile void *channel, pri_t priority, const char *wmesg,
    int timo, kmutex_t *mtx)
{
	return sleep_on(
	    "mtsleep", channel, priority, wmesg, timo, mtx, M9E_CALLER);
}

int
KERNEL(kpause)(const char *wmesg, bool intr, int timo, kmutex_t *mtx)
{
	if (timo == 0 && !intr)
		m9e_rule_panics(M9_DEADLOCK, M9E_CALLER,
		    "kpause with no timeout and no signals can never return",
		    ASSERTION("!(timo == 0 && intr == false)"));
	return sleep_on("kpause", &timo, 0, wmesg, timo, mtx, M9E_CALLER);
}

void
KERNEL(wakeup)(const volatile void *channel)
{
	m9e_wakeup(channel, M9E_ALL);
}

#ifdef CONDVAR_IS_UNTRACKED
/*
 * The kernel lets one be initialised twice, or freed without cv_destroy(), so
 * the engine is not told of it.  Its own two words hold a mark and its name.
 */
#define MARK 0
#define NAME 1

static char valid_mark;

static void
condvar_create(kcondvar_t *cv, const char *wmesg, m9e_site site)
{
	m9e_require_live(cv, SORT_CONDVAR, site);
	if (m9e_sleepers(cv) != 0)
		m9e_rule_broken(M9_LOCK_MISUSE, site,
		    "the condition variable was initialised while a thread "
		    "waits on it");
	if (lockdebug_is_supplied(cv))
		return;
	cv->cv_opaque[MARK] = &valid_mark;
	cv->cv_opaque[NAME] = (void *)(uintptr_t)wmesg;
}

static bool
condvar_exists(const kcondvar_t *cv, const char **name, m9e_site site __unused)
{
	*name = SORT_CONDVAR;
	if (lockdebug_is_supplied(cv))
		return true;
	if (cv->cv_opaque[MARK] != &valid_mark)
		return false;
	*name = cv->cv_opaque[NAME];
	return true;
}

static const char *require_valid(const kcondvar_t *, m9e_site);

static void
condvar_destroy(kcondvar_t *cv, m9e_site site)
{
	require_valid(cv, site);
	if (m9e_sleepers(cv) != 0)
		m9e_rule_panics(M9_LOCK_MISUSE, site,
		    "the condition variable was destroyed while a thread waits "
		    "on it",
		    ASSERTION("!cv_has_waiters(cv)"));
	if (!lockdebug_is_supplied(cv))
		cv->cv_opaque[MARK] = NULL;
}
#else
/*
 * LOCKDEBUG follows its life as it does a lock's, so each is a lock that nobody
 * takes.  One of its words holds the mutex of its sleepers, while it has any.
 */
#define INTERLOCK 0

static void
condvar_create(kcondvar_t *cv, const char *wmesg, m9e_site site)
{
	lockdebug_alloc(cv,
	    &(struct m9e_lock_spec){ .name = wmesg, .sort = SORT_CONDVAR },
	    site);
}

static bool
condvar_exists(const kcondvar_t *cv, const char **name, m9e_site site)
{
	struct m9e_lock_status status;

	lockdebug_supply(cv, SORT_CONDVAR, site);
	status = m9e_lock_status(cv);
	*name = status.name;
	return status.known;
}

static void
condvar_destroy(kcondvar_t *cv, m9e_site site)
{
	lockdebug_touch(cv, SORT_CONDVAR, site);
	if (m9e_sleepers(cv) != 0)
		lockdebug_abort(cv, SORT_CONDVAR,
		    "was destroyed while a thread waits on it",
		    "lockdebug_free: is locked or in use", site);
	m9e_lock_destroy(cv, site);
}

static void
require_one_interlock(kcondvar_t *cv, kmutex_t *mtx, m9e_site site)
{
	if (lockdebug_is_supplied(cv))
		return;
	m9e_enter();
	if (m9e_sleepers(cv) != 0 && cv->cv_opaque[INTERLOCK] != mtx)
		lockdebug_abort(cv, SORT_CONDVAR,
		    "is waited on with two different mutexes",
		    "lockdebug_locked: multiple locks used with condition "
		    "variable",
		    site);
	cv->cv_opaque[INTERLOCK] = mtx;
	m9e_leave();
}
#endif

static const char *
require_valid(const kcondvar_t *cv, m9e_site site)
{
	const char *name;

	m9e_require_live(cv, SORT_CONDVAR, site);
	if (!condvar_exists(cv, &name, site))
		m9e_rule_panics(M9_LOCK_MISUSE, site,
		    "the condition variable was never initialised, or has been "
		    "destroyed",
		    ASSERTION("cv_is_valid(cv)"));
	return name;
}

void
KERNEL(cv_init)(kcondvar_t *cv, const char *wmesg)
{
	if (wmesg == NULL)
		m9e_rule_panics(M9_LOCK_MISUSE, M9E_CALLER,
		    "a condition variable needs a name",
		    ASSERTION("wmesg != NULL"));
	condvar_create(cv, wmesg, M9E_CALLER);
}

void
KERNEL(cv_destroy)(kcondvar_t *cv)
{
	condvar_destroy(cv, M9E_CALLER);
}

static int
wait_on(kcondvar_t *cv, kmutex_t *mtx, int timo, m9e_site site)
{
	const bool owned = m9e_lock_status(mtx).mine != 0;
	const char *wmesg;

	if (!owned)
		m9e_rule_panics(M9_LOCK_MISUSE, site,
		    "a condition variable was waited on without holding its "
		    "mutex",
		    ASSERTION("mutex_owned(mtx)"));
	wmesg = require_valid(cv, site);
	m9e_may_sleep("cv_wait", mtx, site);
#ifdef CONDVAR_IS_UNTRACKED
	m9e_condvar_waiting(cv, site);
#else
	require_one_interlock(cv, mtx, site);
#endif
	return block(cv, wmesg, timo, owned ? mtx : NULL, true, site);
}

void
KERNEL(cv_wait)(kcondvar_t *cv, kmutex_t *mtx)
{
	wait_on(cv, mtx, 0, M9E_CALLER);
}

int
KERNEL(cv_wait_sig)(kcondvar_t *cv, kmutex_t *mtx)
{
	return wait_on(cv, mtx, 0, M9E_CALLER);
}

int
KERNEL(cv_timedwait)(kcondvar_t *cv, kmutex_t *mtx, int timo)
{
	return wait_on(cv, mtx, timo, M9E_CALLER);
}

int
KERNEL(cv_timedwait_sig)(kcondvar_t *cv, kmutex_t *mtx, int timo)
{
	return wait_on(cv, mtx, timo, M9E_CALLER);
}

#ifdef M9_KERNEL_TREE
/* Whole ticks, but at least one, and few enough for an int. */
static int
ticks_in(const struct bintime *bt)
{
	const time_t seconds = MIN(bt->sec, __INT_MAX__ / 2 / hz);
	const int64_t count = nanoseconds_to_ticks(
	    (uint64_t)seconds * M9_SEC + ((bt->frac >> 32) * M9_SEC >> 32));

	return (int)MAX(count, 1);
}

/* What is left stops at zero. */
static void
deduct(struct bintime *left, uint64_t nanoseconds)
{
	const uint64_t fraction = (nanoseconds % M9_SEC << 32) / M9_SEC << 32;

	left->sec -= (time_t)(nanoseconds / M9_SEC) + (left->frac < fraction);
	left->frac -= fraction;
	if (left->sec < 0)
		*left = (struct bintime){ 0, 0 };
}

static int
wait_out(kcondvar_t *cv, kmutex_t *mtx, struct bintime *left,
    const struct bintime *epsilon, m9e_site site)
{
	const uint64_t start = m9e_now();
	int error;

	if (left->sec < 0)
		m9e_panic(site, ASSERTION("bt->sec >= 0") " negative timeout");
	if (epsilon == NULL)
		m9e_panic(site, ASSERTION("epsilon != NULL"));
	if (left->sec == 0 && left->frac == 0)
		return EWOULDBLOCK;
	error = wait_on(cv, mtx, ticks_in(left), site);
	deduct(left, m9e_now() - start);
	return error;
}

int
KERNEL(cv_timedwaitbt)(kcondvar_t *cv, kmutex_t *mtx, struct bintime *left,
    const struct bintime *epsilon)
{
	return wait_out(cv, mtx, left, epsilon, M9E_CALLER);
}

int
KERNEL(cv_timedwaitbt_sig)(kcondvar_t *cv, kmutex_t *mtx, struct bintime *left,
    const struct bintime *epsilon)
{
	return wait_out(cv, mtx, left, epsilon, M9E_CALLER);
}
#endif

void
KERNEL(cv_signal)(kcondvar_t *cv)
{
	require_valid(cv, M9E_CALLER);
	m9e_wakeup(cv, 1);
}

void
KERNEL(cv_broadcast)(kcondvar_t *cv)
{
	require_valid(cv, M9E_CALLER);
	m9e_wakeup(cv, M9E_ALL);
}

bool
KERNEL(cv_has_waiters)(kcondvar_t *cv)
{
	return m9e_sleepers(cv) != 0;
}

bool
KERNEL(cv_is_valid)(kcondvar_t *cv)
{
	const char *name;

	return condvar_exists(cv, &name, M9E_CALLER);
}
