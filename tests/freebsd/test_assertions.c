/* What a kernel with INVARIANTS and WITNESS asserts, and what it returns. */
#include "release.h"

#include <sys/condvar.h>
#include <sys/eventhandler.h>
#include <sys/kthread.h>
#include <sys/proc.h>
#include <sys/sx.h>
#include <sys/time.h>

#include <vm/uma.h>

static struct mtx mutex, spin;
static struct sx sx;
static struct callout callout;
static int result;

static void
make_locks(void)
{
	mtx_init(&mutex, "mutex", NULL, MTX_DEF);
	mtx_init(&spin, "spin", NULL, MTX_SPIN);
	sx_init(&sx, "sx");
}

static void
freebsd_lock_needs_zeroed_memory(void **state)
{
	struct mtx *m = malloc(sizeof(*m), M_TEMP, M_WAITOK);

	assert_kernel_panics(M9_LOCK_MISUSE, "already initialized",
	    mtx_init(m, "m", NULL, MTX_DEF));
	mtx_init(m, "m", NULL, MTX_DEF | MTX_NEW);
	mtx_destroy(m);
	free(m, M_TEMP);
	m = malloc(sizeof(*m), M_TEMP, M_WAITOK | M_ZERO);
	mtx_init(m, "m", NULL, MTX_DEF);
	mtx_destroy(m);
	free(m, M_TEMP);
}

static void
freebsd_name_belongs_to_one_sort_of_lock(void **state)
{
	mtx_init(&mutex, "shared", NULL, MTX_DEF);
	assert_kernel_panics(M9_LOCK_MISUSE,
	    "(shared) sx does not match earlier (sleep mutex)",
	    sx_init(&sx, "shared"));
	mtx_destroy(&mutex);
	sx_init(&sx, "shared");
	mtx_init(&mutex, "shared", "another type", MTX_DEF);
}

static void
freebsd_mtx_init_refuses_other_options(void **state)
{
	assert_kernel_panics(
	    M9_BAD_FLAGS, "opts", mtx_init(&mutex, "m", NULL, M_ZERO));
	mtx_init(&mutex, "m", NULL, MTX_RECURSE | MTX_DUPOK);
}

static void
freebsd_witness_warn_sees_what_is_held(void **state)
{
	make_locks();
	sx_xlock(&sx);
	WITNESS_WARN(WARN_SLEEPOK, NULL, "here");
	assert_kernel_prints(M9_BAD_CONTEXT, "at 1 with the following locks",
	    WITNESS_WARN(0, NULL, "at %d", 1));
	mtx_lock(&mutex);
	WITNESS_WARN(WARN_SLEEPOK, &mutex.lock_object, "here");
	assert_kernel_panics(M9_BAD_CONTEXT, "witness_warn",
	    WITNESS_WARN(WARN_SLEEPOK | WARN_PANIC, NULL, "here"));
	m9_reset();
}

static void
freebsd_callout_checks_its_flags_and_lock(void **state)
{
	make_locks();
	assert_kernel_panics(M9_BAD_FLAGS, "bad flags 8",
	    callout_init_mtx(&callout, &mutex, CALLOUT_MPSAFE));
	assert_kernel_panics(M9_BAD_FLAGS, "with no lock",
	    callout_init_mtx(&callout, NULL, CALLOUT_RETURNUNLOCKED));
	assert_kernel_panics(M9_LOCK_MISUSE, "invalid lock class",
	    callout_init_mtx(&callout, &spin, 0));
	callout_init_mtx(&callout, &mutex, CALLOUT_RETURNUNLOCKED);
	callout_init_mtx(&callout, &Giant, 0);
}

static void
note_context(void *unused)
{
	result = curthread->td_intr_nesting_level;
}

