/* The DIAGNOSTICS of NetBSD's malloc(9), and what checks=kernel leaves out. */
#include "support/bugs.h"

#include <sys/mutex.h>

#define MOST (65535UL * PAGE_SIZE)

static void
netbsd_bogus_type_panics(void **state)
{
	static struct malloc_type zeroed;
	void *p = malloc(1, M_TEMP, M_WAITOK);

	m9_assert_finding(M9_BAD_TYPE, free(p, NULL));
	m9_assert_panics_with("malloc - bogus type", malloc(1, NULL, M_WAITOK));
	m9_assert_panics_with(
	    "malloc - bogus type", malloc(1, &zeroed, M_WAITOK));
	m9_assert_panics_with("bad magic", malloc_type_attach(&zeroed));
}

static void
netbsd_out_of_space_panics(void **state)
{
	m9_set_budget(0);
	m9_assert_finding_with(M9_OUT_OF_SPACE,
	    "malloc: out of space in kmem_map", malloc(1, M_TEMP, M_WAITOK));
}

static void
netbsd_allocation_too_large_panics(void **state)
{
	m9_assert_finding_with(M9_TOO_LARGE, "malloc: allocation too large",
	    malloc(MOST + 1, M_TEMP, M_WAITOK));
	assert_null(malloc(MOST + 1, M_TEMP, M_NOWAIT));
	assert_configured("kmem_size=1M");
	m9_assert_panics_with("out of space", malloc(MOST, M_TEMP, M_WAITOK));
}

static void
netbsd_unaligned_free_panics(void **state)
{
	char *p = malloc(64, M_TEMP, M_WAITOK);

	m9_assert_panics_with("free: unaligned addr", free(p + 8, M_TEMP));
	m9_assert_panics_with(
	    "realloc: unaligned addr", realloc(p + 8, 1, M_TEMP, M_WAITOK));
	free(p, M_TEMP);
}

static void
netbsd_foreign_free_panics(void **state)
{
	static char foreign[16];

	m9_assert_panics_with("not within kmem_map", free(foreign, M_TEMP));
}

static void
netbsd_second_free_prints_and_panics(void **state)
{
	void *p = malloc(64, M_TEMP, M_WAITOK);

	free(p, M_TEMP);
	m9_assert_panics_with("free: duplicated free", free(p, M_TEMP));
	assert_contains(m9_console(), "multiply freed item 0x");
}

static const struct m9_finding *
write_after_free(ptrdiff_t offset)
{
	void *p = malloc(64, M_TEMP, M_WAITOK);

	free(p, M_TEMP);
	poke(p, offset);
	return M9_EXPECT(M9_USE_AFTER_FREE, churn(64));
}

static void
netbsd_modified_freelist_is_a_console_message(void **state)
{
	const struct m9_finding *f = write_after_free(31);

	assert_non_null(f);
	assert_false(f->panicked);
	assert_contains(m9_console(), "Data modified on freelist: word 7 of");
}

static void
netbsd_kernel_checks_only_32_freed_bytes(void **state)
{
	assert_string_equal(write_after_free(32)->kernel_text, "");
	assert_configured("checks=kernel");
	assert_null(write_after_free(32));
	assert_non_null(write_after_free(31));
}

static void
netbsd_kernel_checks_miss_type_and_overflow(void **state)
{
	void *p;

	assert_configured("checks=kernel");
	p = malloc(20, M_TEMP, M_WAITOK);
	poke(p, 20);
	free(p, M_DEVBUF);
	assert_no_finding();
}

static void
allocate(void *flags)
{
	free(malloc(1, M_TEMP, *(int *)flags), M_TEMP);
}

static void
netbsd_interrupts_may_not_wait(void **state)
{
	m9_assert_panics_with("assert_sleepable: interrupt caller=0x",
	    m9_interrupt(M9_INTR_FAST, allocate, &(int){ M_WAITOK }));
	m9_assert_panics_with("assert_sleepable: softint caller=0x",
	    m9_interrupt(M9_INTR_THREAD, allocate, &(int){ M_WAITOK }));
}

static void
netbsd_interrupts_may_use_nowait(void **state)
{
	m9_interrupt(M9_INTR_FAST, allocate, &(int){ M_NOWAIT });
	m9_interrupt(M9_INTR_THREAD, allocate, &(int){ M_NOWAIT });
	assert_no_finding();
}

static void
netbsd_spin_mutex_allows_only_nowait(void **state)
{
	static kmutex_t lock;

	mutex_init(&lock, MUTEX_DEFAULT, IPL_VM);
	mutex_enter(&lock);
	allocate(&(int){ M_NOWAIT });
	assert_no_finding();
	m9_assert_finding_with(
	    M9_BAD_CONTEXT, "spin lock held", allocate(&(int){ M_WAITOK }));
}

static void
netbsd_waitok_is_legal_wherever_an_lwp_may_block(void **state)
{
	static kmutex_t lock;
	const int s = splvm();

	mutex_init(&lock, MUTEX_DEFAULT, IPL_SOFTNET);
	mutex_enter(&lock);
	kpreempt_disable();
	allocate(&(int){ M_WAITOK });
	ASSERT_SLEEPABLE();
	kpreempt_enable();
	mutex_exit(&lock);
	splx(s);
	m9_autoconf(allocate, &(int){ M_WAITOK });
	assert_no_finding();
}

static void
netbsd_kassert_panics_with_its_text(void **state)
{
	KASSERT(hz == 100);
	m9_assert_panics_with(
	    "kernel diagnostic assertion \"hz == 0\" failed", KASSERT(hz == 0));
	m9_assert_panics_with("hz is 100", KASSERTMSG(hz == 0, "hz is %d", hz));
}

static void
netbsd_aprint_writes_to_the_console(void **state)
{
	aprint_naive("quiet\n");
	aprint_normal("unit %d\n", 1);
	aprint_error("failed\n");
	assert_string_equal(m9_console(), "unit 1\nfailed\n");
}

static void
netbsd_flags_in_the_place_of_the_type_are_a_bad_type(void **state)
{
	m9_assert_finding(M9_BAD_TYPE,
	    malloc(8, (struct malloc_type *)(uintptr_t)M_NOWAIT, M_NOWAIT));
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(netbsd_bogus_type_panics),
		m9_unit_test(netbsd_out_of_space_panics),
		m9_unit_test(netbsd_allocation_too_large_panics),
		m9_unit_test(netbsd_unaligned_free_panics),
		m9_unit_test(netbsd_foreign_free_panics),
		m9_unit_test(netbsd_second_free_prints_and_panics),
		m9_unit_test(netbsd_modified_freelist_is_a_console_message),
		m9_unit_test(netbsd_kernel_checks_only_32_freed_bytes),
		m9_unit_test(netbsd_kernel_checks_miss_type_and_overflow),
		m9_unit_test(netbsd_interrupts_may_not_wait),
		m9_unit_test(netbsd_interrupts_may_use_nowait),
		m9_unit_test(netbsd_spin_mutex_allows_only_nowait),
		m9_unit_test(netbsd_waitok_is_legal_wherever_an_lwp_may_block),
		m9_unit_test(netbsd_kassert_panics_with_its_text),
		m9_unit_test(netbsd_aprint_writes_to_the_console),
		m9_unit_test(
		    netbsd_flags_in_the_place_of_the_type_are_a_bad_type),
	};

	return RUN_TESTS(tests);
}
