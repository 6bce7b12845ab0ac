/* Bad pointers and bad instructions as findings. */
#include <sys/mman.h>

#include <pthread.h>

#include "support/bugs.h"
#include "support/child.h"

struct softc {
	long flags;
	struct softc *next;
	void (*handler)(void);
};

static struct softc *volatile nowhere;
static volatile size_t length = 100; /* so that memcpy is called */
static int fault_line;		     /* each bug stores its line here */

static UNWATCHED void
set_flags(void *softc)
{
	ON_LINE(fault_line, ((struct softc *)softc)->flags = 1);
}

static UNWATCHED void
read_next(void *softc)
{
	ON_LINE(fault_line, nowhere = ((struct softc *)softc)->next);
}

static UNWATCHED void
follow_next(void *softc)
{
	ON_LINE(fault_line, ((struct softc *)softc)->next->flags = 1);
}

static UNWATCHED void
call_handler(void *softc)
{
	ON_LINE(fault_line, ((struct softc *)softc)->handler());
}

static void
copy_from(void *source)
{
	static char buffer[100];

	ON_LINE(fault_line, memcpy(buffer, source, length));
}

static UNWATCHED void
recurse(void *unused)
{
	volatile char frame[4000];

	frame[0] = 1;
	if (length != 0)
		recurse(unused);
	frame[1] = frame[0];
}

static void
do_nothing(void)
{
}

static const struct m9_finding *
assert_fault(void (*bug)(void *), void *arg, const char *text)
{
	const struct m9_finding *f = m9_expect(M9_FAULT, bug, arg);

	assert_non_null(f);
	assert_true(f->panicked);
	assert_contains(f->message, text);
	assert_contains(m9_locate(f->site).file, "test_faults.c");
	if (bug != recurse)
		assert_int_equal(m9_locate(f->site).line, fault_line);
	return f;
}

static void
a_null_pointer_is_named(void **state)
{
	assert_fault(set_flags, NULL, "a NULL pointer was");
	assert_fault(read_next, NULL, "at offset 8");
	assert_fault(set_flags, (void *)-16L, "at offset -16");
}

static void
a_read_is_told_from_a_write(void **state)
{
#ifndef __x86_64__
	skip();
#endif
	assert_fault(set_flags, NULL, "was written");
	assert_fault(read_next, NULL, "was read");
}

static void
a_null_pointer_shows_the_allocation_that_failed(void **state)
{
	const char *report;

	m9_fail_nth(1);
	report = STDERR_OF(set_flags(kalloc(sizeof(struct softc), M_NOWAIT)));
	assert_contains(report, "\n    last NULL  a_null_pointer_shows_");
	assert_contains(report, "\n    faulted    set_flags ");
}

static void
a_pointer_from_uninitialised_memory_is_named(void **state)
{
	struct softc *sc = kalloc(sizeof(*sc), M_WAITOK);

	assert_fault(follow_next, sc, "uninitialised memory");
	assert_fault(call_handler, sc, "uninitialised memory was called");
}

static void
a_pointer_from_freed_memory_is_named(void **state)
{
	struct softc *sc = kalloc(sizeof(*sc), M_WAITOK | M_ZERO);

#ifndef __x86_64__
	skip(); /* qemu-user gives 0 for an address that its host lacks. */
#endif
	sc->next = sc;
	sc->handler = do_nothing;
	kfree(sc);
	assert_fault(follow_next, sc, "freed memory");
	assert_fault(call_handler, sc, "freed");
}

static void
a_call_through_null_is_named_at_the_call(void **state)
{
	struct softc sc = { 0 };

	assert_fault(call_handler, &sc, "a NULL pointer was called");
}

static void
a_fault_in_memcpy_belongs_to_its_caller(void **state)
{
	assert_fault(copy_from, NULL, "a NULL pointer");
}

static void
good_pointers_are_silent(void **state)
{
	struct softc *sc = kalloc(100, M_WAITOK);

	sc->next = sc;
	sc->handler = do_nothing;
	set_flags(sc);
	follow_next(sc);
	call_handler(sc);
	copy_from(sc);
	kfree(sc);
	assert_no_finding();
}

static void
sigbus_is_a_fault_too(void **state)
{
	FILE *empty = capture_file();
	void *p = mmap(NULL, 4096, PROT_WRITE, MAP_SHARED, fileno(empty), 0);

	assert_ptr_equal(
	    assert_fault(set_flags, p, "the bad address")->address, p);
	munmap(p, 4096);
	fclose(empty);
}

#ifdef __x86_64__
static void
divide(void *divisor)
{
	ON_LINE(fault_line, length = 100 / *(size_t *)divisor);
}

static void
trap_if(void *condition)
{
	ON_LINE(fault_line, condition != NULL ? __builtin_trap() : (void)0);
}

static void
read_port(void *unused)
{
	fault_line = __LINE__ + 1;
	__asm__ volatile("inw %%dx, %%ax" : : : "ax");
}

static void
read_cr3(void *unused)
{
	fault_line = __LINE__ + 1;
	__asm__ volatile("mov %%cr3, %%r8" : : : "r8");
}
#endif

/* aarch64 divides by zero without a trap. */
static void
a_bad_instruction_is_named(void **state)
{
#ifdef __x86_64__
	assert_fault(divide, &(size_t){ 0 }, "divided by zero");
	assert_fault(trap_if, state, "an illegal instruction");
	assert_fault(read_port, NULL, "a privileged instruction");
	assert_fault(read_cr3, NULL, "a privileged instruction");
	assert_fault(set_flags, (void *)(1UL << 60), "a wild pointer");
	assert_null(m9_catch(divide, &(size_t){ 1 }));
	assert_null(m9_catch(trap_if, NULL));
#else
	skip();
#endif
}

