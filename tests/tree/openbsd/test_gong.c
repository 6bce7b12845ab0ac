/* The generated headers and the overlays, on the small tree in sys/. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/malloc.h>
#include <sys/proc.h>
#include <sys/smr.h>

#include <dev/gongvar.h>

#include <malloc9/cmocka.h>

static void
openbsd_tree_driver_runs_with_its_device_counts(void **state)
{
	struct gong *g = gong_create();

	if (g == NULL)
		return;
	gong_strike(g);
	m9_clock_advance(M9_SEC);
	assert_int_equal(g->volume, 2);
	assert_non_null(g->ringer);
	assert_ptr_not_equal(g->ringer, curproc);
	gong_destroy(g);
}

static void
openbsd_tree_types_go_by_name_and_symbol(void **state)
{
	void *p = malloc(8, M_GONG, M_WAITOK);

	assert_int_equal(m9_type_stats("bronze")->in_use, 1);
	assert_int_equal(m9_type_stats("M_GONG")->in_use, 1);
	assert_null(m9_type_stats("M_WAITOK"));
	free(p, M_GONG, 8);
	m9_assert_panics_with("bogus type 5", malloc(8, M_LAST, M_WAITOK));
}

static void
openbsd_tree_mutex_macros_ask_the_simulator(void **state)
{
	static struct mutex mtx = MUTEX_INITIALIZER(IPL_TTY);

	mtx_enter(&mtx);
	assert_true(mtx_owned(&mtx));
	assert_int_equal(mtx_owner(&mtx), (u_long)curcpu());
	mtx_leave(&mtx);
	assert_int_equal(mtx_owner(&mtx), 0);
	m9_assert_finding(M9_LOCK_MISUSE, MUTEX_ASSERT_LOCKED(&mtx));
}

static void
count(void *counter)
{
	++*(int *)counter;
}

static void
openbsd_tree_pending_macros_ask_the_simulator(void **state)
{
	int runs = 0;
	struct timeout to = TIMEOUT_INITIALIZER(count, &runs);
	struct task task = TASK_INITIALIZER(count, &runs);

	timeout_add(&to, 1);
	task_add(systq, &task);
	assert_true(timeout_pending(&to) && task_pending(&task));
	m9_clock_advance(M9_SEC);
	assert_false(timeout_pending(&to) || task_pending(&task));
	assert_int_equal(runs, 2);
}

static void
openbsd_tree_test_is_root_and_meets_both_kernel_lock_assertions(void **state)
{
	assert_int_equal(curproc->p_ucred->cr_uid, 0);
	assert_null(M9_EXPECT_PANIC(KERNEL_ASSERT_LOCKED()));
	assert_null(M9_EXPECT_PANIC(KERNEL_ASSERT_UNLOCKED()));
}

static void
openbsd_tree_delay_and_kassert_reach_the_simulator(void **state)
{
	DELAY(5);
	m9_assert_panics_with("diagnostic assertion \"m9_clock_now() == 0\"",
	    KASSERT(m9_clock_now() == 0));
}

static void
openbsd_tree_smr_macros_ask_the_simulator(void **state)
{
	smr_read_enter();
	assert_null(M9_EXPECT_PANIC(SMR_ASSERT_CRITICAL()));
	smr_read_leave();
	m9_assert_finding(M9_BAD_CONTEXT, SMR_ASSERT_CRITICAL());
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(openbsd_tree_driver_runs_with_its_device_counts),
		m9_unit_test(openbsd_tree_types_go_by_name_and_symbol),
		m9_unit_test(openbsd_tree_mutex_macros_ask_the_simulator),
		m9_unit_test(openbsd_tree_pending_macros_ask_the_simulator),
		m9_unit_test(
		    openbsd_tree_test_is_root_and_meets_both_kernel_lock_assertions),
		m9_unit_test(
		    openbsd_tree_delay_and_kassert_reach_the_simulator),
		m9_unit_test(openbsd_tree_smr_macros_ask_the_simulator),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
