/* spl(9), the kernel lock, and the small things that a driver leans on. */
#include "checks.h"

static void
openbsd_spl_nests_and_never_lowers(void **state)
{
	const int outer = spltty(), inner = splbio();

	assert_int_equal(current_ipl(), IPL_TTY);
	splx(inner);
	assert_int_equal(current_ipl(), IPL_TTY);
	splx(outer);
	assert_int_equal(current_ipl(), IPL_NONE);
}

static void
openbsd_spl_left_raised_is_named(void **state)
{
	splnet();
	m9_assert_finding_with(M9_BAD_CONTEXT, "still raised", m9_check());
}

static void
openbsd_splx_of_junk_is_named(void **state)
{
	m9_assert_finding_with(
	    M9_BAD_CONTEXT, "no interrupt level", splx(0xa5a5));
	assert_int_equal(current_ipl(), IPL_NONE);
}

static void
assert_level(void *ipl)
{
	splassert(*(const int *)ipl);
}

static void
openbsd_splassert_wants_the_level(void **state)
{
	int level = IPL_NET, s;

	assert_kernel_prints(M9_BAD_CONTEXT,
	    "splassert: assert_level: want 4 have 0", assert_level(&level));
	s = splnet();
	assert_level(&level);
	splx(s);
}

static void
openbsd_splassert_in_a_handler_takes_any_level_of_its_kind(void **state)
{
	int net = IPL_NET, audio = IPL_AUDIO, soft = IPL_SOFTNET;

	m9_interrupt(M9_INTR_FAST, assert_level, &net);
	m9_interrupt(M9_INTR_FAST, assert_level, &audio);
	m9_interrupt(M9_INTR_THREAD, assert_level, &soft);
	assert_kernel_prints(M9_BAD_CONTEXT, "want 2",
	    m9_interrupt(M9_INTR_FAST, assert_level, &soft));
	assert_kernel_prints(M9_BAD_CONTEXT, "want 4",
	    m9_interrupt(M9_INTR_THREAD, assert_level, &net));
}

static void
openbsd_splassert_ctl_silences_or_panics(void **state)
{
	splassert_ctl = 0;
	splassert(IPL_NET);
	assert_no_finding();
	splassert_ctl = 4;
	assert_kernel_panics(
	    M9_BAD_CONTEXT, "spl assertion failure", splassert(IPL_NET));
	splassert_ctl = 1;
}

static void
openbsd_assertwaitok_refuses_a_mutex(void **state)
{
	struct mutex mtx = MUTEX_INITIALIZER(IPL_NONE);

	assertwaitok();
	mtx_enter(&mtx);
	assert_kernel_panics(
	    M9_BAD_CONTEXT, "non-zero mutex count: 1", assertwaitok());
}

static void
openbsd_kernel_lock_is_either_until_the_code_says(void **state)
{
	KERNEL_ASSERT_LOCKED();
	KERNEL_ASSERT_UNLOCKED();
	KERNEL_UNLOCK();
	assert_false(_kernel_lock_held());
	KERNEL_LOCK();
	KERNEL_LOCK();
	KERNEL_LOCK();
	allocate_waiting(NULL);
	KERNEL_UNLOCK();
	m9_assert_panics(KERNEL_ASSERT_UNLOCKED());
}

static void
openbsd_kernel_lock_must_balance(void **state)
{
	KERNEL_LOCK();
	m9_assert_finding_with(
	    M9_LOCK_MISUSE, "kernel lock was still held", m9_check());
	KERNEL_UNLOCK();
	assert_kernel_panics(
	    M9_LOCK_MISUSE, "&kernel_lock not locked", KERNEL_UNLOCK());
}

static void
take_kernel_lock(void *done)
{
	KERNEL_LOCK();
	count(done);
	KERNEL_UNLOCK();
}

static void
openbsd_kernel_lock_suits_an_interrupt_but_not_a_mutex(void **state)
{
	struct mutex mtx = MUTEX_INITIALIZER(IPL_NET);
	int done = 0;

	KERNEL_LOCK();
	m9_interrupt(M9_INTR_FAST, take_kernel_lock, &done);
	KERNEL_UNLOCK();
	assert_int_equal(done, 1);
	mtx_enter(&mtx);
	assert_kernel_panics(
	    M9_LOCK_ORDER, "blockable sleep lock", KERNEL_LOCK());
}