static void
freebsd_direct_callout_runs_as_a_filter(void **state)
{
	make_locks();
	callout_init_mtx(&callout, &mutex, 0);
	assert_kernel_panics(M9_LOCK_MISUSE, "has lock",
	    callout_reset_sbt(
		&callout, SBT_1MS, 0, note_context, NULL, C_DIRECT_EXEC));
	callout_init(&callout, 1);
	for (int direct = 0; direct <= 1; direct++) {
		result = -1;
		callout_reset_sbt(&callout, mstosbt(1), 0, note_context, NULL,
		    direct ? C_DIRECT_EXEC : 0);
		m9_clock_advance(M9_MSEC);
		assert_int_equal(result, direct);
	}
}

static void
rearm_and_stop(void *unused)
{
	callout_schedule(&callout, 1);
	result = callout_stop(&callout);
}

static void
freebsd_handler_is_too_late_to_stop_itself(void **state)
{
	callout_init(&callout, 1);
	callout_reset(&callout, 1, rearm_and_stop, NULL);
	m9_clock_advance(M9_SEC);
	assert_int_equal(result, BY_RELEASE(1, 0));
	assert_false(callout_pending(&callout));
}

static void
freebsd_sleep_checks_its_arguments(void **state)
{
	struct cv cv;

	make_locks();
	cv_init(&cv, "cv");
	assert_kernel_panics(M9_FAULT, "NULL ident", tsleep(NULL, 0, "w", 1));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "PDROP", tsleep(&cv, PDROP, "w", 1));
	assert_kernel_panics(M9_BAD_FLAGS, ">= 0", pause("w", -1));
	assert_kernel_panics(M9_LOCK_MISUSE, "lock NULL", _cv_wait(&cv, NULL));
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "of sleep mutex", msleep_spin(&cv, &mutex, "w", 1));
	sx_xlock(&sx);
	assert_int_equal(tsleep(&cv, 0, "w", 1), EWOULDBLOCK);
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "without a lock", tsleep(&cv, 0, "w", 0));
	m9_reset();
}

static void
pause_briefly(void *unused)
{
	result = pause("cold", 1);
}

static void
sleep_briefly(void *unused)
{
	result = tsleep(&result, 0, "cold", 1);
}

static void
freebsd_cold_machine_has_no_timeouts(void **state)
{
	m9_autoconf(pause_briefly, NULL);
	assert_int_equal(result, BY_RELEASE(0, EWOULDBLOCK));
#ifdef M9_FREEBSD_LEGACY
	m9_autoconf(sleep_briefly, NULL);
	assert_int_equal(result, 0);
#else
	assert_kernel_panics(M9_BAD_CONTEXT, "before timers are working",
	    m9_autoconf(sleep_briefly, NULL));
#endif
}

static void
work_for(void *timo)
{
	pause("work", (int)(uintptr_t)timo);
	result++;
	kthread_exit();
}

static void
freebsd_process_ends_with_its_last_thread(void **state)
{
	struct proc *p = NULL;

	result = 0;
	kproc_kthread_add(work_for, (void *)1, &p, NULL, 0, 0, "p", "first");
	kproc_kthread_add(work_for, (void *)50, &p, NULL, 0, 0, "p", "second");
	assert_int_equal(tsleep(p, 0, "exit", hz), 0);
	assert_int_equal(result, 2);
}

static void
freebsd_hidden_sleeps_count(void **state)
{
	uma_zone_t zone = uma_zcreate("zone", 8, NULL, NULL, NULL, NULL, 0, 0);

	make_locks();
	mtx_lock(&mutex);
	m9_assert_finding(
	    M9_BAD_CONTEXT, kproc_create(work_for, NULL, NULL, 0, 0, "p"));
	m9_assert_finding(
	    M9_BAD_CONTEXT, kthread_add(work_for, NULL, NULL, NULL, 0, 0, "t"));
	m9_assert_finding(M9_BAD_CONTEXT, uma_zdestroy(zone));
	mtx_unlock(&mutex);
	m9_clock_advance(M9_SEC);
}

static int
make_lock(void *item, int size, int flags)
{
	mtx_init((struct mtx *)item, "item", NULL, MTX_DEF);
	return 0;
}

static void
sleep_and_destroy(void *item, int size)
{
	callout_drain(&callout);
	mtx_destroy((struct mtx *)item);
	result++;
}

