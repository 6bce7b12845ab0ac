/* Who serves a taskqueue; timeout tasks, group tasks, epochs and knlists. */
#include "release.h"

#include <sys/epoch.h>
#include <sys/gtaskqueue.h>
#include <sys/selinfo.h>
#include <sys/taskqueue.h>

static struct taskqueue *queue;
static struct task task;
static struct timeout_task later;
static int runs, hooks;
static bool repeats;

static void
count(void *unused, int pending)
{
	runs++;
	if (repeats)
		taskqueue_enqueue(queue, &task);
}

static void
hook(void *unused)
{
	hooks++;
}

static void
make_queue(taskqueue_enqueue_fn fn, int threads)
{
	runs = hooks = 0;
	repeats = false;
	queue = taskqueue_create("queue", M_WAITOK, fn, &queue);
	if (threads != 0)
		taskqueue_start_threads(&queue, threads, PWAIT, "queue");
	TASK_INIT(&task, 0, count, NULL);
	TIMEOUT_TASK_INIT(queue, &later, 0, count, NULL);
}

static int
runs_so_far(void)
{
	m9_settle();
	return runs;
}

static void
freebsd_queue_without_threads_waits_to_be_run(void **state)
{
	make_queue(hook, 0);
	taskqueue_enqueue(queue, &task);
	taskqueue_enqueue(queue, &task);
	assert_int_equal(runs_so_far(), 0);
	assert_int_equal(hooks, 1);
	assert_true(taskqueue_poll_is_busy(queue, &task));
	taskqueue_run(queue);
	assert_int_equal(runs, 1);
	taskqueue_free(queue);
}

static void
freebsd_draining_a_queue_without_threads_hangs(void **state)
{
	make_queue(taskqueue_thread_enqueue, 0);
	taskqueue_enqueue(queue, &task);
	m9_assert_finding(M9_DEADLOCK, taskqueue_drain(queue, &task));
	m9_reset();
	make_queue(taskqueue_thread_enqueue, 0);
	taskqueue_enqueue(queue, &task);
	taskqueue_start_threads(&queue, 1, PWAIT, "queue");
	taskqueue_drain(queue, &task);
	assert_int_equal(runs, 1);
	taskqueue_free(queue);
}

static void
freebsd_blocked_queue_holds_its_tasks(void **state)
{
	make_queue(taskqueue_thread_enqueue, 1);
	taskqueue_block(queue);
	taskqueue_enqueue(queue, &task);
	assert_int_equal(runs_so_far(), 0);
	taskqueue_unblock(queue);
	assert_int_equal(runs_so_far(), 1);
	taskqueue_free(queue);
}

static void
freebsd_drain_all_leaves_later_tasks(void **state)
{
	make_queue(taskqueue_thread_enqueue, 1);
	repeats = true;
	taskqueue_enqueue(queue, &task);
	taskqueue_drain_all(queue);
	assert_true(runs >= 1);
	repeats = false;
	taskqueue_free(queue);
}

static void
freebsd_timeout_and_queued_run_are_separate(void **state)
{
	u_int cancelled;

	make_queue(taskqueue_thread_enqueue, 1);
	assert_int_equal(taskqueue_enqueue_timeout(queue, &later, hz), 0);
	assert_int_equal(taskqueue_enqueue_timeout(queue, &later, 0), 0);
	assert_int_equal(taskqueue_enqueue_timeout(queue, &later, hz), 2);
	assert_int_equal(runs_so_far(), 1);
	m9_clock_advance(M9_SEC);
	assert_int_equal(runs, 2);
	taskqueue_enqueue_timeout(queue, &later, 0);
	taskqueue_enqueue_timeout(queue, &later, hz);
	taskqueue_cancel_timeout(queue, &later, &cancelled);
	assert_int_equal(cancelled, 2);
	taskqueue_free(queue);
}

static void
freebsd_only_cancel_disarms_a_timeout(void **state)
{
	make_queue(taskqueue_thread_enqueue, 1);
	taskqueue_enqueue_timeout(queue, &later, hz);
	taskqueue_drain_timeout(queue, &later);
	taskqueue_cancel_timeout(queue, &later, NULL);
	taskqueue_free(queue);
	make_queue(taskqueue_thread_enqueue, 1);
	taskqueue_enqueue_timeout(queue, &later, hz);
	taskqueue_drain_timeout(queue, &later);
	m9_assert_finding(M9_USE_AFTER_FREE, taskqueue_free(queue));
	m9_reset();
}

