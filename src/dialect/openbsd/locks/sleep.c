/* tsleep(9) and its kin, wakeup(9) and cond_init(9).  No signal ever comes. */
#include "dialect/openbsd/openbsd.h"

#include <sys/proc.h>

int KERNEL(nowake);
#if HAS_LBOLT
int KERNEL(lbolt);
#endif

static unsigned long locked_wakeups; /* atomic: made under the kernel lock */
static M9E_TLS unsigned long locked_wakeups_before;
static M9E_TLS const volatile void *current_channel;
static M9E_TLS const char *current_wmesg;

struct nap {
	const char *op;
	const volatile void *channel;
	int priority;
	const char *wmesg;
	uint64_t nanoseconds;
	m9e_site site;
};

static void
begin(const volatile void *channel, const char *wmesg)
{
	locked_wakeups_before =
	    __atomic_load_n(&locked_wakeups, __ATOMIC_SEQ_CST);
	current_channel = channel;
	current_wmesg = wmesg;
	m9e_sleep_prepare(channel, wmesg);
}

/* The kernel makes it a tick, so a loop that polls this way still ends. */
static uint64_t
instead_of_zero(const char *op, m9e_site site)
{
	const struct process *process = curproc->p_p;

	m9e_rule_prints(M9_BAD_FLAGS, site,
	    "a sleep has a timeout of 0 nanoseconds; INFSLP is for none",
	    "%s: %s[%d]: %s: trying to sleep zero nanoseconds",
	    SLEEP_COUNTS_TICKS ? op : "sleep_finish", process->ps_comm,
	    process->ps_pid, current_wmesg);
	return ticks_to_nanoseconds(1);
}

/* The scheduler wakes lbolt once a second. */
static bool
await_wakeup(uint64_t nanoseconds, m9e_site site)
{
#if HAS_LBOLT
	const uint64_t rest_of_second = M9_SEC - m9e_now() % M9_SEC;

	if (current_channel == &KERNEL(lbolt) &&
	    rest_of_second <= nanoseconds) {
		m9e_sleep_finish(rest_of_second, site);
		return true;
	}
#endif
	return m9e_sleep_finish(nanoseconds, site);
}

/*
 * A sleeper must have the kernel lock back before it goes on, so neither a
 * thread known to hold it nor one woken by such a thread runs at once.
 */
static int
finish(const char *op, uint64_t nanoseconds, m9e_site site)
{
	const enum kernel_lock state = kernel_lock_state();
	bool woken;

	m9e_may_sleep(op, NULL, site);
	if (nanoseconds == 0)
		nanoseconds = instead_of_zero(op, site);
	woken = await_wakeup(nanoseconds, site);
	if (state == KERNEL_LOCK_HELD ||
	    (state == KERNEL_LOCK_UNKNOWN &&
		__atomic_load_n(&locked_wakeups, __ATOMIC_SEQ_CST) !=
		    locked_wakeups_before))
		await_turn(site);
	return woken ? 0 : EWOULDBLOCK;
}

static void
call_off(m9e_site site)
{
	m9e_sleep_finish(0, site);
}

void
wake(const volatile void *channel, unsigned count)
{
	if (kernel_lock_state() == KERNEL_LOCK_HELD)
		__atomic_add_fetch(&locked_wakeups, 1, __ATOMIC_SEQ_CST);
	m9e_wakeup(channel, count);
}

void
sleep_until_zero(const volatile void *channel, const unsigned *counter,
    const char *op, const char *wmesg, m9e_site site)
{
	for (;;) {
		begin(channel, wmesg);
		if (__atomic_load_n(counter, __ATOMIC_SEQ_CST) == 0)
			break;
		finish(op, INFSLP, site);
	}
	call_off(site);
}

/* A handler is on that CPU, and so is all the code that runs while cold. */
void
may_wait_for_cpu(const char *op, m9e_site site)
{
	if (m9e_context.level == M9E_PROCESS && !cold)
		m9e_may_sleep(op, NULL, site);
}

static void
check_channel(const volatile void *channel, m9e_site site)
{
	if (channel == NULL)
		m9e_rule_panics(M9_PANIC, site,
		    "a sleep has NULL for its channel", "sleep: no ident");
}

