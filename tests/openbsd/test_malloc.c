/* malloc(9), statement by statement. */
#include "checks.h"
#include "support/capture.h"

static const int manual_types[] = { M_FREE, M_DEVBUF, M_DEBUG, M_PCB, M_RTABLE,
	M_FTABLE, M_IFADDR, M_SOOPTS, M_SYSCTL, M_COUNTERS, M_IOCTLOPS, M_IOV,
	M_MOUNT, M_NFSREQ, M_NFSMNT, M_VNODE, M_CACHE, M_DQUOT, M_UFSMNT, M_SHM,
	M_VMMAP, M_SEM, M_DIRHASH, M_ACPI, M_VMPMAP, M_FILE, M_FILEDESC, M_PROC,
	M_SUBPROC, M_VCLUSTER, M_MFSNODE, M_NETADDR, M_NFSSVC, M_NFSD,
	M_IPMOPTS, M_IPMADDR, M_IFMADDR, M_MRTABLE, M_ISOFSMNT, M_ISOFSNODE,
	M_MSDOSFSMNT, M_MSDOSFSFAT, M_MSDOSFSNODE, M_TTYS, M_EXEC, M_MISCFSMNT,
	M_FUSEFS, M_PFKEY, M_TDB, M_XDATA, M_PAGEDEP, M_INODEDEP, M_NEWBLK,
	M_INDIRDEP, M_VMSWAP, M_UVMAMAP, M_UVMAOBJ, M_USB, M_USBDEV, M_USBHC,
	M_MEMDESC, M_CRYPTO_DATA, M_CREDENTIALS, M_EMULDATA, M_IP6OPT, M_IP6NDP,
	M_TEMP, M_NTFSMNT, M_NTFSNTNODE, M_NTFSNODE, M_NTFSDIR, M_NTFSHASH,
	M_NTFSVATTR, M_NTFSRDATA, M_NTFSDECOMP, M_NTFSRUN, M_KEVENT, M_UDFMOUNT,
	M_UDFFENTRY, M_UDFFID, M_AGP, M_DRM };

/* Today's kernel has these too.  The last three respell types of the manual. */
static const int newer_types[] = { M_PF, M_IFGROUP, M_LOG, M_SIGIO,
	M_PINSYSCALL, M_WITNESS, M_SYNCACHE, M_NTFSFNODE, M_NTFSNTHASH,
	M_NTFSNTVATTR };

static void
openbsd_malloc_leaves_memory_uninitialised(void **state)
{
	char *p = malloc(64, M_DEVBUF, M_WAITOK);

	assert_false(is_filled(p, 64, 0));
	free(p, M_DEVBUF, 64);
}

static void
openbsd_m_zero_zeroes(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		char *p = malloc(size, M_DEVBUF, M_NOWAIT | M_ZERO);

		assert_true(is_filled(p, size, 0));
		free(p, M_DEVBUF, size);
	}
}

static void
openbsd_blocks_are_aligned_for_any_object(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		void *p = malloc(size, M_DEVBUF, M_WAITOK);

		assert_int_equal((uintptr_t)p % _Alignof(max_align_t), 0);
		free(p, M_DEVBUF, size);
	}
}

static void
openbsd_mallocarray_allocates_the_product(void **state)
{
	char *p = mallocarray(7, 12, M_DEVBUF, M_WAITOK | M_ZERO);

	assert_true(is_filled(p, 84, 0));
	free(p, M_DEVBUF, 84);
}

static void
openbsd_mallocarray_overflow_panics(void **state)
{
	assert_kernel_panics(M9_TOO_LARGE,
	    "mallocarray: overflow 4294967296 * 4294967296",
	    mallocarray(1UL << 32, 1UL << 32, M_TEMP, M_NOWAIT));
}

static void
openbsd_excessive_request_panics(void **state)
{
	assert_kernel_panics(M9_TOO_LARGE,
	    "malloc: allocation too large, type = 127, size = 268431361",
	    malloc(MALLOC_MAX + 1, M_TEMP, M_NOWAIT));
}

static void
openbsd_canfail_turns_overflow_and_excess_into_null(void **state)
{
	assert_null(mallocarray(SIZE_MAX, 2, M_TEMP, M_WAITOK | M_CANFAIL));
	assert_null(malloc(MALLOC_MAX + 1, M_TEMP, M_WAITOK | M_CANFAIL));
	assert_contains(m9_console(), "malloc(): allocation too large");
}

static void
openbsd_shortage_panics_unless_canfail(void **state)
{
	m9_set_budget(0);
	assert_null(malloc(8, M_TEMP, M_WAITOK | M_CANFAIL));
	assert_kernel_panics(M9_OUT_OF_SPACE,
	    "malloc: out of space in kmem_map", malloc(8, M_TEMP, M_WAITOK));
}