static void
openbsd_kassert_names_the_expression(void **state)
{
	KASSERT(hz == 100);
	assert_kernel_panics(M9_PANIC,
	    "kernel diagnostic assertion \"hz == 0\" failed: file",
	    KASSERT(hz == 0));
	assert_kernel_panics(
	    M9_PANIC, "hz is 100", KASSERTMSG(hz == 0, "hz is %d", hz));
}

static void
openbsd_atomics_give_the_right_values(void **state)
{
	unsigned int word = 1;
	unsigned long wide = 0;
	unsigned int *pointer = NULL;

	assert_int_equal(atomic_cas_uint(&word, 2, 9), 1);
	assert_int_equal(atomic_cas_uint(&word, 1, 4), 1);
	assert_int_equal(atomic_swap_uint(&word, 6), 4);
	assert_int_equal(atomic_dec_int_nv(&word), 5);
	atomic_setbits_int(&word, 0x10);
	atomic_clearbits_int(&word, 0x01U);
	assert_int_equal(atomic_load_int(&word), 0x14);
	assert_int_equal(atomic_add_long_nv(&wide, 1UL << 40), 1UL << 40);
	assert_null(atomic_cas_ptr(&pointer, NULL, &word));
	assert_ptr_equal(atomic_swap_ptr(&pointer, NULL), &word);
}

static void
openbsd_clocks_follow_the_virtual_one(void **state)
{
	const time_t booted = gettime();

	m9_clock_advance(2500 * M9_MSEC);
	assert_int_equal(ticks, 250);
	assert_int_equal(getuptime(), 2);
	assert_int_equal(gettime() - booted, 2);
	assert_int_equal(nsecuptime(), 2500 * M9_MSEC);
	assert_int_equal(tvtohz(&(struct timeval){ 1, 1 }), 102);
	assert_int_equal(tstohz(&(struct timespec){ 0, 0 }), 0);
}

static void
openbsd_rate_checks_limit_by_the_clock(void **state)
{
	const struct timeval second = { 1, 0 };
	struct timeval last = { 0, 0 }, last_pps = { 0, 0 };
	int pps = 0;

	for (int round = 0; round < 2; round++) {
		assert_true(ratecheck(&last, &second));
		assert_false(ratecheck(&last, &second));
		assert_true(ppsratecheck(&last_pps, &pps, 2));
		assert_true(ppsratecheck(&last_pps, &pps, 2));
		assert_false(ppsratecheck(&last_pps, &pps, 2));
		m9_clock_advance(M9_SEC);
	}
}

static void
openbsd_timespecs_carry_borrow_and_saturate(void **state)
{
	const struct timespec a = { 1, 600000000 };
	struct timespec ts;
	struct timeval tv;

	timespecadd(&a, &a, &ts);
	assert_int_equal(TIMESPEC_TO_NSEC(&ts), 3200 * M9_MSEC);
	assert_true(timespecisvalid(&ts) && timespeccmp(&a, &ts, <));
	timespecsub(&ts, &a, &ts);
	assert_true(timespeccmp(&a, &ts, ==));
	NSEC_TO_TIMESPEC(1600 * M9_MSEC + 1, &ts);
	assert_true(timespeccmp(&ts, &a, >));
	NSEC_TO_TIMEVAL(1600 * M9_MSEC + 1, &tv);
	assert_int_equal(TIMEVAL_TO_NSEC(&tv), 1600 * M9_MSEC);
	ts.tv_sec = LONG_MAX;
	assert_int_equal(TIMESPEC_TO_NSEC(&ts), INFSLP);
	timespecclear(&ts);
	assert_false(timespecisset(&ts));
}

static struct uio
user_uio(struct iovec *iov, int iovcnt, size_t resid, enum uio_rw rw)
{
	return (
	    struct uio){ iov, iovcnt, 0, resid, UIO_USERSPACE, rw, curproc };
}

