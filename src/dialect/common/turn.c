/* Letting others go first. */
#include "dialect/common/layer.h"

#include <kernel/common/m9/point.h>

#include "engine/work.h"

static void
do_nothing(void *unused)
{
	(void)unused;
}

void
await_queue(const void *queue, m9e_site site)
{
	const struct m9e_work_spec spec = { .sort = "barrier",
		.run = do_nothing,
		.level = M9E_PROCESS,
		.queue = queue };
	char marker = 0;

	m9e_work_schedule(&marker, &spec, 0, site);
	m9e_work_wait(&marker, true, site);
}

/*
 * The engine starts work only when all its threads are blocked.  A sweep of
 * races has no need of this, since it models the kernel lock itself.
 */
void
await_turn(m9e_site site)
{
	if (!m9e_racing())
		await_queue(NULL, site);
}

/* Time passes, so that a sweep takes a loop that yields for a patient one. */
void
yield_cpu(m9e_site site)
{
	m9e_delay(M9_USEC);
	await_turn(site);
	m9e_yielded(site);
}

void *
m9k_atomic_point(const volatile void *object)
{
	m9e_switch_point(M9E_AT_LOCK, object, M9E_CALLER);
	return (void *)(uintptr_t)object;
}