static void
openbsd_nowait_returns_null_in_a_shortage(void **state)
{
	m9_set_budget(0);
	assert_null(malloc(8, M_TEMP, M_NOWAIT));
	assert_null(mallocarray(2, 4, M_TEMP, M_NOWAIT));
}

static void
openbsd_waitok_sleeps_until_memory_is_freed(void **state)
{
	void *all = malloc(PAGE_SIZE, M_DEVBUF, M_WAITOK);
	struct m9_thread *sleeper;

	m9_set_budget(PAGE_SIZE);
	sleeper = m9_thread_start(allocate_waiting, NULL);
	m9_wait_asleep(1);
	free(all, M_DEVBUF, PAGE_SIZE);
	assert_null(m9_thread_join(sleeper));
	assert_int_equal(m9_type_stats("temp")->requests, 1);
}

static void
openbsd_type_is_limited_to_60_percent(void **state)
{
	void *most;

	assert_configured("kmem_size=1000K");
	most = malloc(600UL * 1024, M_DEVBUF, M_NOWAIT);
	assert_non_null(most);
	assert_null(malloc(8, M_DEVBUF, M_NOWAIT));
	allocate_waiting(NULL);
	free(most, M_DEVBUF, 0);
}

static void
allocate_or_fail(void *result)
{
	*(void **)result = malloc(8, M_TEMP, M_WAITOK | M_CANFAIL);
}

static void
openbsd_canfail_waits_for_the_limit_of_its_type(void **state)
{
	void *first = malloc(16, M_TEMP, M_WAITOK), *second = NULL;
	struct m9_thread *sleeper;

	m9_set_limit("temp", 16);
	sleeper = m9_thread_start(allocate_or_fail, &second);
	m9_wait_asleep(1);
	free(first, M_TEMP, 16);
	assert_null(m9_thread_join(sleeper));
	assert_non_null(second);
	free(second, M_TEMP, 8);
}

static void
openbsd_one_wait_flag_is_required(void **state)
{
	assert_kernel_panics(M9_BAD_FLAGS, "flags & (M_WAITOK | M_NOWAIT)",
	    malloc(8, M_TEMP, M_ZERO));
}

static void
openbsd_free_takes_the_size_or_zero(void **state)
{
	free(malloc(100, M_TEMP, M_WAITOK), M_TEMP, 100);
	free(malloc(100, M_TEMP, M_WAITOK), M_TEMP, 0);
	assert_int_equal(m9_type_stats("temp")->in_use, 0);
}

static void
openbsd_free_of_null_does_nothing(void **state)
{
	free(NULL, M_TEMP, 100);
	assert_no_finding();
}

static void
openbsd_free_checks_the_size(void **state)
{
	void *p = malloc(100, M_TEMP, M_WAITOK);

	assert_kernel_panics(
	    M9_WRONG_SIZE, "size too large 129 > 128", free(p, M_TEMP, 129));
	assert_kernel_panics(
	    M9_WRONG_SIZE, "size too small 64 <= 128 / 2", free(p, M_TEMP, 64));
	assert_kernel_misses(M9_WRONG_SIZE, free(p, M_TEMP, 65));
}

/* Each has a name, and a count of its own that its symbol finds too. */
static void
check_type(int type)
{
#define NAMES(symbol, name) [symbol] = { #symbol, name },
	static const char *const names[M_LAST][2] = { M9K_MALLOC_TYPES(NAMES) };
	void *p = malloc(8, type, M_WAITOK);

	assert_non_null(names[type][0]);
	assert_string_equal(
	    m9_type_stats(names[type][0])->name, names[type][1]);
	assert_int_equal(m9_type_stats(names[type][1])->in_use, 1);
	assert_int_equal(m9_type_stats(names[type][1])->requests, 1);
	free(p, type, 8);
}

static void
openbsd_has_every_type_of_the_manual(void **state)
{
	assert_int_equal(nitems(manual_types), 82);
	assert_string_equal(m9_type_stats("M_FREE")->name, "free");
	for (size_t i = 0; i < nitems(manual_types); i++)
		if (manual_types[i] != M_FREE)
			check_type(manual_types[i]);
	assert_int_equal(m9_type_stats(NULL)->requests, 81);
}

static void
openbsd_has_every_type_of_today(void **state)
{
	for (size_t i = 0; i < nitems(newer_types); i++)
		check_type(newer_types[i]);
}

static void
openbsd_bogus_type_panics(void **state)
{
	void *p = malloc(8, M_TEMP, M_WAITOK);

	assert_kernel_misses(M9_BAD_TYPE, free(p, -1, 8));
	assert_kernel_panics(
	    M9_BAD_TYPE, "malloc: bogus type 0", malloc(8, M_FREE, M_WAITOK));
	assert_kernel_panics(
	    M9_BAD_TYPE, "malloc: bogus type 146", malloc(8, M_LAST, M_WAITOK));
}