static void
openbsd_uiomove_scatters_and_gathers(void **state)
{
	char text[] = "abcdefg", one[3] = "", two[5] = "";
	struct iovec iov[] = { { one, 2 }, { NULL, 0 }, { two, 4 } };
	struct uio uio = user_uio(iov, 3, 6, UIO_READ);

	assert_int_equal(uiomove(text, 3, &uio), 0);
	assert_int_equal(uiomove(text + 3, 4, &uio), 0);
	assert_string_equal(one, "ab");
	assert_string_equal(two, "cdef");
	assert_int_equal(uio.uio_resid, 0);
	assert_int_equal(uio.uio_offset, 6);

	iov[0] = (struct iovec){ two, 4 };
	uio = user_uio(iov, 1, 4, UIO_WRITE);
	assert_int_equal(uiomove(text, 7, &uio), 0);
	assert_string_equal(text, "cdefefg");
}

static void
openbsd_uiomove_faults_only_in_user_space(void **state)
{
	char from = 'x', to = 0;
	struct iovec iov = { &to, 1 };
	struct uio uio = user_uio(&iov, 1, 1, UIO_READ);

	m9_rule_add(
	    &(struct m9_rule){ .action = M9_EFAULT, .type = "copyout" });
	assert_int_equal(uiomove(&from, 1, &uio), EFAULT);
	assert_int_equal(uio.uio_resid, 1);
	uio.uio_segflg = UIO_SYSSPACE;
	assert_int_equal(uiomove(&from, 1, &uio), 0);
	assert_int_equal(to, 'x');
}

static void
openbsd_uiomove_checks_its_uio(void **state)
{
	char from[2] = "", to;
	struct iovec iov = { &to, 1 };
	static struct uio uio;

	uio = user_uio(&iov, 1, 2, UIO_READ);
	assert_kernel_panics(
	    M9_PANIC, "uio->uio_iovcnt > 0", uiomove(from, 2, &uio));
	uio.uio_procp = NULL;
	assert_kernel_panics(M9_PANIC, "uiomove: proc", uiomove(from, 1, &uio));
	uio.uio_rw = UIO_WRITE + 1;
	assert_kernel_panics(M9_PANIC, "uiomove: mode", uiomove(from, 1, &uio));
}

static void
openbsd_addlog_and_tablefull_reach_the_console(void **state)
{
	addlog("unit %d: ", 3);
	tablefull("proc");
	assert_string_equal(m9_console(), "unit 3: proc: table is full\n");
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(openbsd_spl_nests_and_never_lowers),
		m9_unit_test(openbsd_spl_left_raised_is_named),
		m9_unit_test(openbsd_splx_of_junk_is_named),
		m9_unit_test(openbsd_splassert_wants_the_level),
		m9_unit_test(
		    openbsd_splassert_in_a_handler_takes_any_level_of_its_kind),
		m9_unit_test(openbsd_splassert_ctl_silences_or_panics),
		m9_unit_test(openbsd_assertwaitok_refuses_a_mutex),
		m9_unit_test(openbsd_kernel_lock_is_either_until_the_code_says),
		m9_unit_test(openbsd_kernel_lock_must_balance),
		m9_unit_test(
		    openbsd_kernel_lock_suits_an_interrupt_but_not_a_mutex),
		m9_unit_test(openbsd_kassert_names_the_expression),
		m9_unit_test(openbsd_atomics_give_the_right_values),
		m9_unit_test(openbsd_clocks_follow_the_virtual_one),
		m9_unit_test(openbsd_rate_checks_limit_by_the_clock),
		m9_unit_test(openbsd_timespecs_carry_borrow_and_saturate),
		m9_unit_test(openbsd_uiomove_scatters_and_gathers),
		m9_unit_test(openbsd_uiomove_faults_only_in_user_space),
		m9_unit_test(openbsd_uiomove_checks_its_uio),
		m9_unit_test(openbsd_addlog_and_tablefull_reach_the_console),
	};

	return RUN_TESTS(tests);
}