static void
freebsd_timeout_task_stays_on_a_sleeping_queue(void **state)
{
	TIMEOUT_TASK_INIT(taskqueue_fast, &later, 0, count, NULL);
	assert_kernel_panics(M9_BAD_FLAGS, "Migrated queue",
	    taskqueue_enqueue_timeout(taskqueue_thread, &later, 1));
	assert_kernel_panics(M9_BAD_FLAGS, "spin-queue",
	    taskqueue_enqueue_timeout(taskqueue_fast, &later, 1));
}

static void
count_once(void *unused)
{
	runs++;
}

static void
freebsd_group_task_runs_until_it_is_detached(void **state)
{
	struct grouptask t;

	runs = 0;
	GROUPTASK_INIT(&t, 0, count_once, NULL);
	taskqgroup_attach(qgroup_softirq, &t, NULL, NULL, NULL, "t");
	GROUPTASK_ENQUEUE(&t);
	GROUPTASK_ENQUEUE(&t);
	grouptask_block(&t);
	assert_int_equal(runs, 1);
	assert_int_equal(GROUPTASK_ENQUEUE(&t), EAGAIN);
	taskqgroup_detach(qgroup_softirq, &t);
	assert_kernel_panics(M9_PANIC, "queue == NULL", GROUPTASK_ENQUEUE(&t));
}

static void
count_call(struct epoch_context *unused)
{
	runs++;
}

static void
freebsd_epoch_section_may_not_sleep(void **state)
{
	struct epoch_tracker tracker;
	struct epoch_context context;

	runs = 0;
	NET_EPOCH_ENTER(tracker);
	NET_EPOCH_CALL(count_call, &context);
	m9_assert_finding(
	    M9_BAD_CONTEXT, free(malloc(1, M_TEMP, M_WAITOK), M_TEMP));
	NET_EPOCH_EXIT(tracker);
	NET_EPOCH_DRAIN_CALLBACKS();
	assert_int_equal(runs, 1);
}

static int
is_hinted(struct knote *note, long hint)
{
	mtx_assert((struct mtx *)note->kn_hook, MA_OWNED);
	return hint != 0;
}

static void
freebsd_knlist_calls_filters_under_its_lock(void **state)
{
	static const struct filterops ops = { .f_event = is_hinted };
	static struct mtx lock;
	struct knote note = { .kn_fop = &ops, .kn_hook = &lock };
	struct selinfo info;

	mtx_init(&lock, "lock", NULL, MTX_DEF);
	knlist_init_mtx(&info.si_note, &lock);
	selrecord(curthread, &info);
	assert_true(SEL_WAITING(&info));
	selwakeup(&info);
	assert_false(SEL_WAITING(&info));
	knlist_add(&info.si_note, &note, 0);
	KNOTE_UNLOCKED(&info.si_note, 1);
	assert_int_equal(note.kn_status, KN_ACTIVE);
	m9_assert_finding(M9_LOCK_MISUSE, KNOTE_LOCKED(&info.si_note, 1));
	knlist_remove(&info.si_note, &note, 0);
	knlist_destroy(&info.si_note);
	knlist_init_mtx(&info.si_note, &lock);
	knlist_add(&info.si_note, &note, 0);
	assert_kernel_says(BY_RELEASE(M9_LEAK, M9_PANIC), BY_RELEASE(0, 1),
	    "knotes on it", knlist_destroy(&info.si_note));
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(freebsd_queue_without_threads_waits_to_be_run),
		m9_unit_test(freebsd_draining_a_queue_without_threads_hangs),
		m9_unit_test(freebsd_blocked_queue_holds_its_tasks),
		m9_unit_test(freebsd_drain_all_leaves_later_tasks),
		m9_unit_test(freebsd_timeout_and_queued_run_are_separate),
		m9_unit_test(freebsd_only_cancel_disarms_a_timeout),
		m9_unit_test(freebsd_timeout_task_stays_on_a_sleeping_queue),
		m9_unit_test(freebsd_group_task_runs_until_it_is_detached),
		m9_unit_test(freebsd_epoch_section_may_not_sleep),
		m9_unit_test(freebsd_knlist_calls_filters_under_its_lock),
	};

	return RUN_TESTS(tests);
}
