/* timeout(9).  Whether one is pending is the engine's to know. */
#include "dialect/openbsd/openbsd.h"

#include <sys/timeout.h>

#include "engine/work.h"

#define USER_FLAGS (TIMEOUT_PROC | TIMEOUT_MPSAFE)
#define ALL_FLAGS \
	(USER_FLAGS | TIMEOUT_INITIALIZED | TIMEOUT_TRIGGERED | TIMEOUT_KCLOCK)

const char op_timeout_barrier[] = "timeout_barrier";

/* Softclock and the two timeout threads each run one callback at a time. */
static const char queues[USER_FLAGS + 1];

static int
flags_of(const struct timeout *to)
{
	return __atomic_load_n(&to->to_flags, __ATOMIC_RELAXED);
}

static const void *
queue_for(int flags)
{
	return &queues[flags & USER_FLAGS];
}

static void
run(void *timeout)
{
	struct timeout *to = timeout;
	const int flags = __atomic_or_fetch(
	    &to->to_flags, TIMEOUT_TRIGGERED, __ATOMIC_RELAXED);

	if ((flags & TIMEOUT_PROC) != 0)
		witness_queue_enter(queue_for(flags), "timeout", NULL);
	kernel_lock_call(
	    (flags & TIMEOUT_MPSAFE) == 0, to->to_func, to->to_arg);
	if ((flags & TIMEOUT_PROC) != 0)
		witness_queue_leave(queue_for(flags), NULL);
}

static void
set(struct timeout *to, void (*fn)(void *), void *arg, int kclock, int flags,
    m9e_site site)
{
	if ((flags & ~USER_FLAGS) != 0)
		assertion_fails(M9_BAD_FLAGS, site,
		    "a timeout takes no flags but TIMEOUT_PROC and "
		    "TIMEOUT_MPSAFE",
		    "!ISSET(flags, ~(TIMEOUT_PROC | TIMEOUT_MPSAFE))");
	if (kclock < KCLOCK_NONE || kclock >= KCLOCK_MAX)
		assertion_fails(M9_BAD_FLAGS, site,
		    "a timeout was set on a clock that does not exist",
		    "kclock >= KCLOCK_NONE && kclock < KCLOCK_MAX");
	if ((flags & TIMEOUT_MPSAFE) != 0 && (flags & TIMEOUT_PROC) == 0)
		assertion_fails(M9_BAD_FLAGS, site,
		    "TIMEOUT_MPSAFE needs TIMEOUT_PROC",
		    "ISSET(to->to_flags, TIMEOUT_PROC)");
	m9e_work_init(to, site);
	m9e_wrote(to, sizeof(*to));
	*to = (struct timeout)TIMEOUT_INITIALIZER(fn, arg);
	to->to_kclock = kclock;
	to->to_flags |= flags & USER_FLAGS;
	if (kclock != KCLOCK_NONE)
		to->to_flags |= TIMEOUT_KCLOCK;
}

static void
check_added(struct timeout *to, int flags, int kclock, m9e_site site)
{
	if ((flags & ~ALL_FLAGS) != 0 || (flags & TIMEOUT_INITIALIZED) == 0) {
		m9e_work_cancel(to);
		assertion_fails(M9_LOCK_MISUSE, site,
		    "a timeout was added without timeout_set",
		    "ISSET(new->to_flags, TIMEOUT_INITIALIZED)");
	} else if (to->to_kclock != kclock)
		assertion_fails(M9_BAD_FLAGS, site,
		    "a timeout was added on another clock than it was set on",
		    kclock == KCLOCK_NONE ? "new->to_kclock == KCLOCK_NONE" :
					    "to->to_kclock == KCLOCK_UPTIME");
	else
		__atomic_and_fetch(
		    &to->to_flags, ~TIMEOUT_TRIGGERED, __ATOMIC_RELAXED);
}

static const void *
argument(const void *object)
{
	return ((const struct timeout *)object)->to_arg;
}

