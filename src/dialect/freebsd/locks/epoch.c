/*
 * epoch(9).  A section holds its epoch as a shared lock that forbids sleep.
 * Waiting takes that lock exclusively, but only between m9e_enter() and
 * m9e_leave(), so that no section is ever kept from beginning.
 */
#include "dialect/freebsd/freebsd.h"

#include "engine/work.h"

/* 12 has epochs with other signatures, and there these stay trapped. */
#if !defined(M9_KERNEL_TREE) || __FreeBSD_version >= 1300000
#include <sys/epoch.h>

#define EPOCH_LOCKED 0x2

#ifdef EPOCH_TRACE
#define TRACKER struct epoch_tracker *tracker __unused, FILE_AND_LINE
#else
#define TRACKER struct epoch_tracker *tracker __unused
#endif

struct epoch {
	int flags;
};

/* The two words of a struct epoch_context. */
struct deferred_call {
	void (*function)(struct epoch_context *);
	struct epoch *epoch;
};

static struct epoch global, global_preempt, network;

struct epoch *KERNEL(global_epoch) = &global;
struct epoch *KERNEL(global_epoch_preempt) = &global_preempt;
struct epoch *KERNEL(net_epoch_preempt) = &network;

static struct malloc_type epoch_type = { .ks_mark = TYPE_MARK,
	.ks_shortdesc = "epoch" };

static void
prepare(struct epoch *e, const char *name, int flags, m9e_site site)
{
	const struct m9e_lock_spec spec = { .name = name,
		.sort = EPOCH,
		.flags =
		    M9E_LOCK_NOSLEEP | M9E_LOCK_REREAD | M9E_LOCK_NOWITNESS };

	e->flags = flags;
	m9e_lock_init(e, &spec, site);
}

void
epochs_boot(void)
{
	prepare(&global, "Global", 0, NULL);
	prepare(&global_preempt, "Global preemptible", 0, NULL);
	prepare(&network, "Net preemptible", 0, NULL);
}

void
network_epoch_enter(void)
{
	m9e_lock_acquire(&network, M9E_SHARED | M9E_TRY, NULL);
}

void
network_epoch_exit(void)
{
	m9e_lock_release(&network, M9E_SHARED, NULL);
}

struct epoch *
KERNEL(epoch_alloc)(const char *name, int flags)
{
	struct epoch *e =
	    malloc_for(sizeof(*e), &epoch_type, M_WAITOK, M9E_CALLER);

	m9e_label(e, "epoch", "freed");
	prepare(e, name, flags, M9E_CALLER);
	return e;
}

void
KERNEL(_epoch_enter_preempt)(struct epoch *e, TRACKER)
{
	m9e_lock_acquire(e, M9E_SHARED | M9E_TRY, M9E_CALLER);
}

void
KERNEL(_epoch_exit_preempt)(struct epoch *e, TRACKER)
{
	m9e_lock_release(e, M9E_SHARED, M9E_CALLER);
}

void
KERNEL(epoch_enter)(struct epoch *e)
{
	m9e_critical_enter(M9E_CALLER);
	m9e_lock_acquire(e, M9E_SHARED | M9E_TRY, M9E_CALLER);
}

void
KERNEL(epoch_exit)(struct epoch *e)
{
	m9e_lock_release(e, M9E_SHARED, M9E_CALLER);
	m9e_critical_exit(M9E_CALLER);
}

int
KERNEL(in_epoch)(struct epoch *e)
{
	return m9e_lock_status(e).mine != 0;
}

static void
outlast_sections(struct epoch *e, m9e_site site)
{
	const unsigned giant = Giant_drop(site);

	m9e_enter();
	m9e_lock_acquire(e, M9E_EXCLUSIVE, site);
	m9e_lock_release(e, M9E_EXCLUSIVE, site);
	m9e_leave();
	Giant_pickup(giant, site);
}

/* Return whether op may go on to wait for the epoch. */
static bool
check_outside(struct epoch *e, const char *op, m9e_site site)
{
	if (!KERNEL(in_epoch)(e))
		return true;
	m9e_rule_panics(M9_DEADLOCK, site,
	    "a thread waited for an epoch from inside one of its sections",
	    "%s() called in the middle of an epoch section of the same epoch",
	    op);
	return false;
}

void
KERNEL(epoch_wait_preempt)(struct epoch *e)
{
	if (!check_outside(e, "epoch_wait_preempt", M9E_CALLER))
		return;
	if ((e->flags & EPOCH_LOCKED) == 0)
		m9e_may_sleep("epoch_wait_preempt", NULL, M9E_CALLER);
	outlast_sections(e, M9E_CALLER);
}

void
KERNEL(epoch_wait)(struct epoch *e)
{
	if (check_outside(e, "epoch_wait", M9E_CALLER))
		outlast_sections(e, M9E_CALLER);
}

static void
run_call(void *object)
{
	struct deferred_call *call = object;

	outlast_sections(call->epoch, NULL);
	m9e_handler_is(M9E_HANDLER(call->function));
	call->function(object);
}

void
KERNEL(epoch_call)(struct epoch *e, void (*function)(struct epoch_context *),
    struct epoch_context *context)
{
	struct deferred_call *call = (struct deferred_call *)context;
	const struct m9e_work_spec spec = { .sort = "epoch callback",
		.run = run_call,
		.level = M9E_PROCESS,
		.queue = e };

	m9e_work_init(call, M9E_CALLER);
	*call = (struct deferred_call){ .function = function, .epoch = e };
	m9e_work_schedule(call, &spec, 0, M9E_CALLER);
}

static void
drain(struct epoch *e, const char *op, m9e_site site)
{
	unsigned giant;

	if (!check_outside(e, op, site))
		return;
	m9e_may_sleep(op, NULL, site);
	giant = Giant_drop(site);
	m9e_work_flush_queue(e, site);
	Giant_pickup(giant, site);
}

void
KERNEL(epoch_drain_callbacks)(struct epoch *e)
{
	drain(e, "epoch_drain_callbacks", M9E_CALLER);
}

void
KERNEL(epoch_free)(struct epoch *e)
{
	if (e == NULL)
		return;
	drain(e, "epoch_free", M9E_CALLER);
	m9e_lock_destroy(e, M9E_CALLER);
	free_for(e, &epoch_type, M9E_CALLER);
}
#else
void
epochs_boot(void)
{
}

void
network_epoch_enter(void)
{
}

void
network_epoch_exit(void)
{
}
#endif