static void
check(const struct nap *n, bool interlocked)
{
	if ((n->priority &
		~(PRIMASK | PCATCH | (interlocked ? PNORELOCK : 0))) != 0)
		assertion_fails(M9_BAD_FLAGS, n->site,
		    "a sleep's priority has flags that it does not take",
		    interlocked ?
			"(priority & ~(PRIMASK | PCATCH | PNORELOCK)) == 0" :
			"(priority & ~(PRIMASK | PCATCH)) == 0");
	if (n->channel == &KERNEL(nowake) && (n->priority & PCATCH) == 0 &&
	    n->nanoseconds == INFSLP)
		assertion_fails(M9_DEADLOCK, n->site,
		    "a sleep on nowake has no timeout, so nothing can end it",
		    "ident != &nowake || ISSET(priority, PCATCH) || nsecs != "
		    "INFSLP");
	if (!cold)
		check_channel(n->channel, n->site);
}

static uint64_t
from_ticks(const char *op, int count, m9e_site site)
{
	if (count < 0 && SLEEP_COUNTS_TICKS)
		assertion_fails(M9_PANIC, site,
		    "a sleep has a negative timeout", "to_ticks >= 0");
	else if (count < 0)
		m9e_rule_panics(M9_PANIC, site,
		    "a sleep has a negative timeout", "%s: negative timo %d",
		    op, count);
	return count == 0 ? INFSLP : ticks_to_nanoseconds(count);
}

static int
sleep_plain(const struct nap *n)
{
	check(n, false);
	if (n->channel != &KERNEL(nowake) && n->nanoseconds == INFSLP &&
	    kernel_lock_state() == KERNEL_LOCK_FREE)
		assertion_fails(M9_LOCK_MISUSE, n->site,
		    "tsleep without the kernel lock can miss its wakeup",
		    "ident == &nowake || nsecs != INFSLP || "
		    "_kernel_lock_held()");
	if (cold)
		return 0;
	begin(n->channel, n->wmesg);
	return finish(n->op, n->nanoseconds, n->site);
}

static int
sleep_on_mutex(const struct nap *n, struct mutex *mtx)
{
	const bool sleeps = !cold;
	int error = 0;

	check(n, true);
	if (mtx == NULL)
		assertion_fails(M9_LOCK_MISUSE, n->site,
		    "msleep was given NULL for its mutex", "mtx != NULL");
	if (sleeps)
		begin(n->channel, n->wmesg);
	mutex_release(mtx, n->site);
	if (sleeps)
		error = finish(n->op, n->nanoseconds, n->site);
	if ((n->priority & PNORELOCK) == 0)
		mutex_acquire(mtx, 0, n->site);
	return error;
}

/* Unlike the other two, this one sleeps during autoconf. */
static int
sleep_on_rwlock(const struct nap *n, struct rwlock *rwl)
{
	const int mode = m9e_lock_status(rwl).exclusive ? RW_WRITE : RW_READ;
	int error;

	check(n, true);
	if (n->channel == rwl && !SLEEP_HAS_STATE)
		assertion_fails(M9_LOCK_MISUSE, n->site,
		    "rwsleep has its own lock for its channel", "ident != rwl");
	begin(n->channel, n->wmesg);
	rwlock_release(rwl, M9E_EXCLUSIVE | M9E_SHARED, n->site);
	error = finish(n->op, n->nanoseconds, n->site);
	if ((n->priority & PNORELOCK) == 0)
		rwlock_acquire(rwl, mode, n->site);
	return error;
}

#define NAP(op, nanoseconds) \
	(&(struct nap){ op, channel, priority, wmesg, nanoseconds, M9E_CALLER })

int
KERNEL(tsleep)(
    const volatile void *channel, int priority, const char *wmesg, int timo)
{
	return sleep_plain(
	    NAP("tsleep", from_ticks("tsleep", timo, M9E_CALLER)));
}

int
KERNEL(tsleep_nsec)(const volatile void *channel, int priority,
    const char *wmesg, uint64_t nsecs)
{
	return sleep_plain(NAP("tsleep_nsec", nsecs));
}