static void
a_stack_overflow_is_named_each_time(void **state)
{
	assert_fault(recurse, NULL, "the stack overflowed");
	assert_fault(recurse, NULL, "the stack overflowed");
}

static void
a_fault_is_found_at_every_checks_level(void **state)
{
	assert_configured("checks=kernel");
	assert_fault(set_flags, NULL, "NULL pointer");
	assert_configured("checks=none");
	assert_fault(set_flags, NULL, "NULL pointer");
}

static void
a_fault_on_another_thread_stops_that_thread(void **state)
{
	const struct m9_finding *f, *volatile stopped = NULL;

	f = m9_assert_finding(M9_FAULT,
	    stopped = m9_thread_join(m9_thread_start(set_flags, NULL)));
	assert_ptr_equal(stopped, f);
	assert_int_equal(m9_locate(f->site).line, fault_line);
}

static void
a_stack_overflow_on_another_thread_is_named(void **state)
{
#ifdef __SANITIZE_THREAD__
	skip(); /* TSan's own shadow stack gives out first. */
#endif
	m9_assert_finding_with(M9_FAULT, "the stack overflowed",
	    m9_thread_join(m9_thread_start(recurse, NULL)));
}

static void
crash(void)
{
	set_flags(NULL);
}

static void *
crash_on_thread(void *unused)
{
	crash();
	return unused;
}

static void
crash_on_a_pthread(void)
{
	pthread_t thread;

	pthread_create(&thread, NULL, crash_on_thread, NULL);
	pthread_join(thread, NULL);
	printf("went on");
}

static void
send_sigsegv(void)
{
	kill(getpid(), SIGSEGV);
}

static void
an_uncaught_fault_is_printed_and_aborts(void **state)
{
	const struct child *c = run_child(crash, "");

	assert_int_equal(c->status, SIGNALLED(SIGABRT));
	assert_contains(c->err, "malloc9: fault: a NULL pointer was");
	assert_contains(c->err, "faulted    set_flags ");
}

static void
a_fault_on_a_plain_pthread_fails_the_program(void **state)
{
	const struct child *c = run_child(crash_on_a_pthread, "");

	assert_int_equal(c->status, 1);
	assert_string_equal(c->out, "went on");
	assert_contains(c->err, "faulted    set_flags ");
}

static void
a_signal_that_was_sent_is_no_fault(void **state)
{
	const struct child *c = run_child(send_sigsegv, "");

	assert_true(c->status > SIGNALLED(0));
	assert_null(strstr(c->err, "malloc9: fault"));
}

static void
a_fault_is_catchable_under_plain_cmocka(void **state)
{
	assert_fault(set_flags, NULL, "NULL pointer");
}

/*
 * A group with no glue, whose tests crash.
 */

static void
crashing(void **unused)
{
	crash();
}

static void
overrunning(void **unused)
{
	peek(kalloc(8, M_WAITOK), 8);
}

static void
passing(void **unused)
{
	assert_int_equal(m9_type_stats("devbuf")->requests, 2);
}

static void
plain_group_then_crash(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(crashing),
		cmocka_unit_test(overrunning), cmocka_unit_test(overrunning),
		cmocka_unit_test(passing) };

	printf("%d failed\n", RUN_TESTS(tests));
	crash();
}

static void
plain_cmocka_goes_on_after_a_fault(void **state)
{
	const struct child *c;
	const char *first;

#ifdef __SANITIZE_THREAD__
	skip(); /* TSan does not see cmocka leave its own handler. */
#endif
	c = run_child(plain_group_then_crash, "guard=all");
	first = strstr(c->err, "malloc9: overflow");
	assert_contains(c->out, "3 failed");
	assert_non_null(first);
	assert_contains(first + 1, "malloc9: overflow");
	assert_contains(first, "malloc9: fault: a NULL pointer");
	assert_int_equal(c->status, SIGNALLED(SIGABRT));
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(a_null_pointer_is_named),
		m9_unit_test(a_read_is_told_from_a_write),
		m9_unit_test(a_null_pointer_shows_the_allocation_that_failed),
		m9_unit_test(a_pointer_from_uninitialised_memory_is_named),
		m9_unit_test(a_pointer_from_freed_memory_is_named),
		m9_unit_test(a_call_through_null_is_named_at_the_call),
		m9_unit_test(a_fault_in_memcpy_belongs_to_its_caller),
		m9_unit_test(good_pointers_are_silent),
		m9_unit_test(sigbus_is_a_fault_too),
		m9_unit_test(a_bad_instruction_is_named),
		m9_unit_test(a_stack_overflow_is_named_each_time),
		m9_unit_test(a_fault_is_found_at_every_checks_level),
		m9_unit_test(a_fault_on_another_thread_stops_that_thread),
		m9_unit_test(a_stack_overflow_on_another_thread_is_named),
		cmocka_unit_test(an_uncaught_fault_is_printed_and_aborts),
		cmocka_unit_test(a_fault_on_a_plain_pthread_fails_the_program),
		cmocka_unit_test(a_signal_that_was_sent_is_no_fault),
		cmocka_unit_test(a_fault_is_catchable_under_plain_cmocka),
		cmocka_unit_test(plain_cmocka_goes_on_after_a_fault),
	};

	return RUN_TESTS(tests);
}