/* The engine looks first, so that a freed timeout is reported as that. */
static int
add(struct timeout *to, int kclock, uint64_t nanoseconds, m9e_site site)
{
	const int flags = flags_of(to);
	const struct m9e_work_spec spec = { .sort = "timeout",
		.run = run,
		.level =
		    (flags & TIMEOUT_PROC) != 0 ? M9E_PROCESS : M9E_SOFTCLOCK,
		.queue = queue_for(flags),
		.locking = (flags & TIMEOUT_MPSAFE) != 0 ? M9E_WORK_MPSAFE :
							   M9E_WORK_LOCKED,
		.argument = argument };
	bool was_pending;

	if (nanoseconds == 0)
		nanoseconds = ticks_to_nanoseconds(1);
	m9e_enter();
	was_pending = m9e_work_schedule(to, &spec, nanoseconds, site);
	if (m9e_work_status(to).pending)
		check_added(to, flags, kclock, site);
	m9e_leave();
	return !was_pending;
}

static uint64_t
scaled(uint64_t count, uint64_t unit)
{
	return count < M9E_FOREVER / unit ? count * unit : M9E_FOREVER;
}

static uint64_t
not_negative(int count, const char *expression, m9e_site site)
{
	if (count < 0)
		assertion_fails(M9_PANIC, site,
		    "a timeout was added with a negative delay", expression);
	return count < 0 ? 0 : (uint64_t)count;
}

/*
 * Where a delay in a unit below a tick is an int, the kernel divides it, and
 * objects to a negative one only if it comes to a whole tick.
 */
static uint64_t
divided(uint64_t count, bool is_int, uint64_t unit, m9e_site site)
{
	const int in_a_tick = (int)(ticks_to_nanoseconds(1) / unit);

	if (is_int && (int)count < 0)
		return not_negative(
		    (int)count / in_a_tick, "to_ticks >= 0", site);
	return scaled(count, unit);
}

static int
add_at(struct timeout *to, const struct timespec *when, m9e_site site)
{
	const uint64_t now = m9e_now();
	const uint64_t due = timespec_nanoseconds(when);

	return add(to, KCLOCK_UPTIME, due > now ? due - now : 0, site);
}

/* The kernel allows this on a timeout that is zeroed and was never set. */
static int
del(struct timeout *to, m9e_site site)
{
	bool was_pending;

	m9e_switch_point(M9E_AT_CALL, to, site);
	m9e_enter();
	m9e_require_live(to, "timeout", site);
	if ((flags_of(to) & ~ALL_FLAGS) != 0)
		m9e_rule_broken(M9_LOCK_MISUSE, site,
		    "a timeout was deleted that was never set");
	else
		__atomic_and_fetch(
		    &to->to_flags, ~TIMEOUT_TRIGGERED, __ATOMIC_RELAXED);
	was_pending = m9e_work_cancel(to);
	m9e_leave();
	return was_pending;
}

/*
 * The rules are checked even where the kernel would not wait this time.  It
 * never does for one softclock timeout inside another, since they run in turn.
 */
static void
barrier(const struct timeout *to, int flags, bool waits, m9e_site site)
{
	if ((flags & TIMEOUT_PROC) != 0) {
		witness_queue_enter(queue_for(flags), "timeout", site);
		witness_queue_leave(queue_for(flags), site);
	} else if (m9e_context.level != M9E_SOFTCLOCK ||
	    m9e_work_status(to).running_here)
		m9e_may_sleep(op_timeout_barrier, NULL, site);
	if (waits)
		m9e_work_wait(to, false, site);
}

void
KERNEL(timeout_set)(struct timeout *to, void (*fn)(void *), void *arg)
{
	set(to, fn, arg, KCLOCK_NONE, 0, M9E_CALLER);
}

void
KERNEL(timeout_set_proc)(struct timeout *to, void (*fn)(void *), void *arg)
{
	set(to, fn, arg, KCLOCK_NONE, TIMEOUT_PROC, M9E_CALLER);
}

