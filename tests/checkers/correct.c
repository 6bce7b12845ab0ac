/* A correct program that uses much of the simulator.  No checker may object. */
#include <stdlib.h>

#include "support/bugs.h"
#include "support/capture.h"

#include <sys/time.h>
#ifdef M9_NETBSD
#include <sys/cprng.h>
#endif

#define THREADS 4

/* Each byte is written and then read, and zeroed ones are only read. */
static void
use_every_size(void)
{
	FOREACH_SIZE(size, size_classes) {
		char *p = kalloc(size, M_WAITOK);
		char *zeroed = kalloc(size, M_WAITOK | M_ZERO);

		memset(p, STRAY, size);
#ifndef M9_OPENBSD
		p = realloc(p, size + 1, M_DEVBUF, M_WAITOK);
#endif
		assert_true(is_filled(p, size, STRAY));
		assert_true(is_filled(zeroed, size, 0));
		kfree(p);
		kfree(zeroed);
	}
}

static void
use_every_level(void)
{
	static const char *const options[] = { "quarantine=0", "checks=kernel",
		"checks=none", "checks=strict,guard=all",
		"guard=none,stack_depth=8" };

	for (size_t i = 0; i < nitems(options); i++) {
		assert_configured(options[i]);
		use_every_size();
		use_every_size();
	}
}

static void
work(void *unused)
{
	for (size_t i = 1; i <= 200; i++) {
		char *p = kalloc(i * 50, M_WAITOK);

		memset(p, STRAY, i * 50);
		kfree(p);
	}
}

/* The threads sleep at once, and then get blocks that others have written. */
static void
share_a_small_budget(void)
{
	struct m9_thread *threads[THREADS];
	void *all;

	assert_configured("budget=16K,reserve=0,quarantine=0");
	all = kalloc(16384, M_WAITOK);
	for (size_t i = 0; i < THREADS; i++)
		threads[i] = m9_thread_start(work, NULL);
	m9_wait_asleep(THREADS);
	kfree(all);
	for (size_t i = 0; i < THREADS; i++)
		assert_null(m9_thread_join(threads[i]));
}

static void
panic_holding_a_block(void *unused)
{
	assert_non_null(kalloc(100, M_WAITOK));
	panic("half way");
}

static void
catch_panics(void)
{
	const struct m9_finding *f;

	f = m9_assert_panics(panic_holding_a_block(NULL));
	assert_string_equal(
	    m9_locate(f->site).function, "panic_holding_a_block");
	m9_assert_finding(M9_PANIC,
	    m9_thread_join(m9_thread_start(panic_holding_a_block, NULL)));
}

static void
leave_a_sleeper_for_the_reset(void)
{
	m9_set_budget(0);
	m9_thread_start(work, NULL);
	m9_wait_asleep(1);
}

static void
attach_and_detach(void *unused)
{
	char *a = kalloc(100, M_NOWAIT | M_ZERO), *b = kalloc(50000, M_NOWAIT);

	if (a != NULL && b != NULL)
		memcpy(b, a, 100);
	if (a != NULL)
		kfree(a);
	if (b != NULL)
		kfree(b);
}

static void
sweep(void)
{
	const char *summary =
	    STDERR_OF(assert_int_equal(m9_sweep(attach_and_detach, NULL), 0));

	assert_null(strstr(summary, "=="));
}

static void
copy_through_the_kernel(void)
{
	char *p = kalloc(6, M_WAITOK), user[6];

	assert_int_equal(copyin("hello", p, 6), 0);
	assert_int_equal(copyout(p, user, 6), 0);
	assert_int_equal(copyin(NULL, p, 6), EFAULT);
	assert_string_equal(user, "hello");
	kfree(p);
}

/* The simulator writes each of these, and the program branches on it. */
static void
read_results(void)
{
	char name[16], copy[16], random[8], user[8];
	struct timeval now;
	size_t done;

	snprintf(name, sizeof(name), "xx%d", 0);
	strlcpy(copy, name, sizeof(copy));
	assert_true(name[3] == '\0' && copy[3] == '\0');
	assert_int_equal(copyinstr("abc", copy, sizeof(copy), &done), 0);
	assert_true(done == 4 && copy[2] == 'c');
	microtime(&now);
	assert_true(now.tv_sec > 0);
#ifndef M9_NETBSD
	arc4random_buf(random, sizeof(random));
#else
	cprng_fast(random, sizeof(random));
#endif
	assert_int_equal(copyout(random, user, sizeof(random)), 0);
}

/* Only a kept block points to libc's, and nothing points to the kept one. */
static void
keep_a_block_for_good(void)
{
	void **table = kalloc(sizeof(*table), M_WAITOK);

	*table = calloc(1, 10);
	m9_keep(table);
}

int
main(void)
{
	static void (*const parts[])(void) = { use_every_size, use_every_level,
		sweep, copy_through_the_kernel, read_results,
		share_a_small_budget, catch_panics,
		leave_a_sleeper_for_the_reset, use_every_size };

	for (size_t i = 0; i < nitems(parts); i++) {
		parts[i]();
		assert_int_equal(m9_check(), 0);
		m9_reset();
	}
	keep_a_block_for_good();
	return 0;
}
