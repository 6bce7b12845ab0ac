/* Where malloc(9) may be called. */
#include "release.h"

#include <sys/rwlock.h>
#include <sys/sx.h>

static int waitok = M_WAITOK, nowait = M_NOWAIT;
static struct mtx mtx;

static void
allocate(void *flags)
{
	free(malloc(64, M_TEMP, *(int *)flags), M_TEMP);
}

static void
reallocate(void *flags)
{
	free(reallocf(NULL, 64, M_TEMP, *(int *)flags), M_TEMP);
}

static void
freebsd_fast_interrupt_may_not_allocate(void **state)
{
	m9_assert_finding(
	    M9_BAD_CONTEXT, m9_interrupt(M9_INTR_FAST, allocate, &nowait));
	m9_assert_finding(
	    M9_BAD_CONTEXT, m9_interrupt(M9_INTR_FAST, reallocate, &nowait));
	assert_kernel_panics(M9_BAD_CONTEXT,
	    "malloc(M_WAITOK) in interrupt context",
	    m9_interrupt(M9_INTR_FAST, allocate, &waitok));
}

static void
freebsd_threaded_interrupt_needs_nowait(void **state)
{
	m9_interrupt(M9_INTR_THREAD, allocate, &nowait);
	assert_no_finding();
	assert_kernel_panics(M9_BAD_CONTEXT,
	    "malloc(M_WAITOK) in interrupt context",
	    m9_interrupt(M9_INTR_THREAD, allocate, &waitok));
}

#ifdef M9_FREEBSD_LEGACY
static void
freebsd_legacy_has_no_critical_section_rule(void **state)
{
	mtx_init(&mtx, "spin", NULL, MTX_SPIN);
	critical_enter();
	mtx_lock_spin(&mtx);
	allocate(&nowait);
	assert_no_finding();
	m9_assert_finding(M9_BAD_CONTEXT, allocate(&waitok));
	mtx_unlock_spin(&mtx);
	critical_exit();
}
#else
static void
freebsd_critical_section_forbids_every_call(void **state)
{
	void *p = malloc(8, M_TEMP, M_WAITOK);

	assert_kernel_panics(
	    M9_BAD_CONTEXT,
	    "malloc: called with spinlock or critical section held",
	    critical_enter();
	    allocate(&nowait));
	assert_kernel_panics(
	    M9_BAD_CONTEXT, "realloc: called with", critical_enter();
	    reallocate(&nowait));
	assert_kernel_panics(
	    M9_BAD_CONTEXT, "free: called with", critical_enter();
	    free(p, M_TEMP));
	critical_enter();
	critical_exit();
	free(p, M_TEMP);
}

static void
freebsd_spin_lock_forbids_every_call(void **state)
{
	void *p = malloc(8, M_TEMP, M_WAITOK);

	mtx_init(&mtx, "spin", NULL, MTX_SPIN);
	assert_kernel_panics(
	    M9_BAD_CONTEXT, "malloc: called with spinlock", mtx_lock_spin(&mtx);
	    allocate(&nowait));
	assert_kernel_panics(
	    M9_BAD_CONTEXT, "free: called with spinlock", mtx_lock_spin(&mtx);
	    free(p, M_TEMP));
	mtx_lock_spin(&mtx);
	mtx_unlock_spin(&mtx);
	free(p, M_TEMP);
}
#endif

static void
freebsd_waitok_may_sleep_and_free_never_does(void **state)
{
	static struct rwlock rw;

	mtx_init(&mtx, "softc", NULL, MTX_DEF);
	mtx_lock(&mtx);
	allocate(&nowait);
	assert_no_finding();
	assert_kernel_prints(M9_BAD_CONTEXT,
	    "non-sleepable locks held:\nexclusive sleep mutex softc",
	    allocate(&waitok));
	mtx_unlock(&mtx);
	rw_init(&rw, "table");
	rw_rlock(&rw);
	assert_kernel_prints(
	    M9_BAD_CONTEXT, "shared rw table", reallocate(&waitok));
	rw_runlock(&rw);
}

static void
freebsd_waitok_is_legal_under_sx_and_giant(void **state)
{
	static struct sx sx;

	sx_init(&sx, "config");
	mtx_lock(&Giant);
	sx_xlock(&sx);
	allocate(&waitok);
	GIANT_REQUIRED;
	sx_xunlock(&sx);
	mtx_unlock(&Giant);
	assert_no_finding();
}

static void
freebsd_vnode_interlock_gives_a_reversal(void **state)
{
	void *volatile p = NULL;

	mtx_init(&mtx, "vnode interlock", NULL, MTX_DEF);
	mtx_lock(&mtx);
	assert_kernel_prints(M9_LOCK_ORDER, "lock order reversal",
	    p = malloc(8, M_TEMP, M_NOWAIT));
	assert_kernel_prints(M9_LOCK_ORDER, "vnode interlock", free(p, M_TEMP));
	mtx_unlock(&mtx);
	allocate(&nowait);
}

static void
freebsd_critical_sections_must_balance(void **state)
{
	assert_kernel_panics(
	    M9_BAD_CONTEXT, "td_critnest == 0", critical_exit());
	m9_assert_finding(M9_BAD_CONTEXT, critical_enter(); m9_check());
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(freebsd_fast_interrupt_may_not_allocate),
		m9_unit_test(freebsd_threaded_interrupt_needs_nowait),
#ifdef M9_FREEBSD_LEGACY
		m9_unit_test(freebsd_legacy_has_no_critical_section_rule),
#else
		m9_unit_test(freebsd_critical_section_forbids_every_call),
		m9_unit_test(freebsd_spin_lock_forbids_every_call),
#endif
		m9_unit_test(freebsd_waitok_may_sleep_and_free_never_does),
		m9_unit_test(freebsd_waitok_is_legal_under_sx_and_giant),
		m9_unit_test(freebsd_vnode_interlock_gives_a_reversal),
		m9_unit_test(freebsd_critical_sections_must_balance),
	};

	return RUN_TESTS(tests);
}