static void
openbsd_vmstat_shows_buckets_types_and_pools(void **state)
{
	static struct pool pool;
	void *small = malloc(100, M_DEVBUF, M_WAITOK);
	void *large = malloc(3UL * PAGE_SIZE, M_DEVBUF, M_WAITOK);

	free(malloc(128, M_PCB, M_WAITOK), M_PCB, 0);
	free(malloc(1, M_PCB, M_WAITOK), M_PCB, 0);
	pool_init(&pool, 40, 0, IPL_NONE, 0, "thingpl", NULL);
	pool_put(&pool, pool_get(&pool, PR_WAITOK));
	assert_contains(m9_vmstat(), "     128        1                  2\n");
	assert_contains(m9_vmstat(), "   pages        1                  1\n");
	assert_contains(m9_vmstat(), "      16  pcb\n");
	assert_contains(m9_vmstat(),
	    "devbuf     2    13K     13K 629146K        2     0 128\n");
	assert_contains(m9_vmstat(), "     0 16,128\n");
	assert_contains(
	    m9_vmstat(), "thingpl       40        1    0        0\n");
	free(small, M_DEVBUF, 0);
	free(large, M_DEVBUF, 0);
}

static void
allocate_at_once(void *done)
{
	free(malloc(8, M_TEMP, M_NOWAIT), M_TEMP, 8);
	count(done);
}

static void
openbsd_nowait_and_free_work_in_every_context(void **state)
{
	int done = 0;

	m9_autoconf(allocate_at_once, &done);
	m9_interrupt(M9_INTR_FAST, allocate_at_once, &done);
	m9_interrupt(M9_INTR_THREAD, allocate_at_once, &done);
	assert_int_equal(done, 3);
}

static void
openbsd_waitok_is_refused_in_interrupts(void **state)
{
	assert_kernel_prints(M9_BAD_CONTEXT,
	    "splassert: assertwaitok: want 0 have 10",
	    m9_interrupt(M9_INTR_FAST, allocate_waiting, NULL));
	assert_kernel_prints(M9_BAD_CONTEXT,
	    "splassert: assertwaitok: want 0 have 2",
	    m9_interrupt(M9_INTR_THREAD, allocate_waiting, NULL));
}

static void
openbsd_waitok_works_in_autoconf_but_cannot_sleep(void **state)
{
	m9_autoconf(allocate_waiting, NULL);
	m9_set_limit("temp", 0);
	assert_kernel_panics(M9_OUT_OF_SPACE,
	    "malloc: cannot sleep for memory during boot",
	    m9_autoconf(allocate_waiting, NULL));
}

static void
openbsd_waitok_is_legal_at_a_raised_spl(void **state)
{
	const int s = splhigh();

	allocate_waiting(NULL);
	splx(s);
	assert_no_finding();
}

static void
openbsd_unbalanced_frees_panic(void **state)
{
	static char outside[16];
	char *p = malloc(64, M_TEMP, M_WAITOK);

	assert_kernel_panics(M9_INVALID_FREE, "free: non-malloced addr",
	    free(outside, M_TEMP, 0));
	assert_kernel_panics(
	    M9_INVALID_FREE, "free: unaligned addr", free(p + 8, M_TEMP, 0));
	free(p, M_TEMP, 64);
	assert_kernel_panics(
	    M9_DOUBLE_FREE, "free: duplicated free", free(p, M_TEMP, 64));
	assert_contains(m9_console(), "multiply freed item");
}

static void
openbsd_kernel_checks_only_64_freed_bytes(void **state)
{
	char *p;

	assert_configured("checks=kernel");
	kfree(p = kalloc(128, M_WAITOK));
	poke(p, 64);
	churn(128);
	assert_no_finding();
	kfree(p = kalloc(128, M_WAITOK));
	poke(p, 63);
	assert_kernel_panics(M9_USE_AFTER_FREE,
	    "Data modified on freelist: word 15", churn(128));
}

static void
openbsd_kernel_checks_miss_type_and_near_size(void **state)
{
	assert_configured("checks=kernel");
	free(malloc(100, M_TEMP, M_WAITOK), M_DEVBUF, 99);
	assert_no_finding();
}

/* Sizes are multiples of 16, so that a guarded block ends at its page's end. */
static bool
is_guarded(size_t size, int type)
{
	char *p = malloc(size, type, M_WAITOK);
	const bool guarded =
	    M9_EXPECT(M9_OVERFLOW, peek(p, (ptrdiff_t)size)) != NULL;

	assert_true(!guarded || (uintptr_t)(p + size) % PAGE_SIZE == 0);
	free(p, type, size);
	return guarded;
}

