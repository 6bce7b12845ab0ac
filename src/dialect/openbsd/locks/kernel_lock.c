/*
 * The kernel lock.  Most code holds it without asking: the kernel takes it on
 * the way to a driver.  A test calls the driver directly, so there it counts
 * as held or as free, whichever the code asserts, until the code itself takes
 * or drops it.
 *
 * It is not a lock that threads contend for.  Each context has one of its own
 * in the engine, which finds it left held, and threads that would hold it are
 * kept apart by waiting their turn whenever they have slept.
 */
#include "dialect/openbsd/openbsd.h"

#define CONTEXTS 16 /* more than the engine lets interrupts nest */

/* How a context holds it, apart from what KERNEL_LOCK() has added. */
struct grant {
	enum m9e_level level; /* a panic may leave one of another behind */
	enum kernel_lock state;
	bool dropped; /* by KERNEL_UNLOCK() */
};

static M9E_TLS struct grant grants[CONTEXTS];

static struct grant *
current(void)
{
	struct grant *g = &grants[m9e_context.depth % CONTEXTS];

	if (g->level != m9e_context.level)
		*g = (struct grant){ .level = m9e_context.level };
	return g;
}

static bool
was_taken(const struct grant *g)
{
	return m9e_context.locks != 0 && m9e_lock_status(g).mine != 0;
}

enum kernel_lock
kernel_lock_state(void)
{
	const struct grant *g = current();

	if (was_taken(g))
		return KERNEL_LOCK_HELD;
	return g->dropped ? KERNEL_LOCK_FREE : g->state;
}

/* Tell a sweep of races, in which threads do contend for it. */
static void
announce(m9e_site site)
{
	static const enum m9e_kernel_lock states[] = { [KERNEL_LOCK_UNKNOWN] =
							   M9E_KERNEL_PRESUMED,
		[KERNEL_LOCK_HELD] = M9E_KERNEL_LOCKED,
		[KERNEL_LOCK_FREE] = M9E_KERNEL_UNLOCKED };

	m9e_kernel_lock(states[kernel_lock_state()], site);
}

void
kernel_lock_call(bool held, void (*fn)(void *), void *arg)
{
	const enum m9e_kernel_lock before = m9e_kernel_lock(
	    held ? M9E_KERNEL_LOCKED : M9E_KERNEL_UNLOCKED, NULL);
	struct grant *g = current();

	g->state = held ? KERNEL_LOCK_HELD : KERNEL_LOCK_FREE;
	g->dropped = false;
	m9e_handler_begins(M9E_HANDLER(fn));
	fn(arg);
	m9e_kernel_lock(before, NULL);
	g->state = KERNEL_LOCK_UNKNOWN;
	g->dropped = false;
}

void
kernel_lock_surrender(m9e_site site)
{
	const struct grant *g = current();

	while (was_taken(g))
		m9e_lock_release(g, M9E_EXCLUSIVE, site);
}

void
kernel_lock_reset(void)
{
	__builtin_memset(grants, 0, sizeof(grants));
}

void
KERNEL(_kernel_lock)(void)
{
	static const struct m9e_lock_spec spec = { .sort = "kernel lock",
		.flags = M9E_LOCK_RECURSE | M9E_LOCK_NOWITNESS };
	struct grant *g = current();

	if (m9e_context.spin_locks != 0 &&
	    kernel_lock_state() != KERNEL_LOCK_HELD)
		m9e_rule_panics(M9_LOCK_ORDER, M9E_CALLER,
		    "the kernel lock was taken while holding a mutex",
		    "acquiring blockable sleep lock with spinlock or critical "
		    "section held (kernel_lock) &kernel_lock");
	m9e_enter();
	if (g->dropped)
		g->dropped = false;
	else {
		/* A try, since an interrupt handler may take this one. */
		m9e_lock_adopt(g, &spec, M9E_CALLER);
		m9e_lock_acquire(g, M9E_EXCLUSIVE | M9E_TRY, M9E_CALLER);
	}
	m9e_leave();
	announce(M9E_CALLER);
}

void
KERNEL(_kernel_unlock)(void)
{
	struct grant *g = current();

	m9e_enter();
	if (was_taken(g))
		m9e_lock_release(g, M9E_EXCLUSIVE, M9E_CALLER);
	else if (kernel_lock_state() != KERNEL_LOCK_FREE)
		g->dropped = true;
	else
		m9e_rule_panics(M9_LOCK_MISUSE, M9E_CALLER,
		    "the kernel lock was released, but is not held",
		    "lock (kernel_lock) &kernel_lock not locked");
	m9e_leave();
	announce(M9E_CALLER);
}

int
KERNEL(_kernel_lock_held)(void)
{
	m9e_kernel_lock_asserted();
	return kernel_lock_state() != KERNEL_LOCK_FREE;
}

int
m9k_kernel_lock_free(void)
{
	return kernel_lock_state() != KERNEL_LOCK_HELD;
}
