#include "harness/check.h"
#include "heap/left.h"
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

static void
check_work(const char *when)
{
	giant_enter();
	left_check_work(when);
	giant_leave();
}

size_t
check_all(bool completed, const char *when)
{
	size_t open;

	if (completed)
		check_work(when);
	/* A queued task may be all that stands between a block and its free. */
	if (completed && !clock_is_settled()) {
		(void)M9_TRY_(M9_TRY_STOP, M9_ANY_KIND, settle());
		check_work(when);
	}
	giant_enter();
	if (completed)
		context_check_balance(when, NULL);
	heap_audit(completed, when);
	open = findings_open();
	giant_leave();
	return open;
}

size_t
m9_check(void)
{
	return check_all(true, "the test ended");
}