int
KERNEL(msleep)(const volatile void *channel, struct mutex *mtx, int priority,
    const char *wmesg, int timo)
{
	return sleep_on_mutex(
	    NAP("msleep", from_ticks("msleep", timo, M9E_CALLER)), mtx);
}

int
KERNEL(msleep_nsec)(const volatile void *channel, struct mutex *mtx,
    int priority, const char *wmesg, uint64_t nsecs)
{
	return sleep_on_mutex(NAP("msleep_nsec", nsecs), mtx);
}

int
KERNEL(rwsleep)(const volatile void *channel, struct rwlock *rwl, int priority,
    const char *wmesg, int timo)
{
	return sleep_on_rwlock(
	    NAP("rwsleep", from_ticks("rwsleep", timo, M9E_CALLER)), rwl);
}

int
KERNEL(rwsleep_nsec)(const volatile void *channel, struct rwlock *rwl,
    int priority, const char *wmesg, uint64_t nsecs)
{
	return sleep_on_rwlock(NAP("rwsleep_nsec", nsecs), rwl);
}

/* The timeout is in the tree's own unit. */
static int
finish_if(int do_sleep, sleep_timeout timeout, m9e_site site)
{
	const char *op = "sleep_finish";

	if (!do_sleep) {
		call_off(site);
		return 0;
	}
	return finish(op,
	    SLEEP_COUNTS_TICKS ? from_ticks(op, (int)timeout, site) :
				 (uint64_t)timeout,
	    site);
}

#if defined(SLEEP_SETUP_TAKES_TIMEOUT)
void
KERNEL(sleep_setup)(struct sleep_state *state, const volatile void *channel,
    int priority, const char *wmesg, int timo)
{
	(void)priority;
	state->sls_timeout = timo;
	check_channel(channel, M9E_CALLER);
	begin(channel, wmesg);
}

int
KERNEL(sleep_finish)(struct sleep_state *state, int do_sleep)
{
	return finish_if(do_sleep, state->sls_timeout, M9E_CALLER);
}
#elif defined(SLEEP_FINISH_TAKES_PRIORITY)
void
KERNEL(sleep_setup)(struct sleep_state *state, const volatile void *channel,
    int priority, const char *wmesg)
{
	(void)state;
	(void)priority;
	check_channel(channel, M9E_CALLER);
	begin(channel, wmesg);
}

int
KERNEL(sleep_finish)(
    struct sleep_state *state, int priority, int timo, int do_sleep)
{
	(void)state;
	(void)priority;
	return finish_if(do_sleep, timo, M9E_CALLER);
}
#else
void
KERNEL(sleep_setup)(
    const volatile void *channel, int priority, const char *wmesg)
{
	(void)priority;
	check_channel(channel, M9E_CALLER);
	begin(channel, wmesg);
}

int
KERNEL(sleep_finish)(sleep_timeout timeout, int do_sleep)
{
	return finish_if(do_sleep, timeout, M9E_CALLER);
}
#endif

void
KERNEL(wakeup)(const volatile void *channel)
{
	wake(channel, M9E_ALL);
}

void
KERNEL(wakeup_n)(const volatile void *channel, int count)
{
	wake(channel, count < 0 ? M9E_ALL : (unsigned)count);
}

void
KERNEL(yield)(void)
{
	m9e_may_sleep("yield", NULL, M9E_CALLER);
	yield_cpu(M9E_CALLER);
}

void
KERNEL(cond_init)(struct cond *c)
{
	__atomic_store_n(&c->c_wait, 1, __ATOMIC_SEQ_CST);
}

void
KERNEL(cond_wait)(struct cond *c, const char *wmesg)
{
	m9e_condvar_waiting(c, M9E_CALLER);
	/* It was an int until March 2022. */
	sleep_until_zero(
	    c, (const unsigned *)&c->c_wait, "cond_wait", wmesg, M9E_CALLER);
}

static void
signal_cond(struct cond *c)
{
	__atomic_store_n(&c->c_wait, 0, __ATOMIC_SEQ_CST);
	wake(c, 1);
}

void
KERNEL(cond_signal_handler)(void *cond)
{
	signal_cond(cond);
}

#if HAS_COND_SIGNAL
void
KERNEL(cond_signal)(struct cond *c)
{
	signal_cond(c);
}
#endif
