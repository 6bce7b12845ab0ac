/* Panics and resets without end leave the process no larger. */
#include <dirent.h>
#include <malloc.h>

#include "harness/requests.h"
#include "support/capture.h"

/* One block of libc's lost in each round would be far more than this. */
#define HEAP_SLACK     (16 * KIB)
#define RESIDENT_SLACK (2048 * KIB)

/* TSan and qemu are slow, and their own memory counts as resident. */
#if defined(__x86_64__) && !defined(__SANITIZE_THREAD__)
#define NATIVE 1
#else
#define NATIVE 0
#endif

struct footprint {
	size_t heap, resident, descriptors, mappings;
};

static struct footprint
measure(void)
{
	struct footprint now = { .heap = mallinfo2().uordblks };
	DIR *descriptors = opendir("/proc/self/fd");
	FILE *f = fopen("/proc/self/maps", "r");
	char line[128], *resident;

	for (int c; (c = getc(f)) != EOF;)
		now.mappings += c == '\n';
	fclose(f);
	while (readdir(descriptors) != NULL)
		now.descriptors++;
	closedir(descriptors);
	f = fopen("/proc/self/statm", "r");
	assert_non_null(resident = strchr(fgets(line, sizeof(line), f), ' '));
	now.resident = strtoul(resident, NULL, 10) * (size_t)getpagesize();
	fclose(f);
	return now;
}

static void
check_flat(void (*round)(int), int rounds)
{
	struct footprint before = { 0 }, after;

	/* The page map grows until resets have been once round the arena. */
	assert_configured("checks=none");
	assert_false(refuses(128 * KIB * KIB, M_WAITOK));
	m9_reset();
	for (int i = -rounds / 5; i < rounds; i++) {
		if (i == 0)
			before = measure();
		round(i < 0 ? -i : i);
		m9_reset();
	}
	after = measure();
	assert_in_range(after.heap, 0, before.heap + HEAP_SLACK);
#if NATIVE
	assert_in_range(after.resident, 0, before.resident + RESIDENT_SLACK);
#endif
	assert_int_equal(after.descriptors, before.descriptors);
	assert_in_range(after.mappings, 0, before.mappings + 4);
}

static void
panic_now(void *unused)
{
	panic("again");
}

static void
panic_in_hook(const struct m9_finding *f, void *unused)
{
	panic_now(NULL);
}

static int
panic_in_callback(const struct m9_request *q, void *unused)
{
	panic("again");
}

static void
panic_somehow(int i)
{
	char *const p = kalloc(i % 64 == 0 ? 20 * KIB : 48, M_WAITOK);

	switch (i % 64) {
	case 1:
		assert_configured("guard=all");
		m9_assert_panics(poke(kalloc(64, M_WAITOK), 64));
		break;
	case 2:
		m9_set_panic_hook(panic_in_hook, NULL);
		m9_assert_panics(panic_now(NULL));
		m9_set_panic_hook(NULL, NULL);
		break;
	case 3:
		add_rule(.decide = panic_in_callback);
		m9_assert_panics(kalloc(16, M_NOWAIT));
		break;
	case 4:
		m9_assert_panics(m9_interrupt(M9_INTR_FAST, panic_now, NULL));
		break;
	case 5:
		m9_set_budget(0);
		m9_assert_panics(kalloc(16, M_WAITOK));
		break;
	default:
		kfree(p);
		m9_assert_panics(kfree(p));
	}
}

static void
a_hundred_thousand_panics_leave_no_trace(void **state)
{
	check_flat(panic_somehow, NATIVE ? 100000 : 5000);
}

static void
panic_among_threads(int i)
{
	static struct order o;

	m9_set_budget(0);
	order_place(&o, 16, M_WAITOK, 1);
	m9_assert_finding(
	    M9_PANIC, m9_thread_join(m9_thread_start(panic_now, NULL)));
	m9_assert_panics(panic_now(NULL));
}

static void
panics_with_threads_and_sleepers_leave_no_trace(void **state)
{
	check_flat(panic_among_threads, 300);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(a_hundred_thousand_panics_leave_no_trace),
		m9_unit_test(panics_with_threads_and_sleepers_leave_no_trace),
	};

	return RUN_TESTS(tests);
}