#ifdef TIMEOUT_SET_TAKES_NO_CLOCK
void
KERNEL(timeout_set_flags)(
    struct timeout *to, void (*fn)(void *), void *arg, int flags)
{
	set(to, fn, arg, KCLOCK_NONE, flags, M9E_CALLER);
}

void
KERNEL(timeout_set_kclock)(
    struct timeout *to, void (*fn)(void *), void *arg, int kclock, int flags)
{
	set(to, fn, arg, kclock, flags & ~TIMEOUT_KCLOCK, M9E_CALLER);
}
#else
void
KERNEL(timeout_set_flags)(
    struct timeout *to, void (*fn)(void *), void *arg, int kclock, int flags)
{
	set(to, fn, arg, kclock, flags, M9E_CALLER);
}
#endif

int
KERNEL(timeout_add)(struct timeout *to, int count)
{
	return add(to, KCLOCK_NONE,
	    scaled(not_negative(count, "to_ticks >= 0", M9E_CALLER),
		ticks_to_nanoseconds(1)),
	    M9E_CALLER);
}

int
KERNEL(timeout_add_sec)(struct timeout *to, int secs)
{
	/* Such a kernel takes it for unsigned, so the timeout never comes. */
	if (secs < 0 && TIMEOUT_SECS_MAY_BE_NEGATIVE)
		return add(to, KCLOCK_NONE, M9E_FOREVER, M9E_CALLER);
	return add(to, KCLOCK_NONE,
	    scaled(not_negative(secs, "secs >= 0", M9E_CALLER), M9_SEC),
	    M9E_CALLER);
}

int
KERNEL(timeout_add_msec)(struct timeout *to, timeout_msecs msecs)
{
	return add(
	    to, KCLOCK_NONE, scaled((uint64_t)msecs, M9_MSEC), M9E_CALLER);
}

int
KERNEL(timeout_add_usec)(struct timeout *to, timeout_usecs usecs)
{
	return add(to, KCLOCK_NONE,
	    divided((uint64_t)usecs, HAS_TYPE(usecs, int), M9_USEC, M9E_CALLER),
	    M9E_CALLER);
}

int
KERNEL(timeout_add_nsec)(struct timeout *to, timeout_nsecs nsecs)
{
	return add(to, KCLOCK_NONE,
	    divided((uint64_t)nsecs, HAS_TYPE(nsecs, int), 1, M9E_CALLER),
	    M9E_CALLER);
}

int
KERNEL(timeout_abs_ts)(struct timeout *to, const struct timespec *when)
{
	return add_at(to, when, M9E_CALLER);
}

#if HAS_TIMEOUT_AT_TS
int
KERNEL(timeout_at_ts)(struct timeout *to, const struct timespec *when)
{
	return add_at(to, when, M9E_CALLER);
}

int
KERNEL(timeout_in_nsec)(struct timeout *to, uint64_t nsecs)
{
	return add(to, KCLOCK_UPTIME, nsecs, M9E_CALLER);
}
#endif

#if HAS_TIMEOUT_ADD_TV
int
KERNEL(timeout_add_tv)(struct timeout *to, const struct timeval *delay)
{
	return add(to, KCLOCK_NONE, timeval_nanoseconds(delay), M9E_CALLER);
}
#endif

int
KERNEL(timeout_del)(struct timeout *to)
{
	return del(to, M9E_CALLER);
}

int
KERNEL(timeout_del_barrier)(struct timeout *to)
{
	const int flags = flags_of(to);
	const int removed = del(to, M9E_CALLER);

	barrier(to, flags, !removed || DEL_BARRIER_ALWAYS_WAITS, M9E_CALLER);
	return removed;
}

void
KERNEL(timeout_barrier)(struct timeout *to)
{
	barrier(to, flags_of(to), true, M9E_CALLER);
}

int
m9k_timeout_pending(const struct timeout *to)
{
	return m9e_work_status(to).pending;
}
