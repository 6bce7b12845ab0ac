/*
 * smr_call(9).  A read section is a shared hold on a lock that no writer ever
 * takes, so the engine refuses a sleep inside one and finds one left open.
 */
#include "dialect/openbsd/openbsd.h"

#include <sys/smr.h>

#include "engine/work.h"

const char sort_smr[] = "SMR read section";

static const char readers, callbacks; /* only their addresses count */

void
KERNEL(smr_read_enter)(void)
{
	static const struct m9e_lock_spec spec = { .sort = sort_smr,
		.flags =
		    M9E_LOCK_NOSLEEP | M9E_LOCK_REREAD | M9E_LOCK_NOWITNESS };

	/* A try, since any context may read. */
	m9e_lock_adopt(&readers, &spec, M9E_CALLER);
	m9e_lock_acquire(&readers, M9E_SHARED | M9E_TRY, M9E_CALLER);
}

static bool
is_reading(void)
{
	return m9e_lock_status(&readers).mine != 0;
}

void
KERNEL(smr_read_leave)(void)
{
	if (!is_reading()) {
		assertion_fails(M9_LOCK_MISUSE, M9E_CALLER,
		    "an SMR read section was left but never entered",
		    "spc->spc_smrdepth > 0");
		return;
	}
	m9e_lock_release(&readers, M9E_SHARED, M9E_CALLER);
	m9e_wakeup(&readers, M9E_ALL);
}

void
m9k_smr_assert(int reading)
{
	if (is_reading() != reading)
		assertion_fails(M9_BAD_CONTEXT, M9E_CALLER,
		    reading ?
			"this must be in an SMR read section, and is not" :
			"this must not be in an SMR read section, and is",
		    reading ? SMR_DEPTH " > 0" : SMR_DEPTH " == 0");
}

static void
await_readers(m9e_site site)
{
	bool waiting;

	do {
		m9e_sleep_prepare(&readers, "smrgrace");
		waiting = m9e_lock_status(&readers).holders != 0;
		m9e_sleep_finish(waiting ? M9E_FOREVER : 0, site);
	} while (waiting);
}

/* The callback usually frees its entry, so nothing looks at it afterwards. */
static void
run(void *entry)
{
	const struct smr_entry *smr = entry;

	await_readers(NULL);
	witness_queue_enter(&callbacks, "smr", NULL);
	kernel_lock_call(false, smr->smr_func, smr->smr_arg);
	witness_queue_leave(&callbacks, NULL);
}

/* The engine looks first, so that a freed entry is reported as that. */
void
KERNEL(smr_call_impl)(
    struct smr_entry *smr, void (*fn)(void *), void *arg, int expedite)
{
	static const struct m9e_work_spec spec = { .sort = "SMR entry",
		.run = run,
		.level = M9E_PROCESS,
		.queue = &callbacks };

	(void)expedite;
	m9e_enter();
	m9e_work_schedule(smr, &spec, 0, M9E_CALLER);
	if (m9e_work_status(smr).pending) {
		if (smr->smr_func != NULL)
			assertion_fails(M9_LOCK_MISUSE, M9E_CALLER,
			    "an SMR entry needs smr_init before each smr_call",
			    "smr->smr_func == NULL");
		smr->smr_func = fn;
		smr->smr_arg = arg;
	}
	m9e_leave();
}

void
KERNEL(smr_barrier_impl)(int expedite)
{
	(void)expedite;
	m9e_may_sleep("smr_barrier", NULL, M9E_CALLER);
	if (m9e_context.level != M9E_PROCESS || is_reading())
		return;
	witness_queue_enter(&callbacks, "smr", M9E_CALLER);
	witness_queue_leave(&callbacks, M9E_CALLER);
	await_readers(M9E_CALLER);
	await_queue(&callbacks, M9E_CALLER);
}
