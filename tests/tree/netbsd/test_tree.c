/* The headers that are generated for a NetBSD tree, and the overlays. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/device.h>
#include <sys/errno.h>
#include <sys/kthread.h>
#include <sys/malloc.h>

#include <malloc9/cmocka.h>

#include <dev/tallyconf.h>

static MALLOC_DEFINE(M_LOCAL, "local things", "of this file");

extern kmutex_t nobodys_lock;
void _kernel_lock(int);
void _kernel_unlock(int, int *);
uint32_t atomic_inc_32_nv(volatile uint32_t *);

static void
netbsd_tree_has_options_counts_and_locators(void **state __unused)
{
	assert_int_equal(TALLY_SECONDS, 3);
	assert_int_equal(INET, 1);
	assert_int_equal(NTALLYCTL, 0);
	assert_int_equal(NTALLYBUS, 2);
	assert_int_equal(NETHER, 1);
	assert_int_equal(TALLYBUSCF_PORT_DEFAULT, -1);
	assert_int_equal(TALLYBUSCF_SLOT, 1);
	assert_int_equal(TALLYBUSCF_NLOCS, 2);
	assert_true(_Generic(&tally_cd, struct cfdriver *
			     : true, default
			     : false));
	assert_true(_Generic(&tallyctlattach, void (*)(int)
			     : true, default
			     : false));
}

static void
netbsd_tree_keeps_types(void **state __unused)
{
	void *p = malloc(1, M_LOCAL, M_WAITOK);

	assert_int_equal(m9_type_stats("local things")->in_use, 1);
	assert_int_equal(m9_type_stats("tally names")->in_use, 0);
	p = realloc(p, 100, M_LOCAL, M_WAITOK);
	m9_assert_finding(M9_WRONG_TYPE, free(p, M_RTABLE));
}

static void
netbsd_tree_accepts_undeclared_types(void **state __unused)
{
	free(malloc(1, M_NOWHERE, M_WAITOK), M_NOWHERE);
	assert_int_equal(m9_type_stats("M_NOWHERE")->requests, 1);
}

static void
netbsd_tree_type_in_a_variable_matches_any(void **state __unused)
{
	free(malloc(1, sc->sc_type, M_WAITOK), M_TEMP);
	free(malloc(1, M_TEMP, M_WAITOK), type);
	kern_free(kern_malloc(1, M_WAITOK));
	assert_int_equal(m9_type_stats("untyped")->requests, 2);
	m9_assert_finding(M9_NULL_FREE, free(NULL, type));
}

static void
netbsd_tree_detach_reports_leaks(void **state __unused)
{
	malloc(1, M_LOCAL, M_WAITOK);
	m9_assert_finding(M9_LEAK, malloc_type_detach(M_LOCAL));
}

static void
note_lwp(void *l)
{
	*(lwp_t **)l = curlwp;
}

static void
netbsd_tree_gives_each_thread_an_lwp(void **state __unused)
{
	lwp_t *mine = curlwp, *other = NULL;

	assert_null(m9_thread_join(m9_thread_start(note_lwp, &other)));
	assert_non_null(other);
	assert_ptr_not_equal(mine, other);
	assert_ptr_equal(mine, curlwp);
	assert_ptr_equal(curlwp->l_cpu, curcpu()->ci_self);
}

static void
netbsd_tree_supplies_a_lock_that_nobody_defines(void **state __unused)
{
	mutex_enter(&nobodys_lock);
	assert_true(mutex_owned(&nobodys_lock));
	mutex_exit(&nobodys_lock);
}

static void
spin_on_nobodys_lock(void *unused __unused)
{
	mutex_spin_enter(&nobodys_lock);
	mutex_spin_exit(&nobodys_lock);
}

static void
netbsd_tree_supplied_mutex_suits_any_context(void **state __unused)
{
	m9_interrupt(M9_INTR_FAST, spin_on_nobodys_lock, NULL);
	assert_null(m9_finding(0));
	mutex_enter(&nobodys_lock);
	m9_assert_finding(M9_LOCK_MISUSE, spin_on_nobodys_lock(NULL));
}

static void
netbsd_tree_uses_its_own_error_numbers(void **state __unused)
{
	assert_int_equal(kpause("nap", false, 1, NULL), 35);
}

static void
netbsd_tree_has_libkern_and_aprint(void **state __unused)
{
	struct device dev = { "tally0" };
	uint32_t n = 1;

	assert_int_equal(atomic_inc_32_nv(&n), 2);
	aprint_error_dev(&dev, "%u\n", n);
	assert_string_equal(m9_console(), "tally0: 2\n");
	m9_assert_panics_with("n == 0", KASSERT(n == 0));
}

static void
netbsd_tree_spl_left_raised_is_found(void **state __unused)
{
	splvm();
	m9_assert_finding(M9_BAD_CONTEXT, m9_check());
}

static void
netbsd_tree_counts_holds_on_the_kernel_lock(void **state __unused)
{
	int held;

	_kernel_lock(3);
	_kernel_unlock(1, NULL);
	_kernel_unlock(0, &held);
	assert_int_equal(held, 2);
	_kernel_unlock(0, &held);
	assert_int_equal(held, 0);
}

static void
netbsd_tree_sets_what_selects_a_source(void **state __unused)
{
	assert_int_equal(NTALLY, 1);
	assert_int_equal(TALLY_NAMES, 1);
	assert_int_equal(TALLY_STRINGS, 1);
	assert_int_equal(TALLY_VERSION, 4);
#if defined(TALLY_SMALL) || defined(TALLY_OTHER)
	fail_msg("an option that dev/tally.c does not need is set");
#endif
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(netbsd_tree_has_options_counts_and_locators),
		m9_unit_test(netbsd_tree_keeps_types),
		m9_unit_test(netbsd_tree_accepts_undeclared_types),
		m9_unit_test(netbsd_tree_type_in_a_variable_matches_any),
		m9_unit_test(netbsd_tree_detach_reports_leaks),
		m9_unit_test(netbsd_tree_gives_each_thread_an_lwp),
		m9_unit_test(netbsd_tree_supplies_a_lock_that_nobody_defines),
		m9_unit_test(netbsd_tree_supplied_mutex_suits_any_context),
		m9_unit_test(netbsd_tree_uses_its_own_error_numbers),
		m9_unit_test(netbsd_tree_has_libkern_and_aprint),
		m9_unit_test(netbsd_tree_spl_left_raised_is_found),
		m9_unit_test(netbsd_tree_counts_holds_on_the_kernel_lock),
		m9_unit_test(netbsd_tree_sets_what_selects_a_source),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
