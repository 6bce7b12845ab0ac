/* What a device node's driver needs beside the machine: knotes and suser. */
#include "checks.h"

#include <sys/event.h>

static struct mutex mtx = MUTEX_INITIALIZER(IPL_TTY);
static struct klist list;
static int ready;

static void
filter_detach(struct knote *kn)
{
	klist_remove(&list, kn);
}

static int
filter_event(struct knote *kn, long hint)
{
	MUTEX_ASSERT_LOCKED(&mtx);
	kn->kn_data = ready;
	return ready != 0;
}

static void
watch(struct knote *kn)
{
	static const struct filterops ops = { .f_detach = filter_detach,
		.f_event = filter_event };

	*kn = (struct knote){ .kn_fop = &ops, .kn_flags = EV_CLEAR };
	ready = 0;
	klist_init_mutex(&list, &mtx);
	klist_insert(&list, kn);
}

static void
openbsd_knote_runs_the_filters_under_the_lists_lock(void **state)
{
	struct kevent event = { .data = 7 };
	struct knote kn;

	watch(&kn);
	knote(&list, 0);
	assert_int_equal(kn.kn_status, 0);
	ready = 3;
	mtx_enter(&mtx);
	knote_locked(&list, 0);
	assert_int_equal(kn.kn_status, KN_ACTIVE);
	assert_int_equal(knote_modify(&event, &kn), 1);
	assert_int_equal(kn.kn_sdata, 7);
	assert_int_equal(knote_process(&kn, &event), 1);
	assert_int_equal(event.data, 3);
	assert_int_equal(kn.kn_data, 0);
	klist_remove_locked(&list, &kn);
	mtx_leave(&mtx);
	m9_assert_finding(M9_LOCK_MISUSE, knote_locked(&list, 0));
}

static void
openbsd_klist_is_invalidated_before_it_is_freed(void **state)
{
	struct knote kn;

	watch(&kn);
	assert_kernel_panics(
	    M9_USE_AFTER_FREE, "SLIST_EMPTY", klist_free(&list));
	klist_invalidate(&list);
	assert_true(kn.kn_flags & EV_EOF);
	klist_free(&list);
}

static void
openbsd_suser_needs_a_thread(void **state)
{
	assert_int_equal(suser(curproc), 0);
	m9_assert_finding(M9_FAULT, suser(NULL));
}

static void
openbsd_invalidated_knote_no_longer_calls_its_driver(void **state)
{
	struct knote kn;

	watch(&kn);
	mtx_enter(&mtx);
	m9_assert_finding(M9_BAD_CONTEXT, klist_invalidate(&list));
	mtx_leave(&mtx);
	klist_invalidate(&list);
	assert_ptr_not_equal(kn.kn_fop->f_event, filter_event);
	assert_int_equal(kn.kn_fop->f_event(&kn, 0), 1);
}

static void
notify(void *unused)
{
	knote(&list, 0);
}

static void
notify_without_kernel_lock(void)
{
	static struct task task;

	task_set(&task, notify, NULL);
	task_add(systqmp, &task);
	m9_settle();
}

static void
openbsd_filter_needs_the_kernel_lock_unless_it_is_mpsafe(void **state)
{
	static const struct filterops mpsafe = { .f_flags = FILTEROP_MPSAFE,
		.f_event = filter_event };
	struct knote kn;

	watch(&kn);
	assert_kernel_panics(M9_LOCK_MISUSE, "_kernel_lock_held()",
	    notify_without_kernel_lock());
	m9_reset();
	watch(&kn);
	kn.kn_fop = &mpsafe;
	notify_without_kernel_lock();
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(
		    openbsd_knote_runs_the_filters_under_the_lists_lock),
		m9_unit_test(openbsd_klist_is_invalidated_before_it_is_freed),
		m9_unit_test(openbsd_suser_needs_a_thread),
		m9_unit_test(
		    openbsd_invalidated_knote_no_longer_calls_its_driver),
		m9_unit_test(
		    openbsd_filter_needs_the_kernel_lock_unless_it_is_mpsafe),
	};

	return RUN_TESTS(tests);
}