static void
freebsd_fini_never_runs_under_the_callers_lock(void **state)
{
	uma_zone_t zone = uma_zcreate("zone", sizeof(struct mtx), NULL, NULL,
	    make_lock, sleep_and_destroy, UMA_ALIGN_PTR, 0);
	void *item = uma_zalloc(zone, M_WAITOK);

	result = 0;
	make_locks();
	callout_init(&callout, 1);
	uma_zone_set_max(zone, 1);
	mtx_lock(&mutex);
	uma_zfree(zone, item);
	assert_int_equal(uma_zone_get_cur(zone), 0);
	assert_non_null(item = uma_zalloc(zone, M_NOWAIT));
	uma_zfree(zone, item);
	mtx_unlock(&mutex);
	m9_settle();
	assert_int_equal(result, 2);
	uma_zdestroy(zone);
}

static void
freebsd_item_that_awaits_fini_is_free(void **state)
{
	uma_zone_t zone = uma_zcreate("zone", sizeof(struct mtx), NULL, NULL,
	    make_lock, sleep_and_destroy, UMA_ALIGN_PTR, 0);
	void *item = uma_zalloc(zone, M_WAITOK);

	result = 0;
	make_locks();
	mtx_lock(&mutex);
	uma_zfree(zone, item);
	mtx_unlock(&mutex);
	m9_assert_finding(M9_DOUBLE_FREE, uma_zfree(zone, item));
	assert_kernel_panics(M9_PANIC, "request 0", uma_zone_reclaim(zone, 0));
	uma_zdestroy(zone);
	assert_int_equal(result, 1);
}

static void
freebsd_dead_priority_is_refused(void **state)
{
	assert_kernel_panics(M9_BAD_FLAGS, "dead priority",
	    EVENTHANDLER_REGISTER(vm_lowmem, note_context, NULL, -1));
	m9_reset();
}

static void
freebsd_uptime_starts_at_one(void **state)
{
	struct timeval tv;

	getmicrouptime(&tv);
	assert_int_equal(tv.tv_sec, 1);
	assert_int_equal(time_uptime, 1);
	assert_int_equal(sbinuptime(), SBT_1S);
}

static void
freebsd_conversions_to_sbintime_round_up(void **state)
{
	assert_int_equal(mstosbt(1000), SBT_1S);
	assert_int_equal(ustosbt(1000000), SBT_1S);
	assert_int_equal(ustosbt(1), SBT_1US + 1);
}

static void
freebsd_printf_has_radix_and_signed_hex(void **state)
{
	char text[32];

	snprintf(text, sizeof(text), "%r %+r %y %4y", 12, -3, -255, 255);
	assert_string_equal(text, "12 -3 -ff   ff");
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(freebsd_lock_needs_zeroed_memory),
		m9_unit_test(freebsd_name_belongs_to_one_sort_of_lock),
		m9_unit_test(freebsd_mtx_init_refuses_other_options),
		m9_unit_test(freebsd_witness_warn_sees_what_is_held),
		m9_unit_test(freebsd_callout_checks_its_flags_and_lock),
		m9_unit_test(freebsd_direct_callout_runs_as_a_filter),
		m9_unit_test(freebsd_handler_is_too_late_to_stop_itself),
		m9_unit_test(freebsd_sleep_checks_its_arguments),
		m9_unit_test(freebsd_cold_machine_has_no_timeouts),
		m9_unit_test(freebsd_process_ends_with_its_last_thread),
		m9_unit_test(freebsd_hidden_sleeps_count),
		m9_unit_test(freebsd_fini_never_runs_under_the_callers_lock),
		m9_unit_test(freebsd_item_that_awaits_fini_is_free),
		m9_unit_test(freebsd_dead_priority_is_refused),
		m9_unit_test(freebsd_uptime_starts_at_one),
		m9_unit_test(freebsd_conversions_to_sbintime_round_up),
		m9_unit_test(freebsd_printf_has_radix_and_signed_hex),
	};

	return RUN_TESTS(tests);
}