static void
openbsd_debug_selects_by_type_and_size(void **state)
{
	assert_false(is_guarded(48, M_TEMP));
	debug_malloc_type = M_TEMP;
	debug_malloc_size = 48;
	assert_true(is_guarded(48, M_TEMP));
	assert_false(is_guarded(80, M_TEMP));
	assert_false(is_guarded(48, M_PCB));
}

static void
openbsd_debug_takes_zero_as_a_wildcard(void **state)
{
	debug_malloc_type = 0;
	debug_malloc_size = 48;
	assert_true(is_guarded(48, M_PCB));
	debug_malloc_type = M_TEMP;
	debug_malloc_size = 0;
	assert_true(is_guarded(80, M_TEMP));
	m9_reset();
	assert_false(is_guarded(80, M_TEMP));
}

static void
openbsd_debug_selects_a_range_of_sizes(void **state)
{
	debug_malloc_type = debug_malloc_size = 0;
	debug_malloc_size_lo = 48;
	debug_malloc_size_hi = 80;
	assert_false(is_guarded(32, M_TEMP));
	assert_true(is_guarded(48, M_TEMP));
	assert_true(is_guarded(80, M_TEMP));
	assert_false(is_guarded(96, M_TEMP));
}

static void
openbsd_m_debug_forces_a_guard(void **state)
{
	assert_true(is_guarded(48, M_DEBUG));
}

static void
openbsd_debugged_block_is_unmapped_when_freed(void **state)
{
	char *p = malloc(48, M_DEBUG, M_WAITOK);

	free(p, M_DEBUG, 48);
	assert_kernel_misses(M9_USE_AFTER_FREE, peek(p, 0));
}

static void
openbsd_show_malloc_lists_debugged_blocks(void **state)
{
	char *live = malloc(48, M_DEBUG, M_WAITOK);
	const char *shown;

	free(malloc(80, M_DEBUG, M_WAITOK), M_DEBUG, 80);
	shown = STDERR_OF(m9_show_malloc(NULL));
	assert_contains(shown, "48 debug            allocated");
	assert_contains(shown, "80 debug            freed");
	free(live, M_DEBUG, 48);
}

static void
openbsd_both_wait_flags_mean_nowait(void **state)
{
	m9_set_budget(0);
	assert_null(malloc(8, M_TEMP, M_WAITOK | M_NOWAIT));
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(openbsd_malloc_leaves_memory_uninitialised),
		m9_unit_test(openbsd_m_zero_zeroes),
		m9_unit_test(openbsd_blocks_are_aligned_for_any_object),
		m9_unit_test(openbsd_mallocarray_allocates_the_product),
		m9_unit_test(openbsd_mallocarray_overflow_panics),
		m9_unit_test(openbsd_excessive_request_panics),
		m9_unit_test(
		    openbsd_canfail_turns_overflow_and_excess_into_null),
		m9_unit_test(openbsd_shortage_panics_unless_canfail),
		m9_unit_test(openbsd_nowait_returns_null_in_a_shortage),
		m9_unit_test(openbsd_waitok_sleeps_until_memory_is_freed),
		m9_unit_test(openbsd_type_is_limited_to_60_percent),
		m9_unit_test(openbsd_canfail_waits_for_the_limit_of_its_type),
		m9_unit_test(openbsd_one_wait_flag_is_required),
		m9_unit_test(openbsd_free_takes_the_size_or_zero),
		m9_unit_test(openbsd_free_of_null_does_nothing),
		m9_unit_test(openbsd_free_checks_the_size),
		m9_unit_test(openbsd_has_every_type_of_the_manual),
		m9_unit_test(openbsd_has_every_type_of_today),
		m9_unit_test(openbsd_bogus_type_panics),
		m9_unit_test(openbsd_vmstat_shows_buckets_types_and_pools),
		m9_unit_test(openbsd_nowait_and_free_work_in_every_context),
		m9_unit_test(openbsd_waitok_is_refused_in_interrupts),
		m9_unit_test(openbsd_waitok_works_in_autoconf_but_cannot_sleep),
		m9_unit_test(openbsd_waitok_is_legal_at_a_raised_spl),
		m9_unit_test(openbsd_unbalanced_frees_panic),
		m9_unit_test(openbsd_kernel_checks_only_64_freed_bytes),
		m9_unit_test(openbsd_kernel_checks_miss_type_and_near_size),
		m9_unit_test(openbsd_debug_selects_by_type_and_size),
		m9_unit_test(openbsd_debug_takes_zero_as_a_wildcard),
		m9_unit_test(openbsd_debug_selects_a_range_of_sizes),
		m9_unit_test(openbsd_m_debug_forces_a_guard),
		m9_unit_test(openbsd_debugged_block_is_unmapped_when_freed),
		m9_unit_test(openbsd_show_malloc_lists_debugged_blocks),
		m9_unit_test(openbsd_both_wait_flags_mean_nowait),
	};

	return RUN_TESTS(tests);
}
