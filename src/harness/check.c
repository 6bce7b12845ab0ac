#include "harness/check.h"
#include "heap/heap.h"
#include "host/giant.h"
#include "thread/clock.h"
#include "thread/context.h"

static void
settle(void)
{
	thread_enter();
	clock_settle(NULL);
	giant_leave();
}

void
check_all(bool completed, const char *when)
{
	/* A queued task may be all that stands between a block and its free. */
	if (completed && !clock_is_settled())
		(void)M9_TRY_(M9_TRY_STOP, M9_ANY_KIND, settle());
	giant_enter();
	if (completed)
		context_check_balance(when, NULL);
	heap_audit(completed, when);
	giant_leave();
}

size_t
m9_check(void)
{
	size_t open;

	check_all(true, "the test ended");
	giant_enter();
	open = findings_open();
	giant_leave();
	return open;
}
