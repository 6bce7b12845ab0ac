/* What LOCKDEBUG says about locks and contexts.  It checks no order. */
#include "dialect/netbsd/locks/lockdebug.h"

static const char *
lockops_name(const char *sort)
{
	if (__builtin_strcmp(sort, SORT_MUTEX) == 0)
		return "Mutex";
	if (__builtin_strcmp(sort, SORT_RWLOCK) == 0)
		return "Reader / writer lock";
	if (__builtin_strcmp(sort, SORT_CONDVAR) == 0)
		return "Condition variable";
	return NULL;
}

static void
lock_error(struct m9e_report *r, const char *sort, const char *what)
{
	const char *name = lockops_name(sort);

	if (name != NULL)
		m9e_panics(r, "LOCKDEBUG: %s error: %s", name, what);
}

void
lockdebug_abort(const void *lock, const char *sort, const char *complaint,
    const char *kernel_text, m9e_site site)
{
	struct m9e_report r = {
		.kind = M9_LOCK_MISUSE, .address = lock, .site = site
	};

	m9e_sentence(&r, "the %s %s", sort, complaint);
	lock_error(&r, sort, kernel_text);
	m9e_raise(&r);
}

void
lockdebug_refuse_null(const void *lock, const char *sort, m9e_site site)
{
	struct m9e_report r = { .kind = M9_FAULT,
		.fatal = true,
		.address = lock,
		.site = site,
		.verb = "used" };

	m9e_sentence(&r, "the %s is at offset %lu from a NULL pointer", sort,
	    (unsigned long)(uintptr_t)lock);
	m9e_panics(&r, "trap");
	m9e_raise(&r);
}

void
lockdebug_alloc(
    const void *lock, const struct m9e_lock_spec *spec, m9e_site site)
{
	lockdebug_touch(lock, spec->sort, site);
	if (m9e_lock_status(lock).fresh)
		lockdebug_abort(lock, spec->sort,
		    "was initialised twice, and not destroyed between",
		    "lockdebug_alloc: already initialized", site);
	m9e_lock_init(lock, spec, site);
}

/* As in the kernel, a soft interrupt is not asked what it holds. */
static void
refuse_under_spin(const char *op, const char *reason, m9e_site site)
{
	struct m9e_report r;
	struct m9e_held held;

	if (m9e_context.spin_locks == 0 || in_any_interrupt())
		return;
	r = (struct m9e_report){
		.kind = M9_BAD_CONTEXT, .site = site, .verb = "called"
	};
	m9e_sentence(&r,
	    "%s was called under a spin mutex, but takes an adaptive one%s", op,
	    reason);
	for (unsigned i = 0; m9e_lock_held(i, &held); i++)
		if ((held.flags & M9E_LOCK_SPIN) != 0) {
			m9e_note(&r, "locked", held.site);
			break;
		}
	lock_error(&r, SORT_MUTEX, "lockdebug_barrier: spin lock held");
	m9e_raise(&r);
}

void
lockdebug_hidden_mutex(const char *op, m9e_site site)
{
	refuse_under_spin(op, ": it was given an IPL below IPL_VM", site);
}

void
lockdebug_takes_mutex(const char *op, m9e_site site)
{
	struct m9e_report r;

	if (!in_hard_interrupt()) {
		refuse_under_spin(op, "", site);
		return;
	}
	r = (struct m9e_report){
		.kind = M9_BAD_CONTEXT, .site = site, .verb = "called"
	};
	m9e_sentence(&r,
	    "%s was called in an interrupt handler, but takes an adaptive "
	    "mutex",
	    op);
	lock_error(&r, SORT_MUTEX,
	    "lockdebug_wantlock: acquiring sleep lock from interrupt context");
	m9e_raise(&r);
}

static const char *
why_not_owned(const struct m9e_trouble *t)
{
	if (t->count == 0)
		return "lockdebug_unlocked: not locked";
	if ((t->lock.flags & M9E_LOCK_SPIN) != 0)
		return "lockdebug_unlocked: not held by current CPU";
	if (!m9e_lock_status(t->lock.lock).exclusive)
		return "lockdebug_unlocked: no shared locks held by LWP";
	return "lockdebug_unlocked: not held by current LWP";
}

static void
diagnose_sleep(const struct m9e_trouble *t, struct m9e_report *r)
{
	if (!in_any_interrupt()) {
		if (t->held.lock != NULL)
			lock_error(r, t->held.sort,
			    "lockdebug_barrier: spin lock held");
	} else if (t->type != NULL ||
	    __builtin_strcmp(t->op, "ASSERT_SLEEPABLE") == 0)
		m9e_panics(r, "assert_sleepable: %s caller=%p",
		    in_hard_interrupt() ? "interrupt" : "softint", r->site);
	else if (in_hard_interrupt())
		m9e_panics(r, ASSERTION("!cpu_intr_p()"));
	else
		m9e_panics(r, "%s", ASSERTION("(l->l_pflag & LP_INTR) == 0"));
}

void
diagnose_lock(const struct m9e_trouble *t, struct m9e_report *r)
{
	switch (t->cause) {
	case M9E_SLEEP_FORBIDDEN:
		diagnose_sleep(t, r);
		break;
	case M9E_BLOCK_FORBIDDEN:
		if (in_hard_interrupt())
			lock_error(r, t->lock.sort,
			    "lockdebug_wantlock: acquiring sleep lock from "
			    "interrupt context");
		else if (t->held.lock != NULL && !in_any_interrupt())
			lock_error(r, t->held.sort,
			    "lockdebug_barrier: spin lock held");
		break;
	case M9E_LOCK_UNKNOWN:
		m9e_panics(r,
		    "lockdebug_lookup: uninitialized lock (lock=%p, "
		    "from=%08lx)",
		    t->lock.lock, (unsigned long)(uintptr_t)t->lock.site);
		break;
	case M9E_LOCK_RECURSED:
		lock_error(r, t->lock.sort,
		    "lockdebug_wantlock: locking against myself");
		break;
	case M9E_LOCK_NOT_OWNED:
		lock_error(r, t->lock.sort, why_not_owned(t));
		break;
	case M9E_LOCK_DESTROYED_HELD:
		lock_error(
		    r, t->lock.sort, "lockdebug_free: is locked or in use");
		break;
	case M9E_LOCK_FREED_HELD:
	case M9E_LOCK_FREED_ACTIVE:
		lock_error(r, t->lock.sort, "allocation contains active lock");
		break;
	case M9E_LOCK_LEFT_HELD:
		lock_error(r, t->lock.sort,
		    (t->lock.flags & M9E_LOCK_SPIN) != 0 ?
			"lockdebug_barrier: spin lock held" :
			"lockdebug_barrier: sleep lock held");
		break;
	default:
		break;
	}
}
