/* What FreeBSD's trees are given, on the small one beside this file. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/epoch.h>
#include <sys/eventhandler.h>
#include <sys/jail.h>
#include <sys/kernel.h>
#include <sys/malloc.h>
#include <sys/mutex.h>
#include <sys/priv.h>
#include <sys/proc.h>

#include <dev/chime/chimevar.h>

#include <malloc9/cmocka.h>

MALLOC_DECLARE(M_BELFRY);

extern uma_zone_t pcpu_zone_8;
void *uma_zalloc_pcpu_arg(uma_zone_t, void *, int);
void uma_zfree_pcpu_arg(uma_zone_t, void *, void *);

#define in_use(type) (m9_type_stats(type)->in_use)

static void
freebsd_tree_driver_runs_with_its_generated_headers(void **state)
{
	struct chime *c = chime_create();

	if (c == NULL)
		return;
	assert_int_equal(in_use("chimes"), 1);
	chime_ring_in(c, hz);
	m9_clock_advance(M9_SEC);
	assert_int_equal(counter_u64_fetch(c->c_volume), 3);
	chime_destroy(c);
}

static void
freebsd_tree_missing_symbol_stops_only_its_sysinit(void **state)
{
	assert_int_equal(chime_boot_steps, 101);
	assert_false(mtx_owned(&Giant));
}

static void
freebsd_tree_types_go_by_name_and_symbol(void **state)
{
	void *p = malloc(8, M_CHIME, M_WAITOK);

	assert_int_equal(in_use("brass"), 1);
	assert_int_equal(in_use("M_CHIME"), 1);
	free(p, M_CHIME);
}

static void
freebsd_tree_type_needs_only_its_declaration(void **state)
{
	void *p = malloc(8, M_BELFRY, M_WAITOK);

	assert_int_equal(in_use("M_BELFRY"), 1);
	free(p, M_BELFRY);
	p = malloc(8, M_BELFRY, M_WAITOK);
	m9_assert_finding_with(M9_WRONG_TYPE, "M_BELFRY", free(p, M_CHIME));
}

static void
freebsd_tree_memory_comes_per_cpu_and_aligned(void **state)
{
	uint64_t *cell = uma_zalloc_pcpu(pcpu_zone_8, M_WAITOK | M_ZERO);
	void *p = malloc_domainset_aligned(24, 256, M_TEMP, NULL, M_WAITOK);

	zpcpu_add(cell, 5);
	assert_int_equal(*zpcpu_get(cell), 5);
	uma_zfree_pcpu(pcpu_zone_8, cell);
	assert_int_equal((uintptr_t)p % 256, 0);
	free(p, M_TEMP);
	m9_assert_panics_with("wrong align",
	    malloc_domainset_aligned(8, 3, M_TEMP, NULL, M_WAITOK));
}

static void
note_thread(void *td)
{
	*(struct thread **)td = curthread;
}

static void
freebsd_tree_each_thread_has_its_own_curthread(void **state)
{
	struct thread *other = NULL;

	m9_thread_join(m9_thread_start(note_thread, &other));
	assert_non_null(other);
	assert_ptr_not_equal(other, curthread);
}

static void
freebsd_tree_test_is_root_and_not_jailed(void **state)
{
	struct thread nobody = { .td_ucred = &(struct ucred){ .cr_uid = 7 } };

	assert_ptr_equal(curthread->td_ucred->cr_prison, &prison0);
	assert_int_equal(priv_check(curthread, 1), 0);
	assert_int_equal(priv_check(&nobody, 1), EPERM);
}

static void
freebsd_tree_priority_needs_the_thread_lock(void **state)
{
	thread_lock(curthread);
	sched_prio(curthread, 8);
	thread_unlock(curthread);
	assert_int_equal(curthread->td_priority, 8);
	m9_assert_finding(M9_LOCK_MISUSE, sched_prio(curthread, 4));
}

static void
freebsd_tree_binary_clock_is_the_virtual_one(void **state)
{
	struct bintime bt;

	m9_clock_advance(2600 * M9_MSEC);
	binuptime(&bt);
	assert_int_equal(bt.sec, 3);
	assert_int_equal(bt.frac >> 60, 16 * 6 / 10);
}

static void
freebsd_tree_epoch_section_may_not_sleep_or_wait(void **state)
{
	struct epoch *const e = net_epoch_preempt;

	_epoch_enter_preempt(e, NULL);
	assert_true(in_epoch(e));
	free(malloc(8, M_TEMP, M_NOWAIT), M_TEMP);
	_epoch_exit_preempt(e, NULL);
	assert_false(in_epoch(e));
	epoch_wait_preempt(e);

	_epoch_enter_preempt(e, NULL);
	m9_assert_finding_with(M9_BAD_CONTEXT, "Net preemptible",
	    free(malloc(8, M_TEMP, M_WAITOK), M_TEMP));
	m9_assert_finding_with(
	    M9_DEADLOCK, "in the middle of an epoch", epoch_wait_preempt(e));
}

static void
on_event(void *count, int flags)
{
	*(int *)count += flags;
}

static void
freebsd_tree_event_reaches_its_handler(void **state)
{
	int count = 0;
	eventhandler_tag tag =
	    EVENTHANDLER_REGISTER(vm_lowmem, on_event, &count, 0);

	EVENTHANDLER_INVOKE(vm_lowmem, 2);
	EVENTHANDLER_DEREGISTER(vm_lowmem, tag);
	EVENTHANDLER_INVOKE(vm_lowmem, 2);
	assert_int_equal(count, 2);
}

static void
free_context(struct epoch_context *context)
{
	free(context, M_CHIME);
}

static void
freebsd_tree_epoch_callback_outlasts_its_readers(void **state)
{
	struct epoch *e = epoch_alloc("belfry", 0);
	struct epoch_context *c = malloc(sizeof(*c), M_CHIME, M_WAITOK);

	_epoch_enter_preempt(e, NULL);
	epoch_call(e, free_context, c);
	m9_settle();
	assert_int_equal(in_use("M_CHIME"), 1);
	_epoch_exit_preempt(e, NULL);
	epoch_drain_callbacks(e);
	assert_int_equal(in_use("M_CHIME"), 0);

	c = malloc(sizeof(*c), M_CHIME, M_WAITOK);
	epoch_call(e, free_context, c);
	m9_assert_finding(M9_USE_AFTER_FREE, free(c, M_CHIME));
	epoch_free(e);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(
		    freebsd_tree_driver_runs_with_its_generated_headers),
		m9_unit_test(
		    freebsd_tree_missing_symbol_stops_only_its_sysinit),
		m9_unit_test(freebsd_tree_types_go_by_name_and_symbol),
		m9_unit_test(freebsd_tree_type_needs_only_its_declaration),
		m9_unit_test(freebsd_tree_memory_comes_per_cpu_and_aligned),
		m9_unit_test(freebsd_tree_each_thread_has_its_own_curthread),
		m9_unit_test(freebsd_tree_test_is_root_and_not_jailed),
		m9_unit_test(freebsd_tree_priority_needs_the_thread_lock),
		m9_unit_test(freebsd_tree_binary_clock_is_the_virtual_one),
		m9_unit_test(freebsd_tree_epoch_section_may_not_sleep_or_wait),
		m9_unit_test(freebsd_tree_epoch_callback_outlasts_its_readers),
		m9_unit_test(freebsd_tree_event_reaches_its_handler),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
