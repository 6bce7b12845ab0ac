/* A stack that is remembered must be the one that unwinding would give. */
#include <alloca.h>
#include <execinfo.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include <cmocka.h>

#include "host/walk.h"

#define MOST 128

static __thread unsigned differences;

/* The first frames differ, since the two calls are at two places. */
static void
compare(void)
{
	void *ours[MOST], *theirs[MOST];
	const size_t depth = host_walk(ours, MOST, NULL);

	differences += depth != (size_t)backtrace(theirs, MOST) || depth < 3 ||
	    memcmp(ours + 1, theirs + 1, (depth - 1) * sizeof(ours[0])) != 0;
}

/* The digits of a number choose the calls, and each frame has some room. */
static void
descend(unsigned path, size_t room)
{
	*(volatile char *)alloca(room + 1) = 0;
	if (path <= 1)
		compare();
	else if (path % 2 == 0)
		descend(path / 2, room);
	else
		descend((path - 1) / 2, room);
}

/* Many stacks end at the same depth, and each is met several times. */
static void *
every_path(void *count)
{
	differences = 0;
	for (unsigned i = 0; i < 64 * 9; i++)
		descend(i / 3 % 64, i / 192 * 16);
	*(unsigned *)count = differences;
	return NULL;
}

static void
stacks_of_one_depth_are_told_apart(void **state)
{
	unsigned count;

	every_path(&count);
	assert_int_equal(count, 0);
}

static void
threads_have_their_own(void **state)
{
	unsigned counts[2];
	pthread_t other;

	assert_int_equal(pthread_create(&other, NULL, every_path, counts), 0);
	every_path(&counts[1]);
	pthread_join(other, NULL);
	assert_int_equal(counts[0] + counts[1], 0);
}

static void
handler(int signo)
{
	compare();
}

static void
recurse(unsigned depth)
{
	if (depth == 0)
		compare();
	else
		recurse(depth - 1);
}

static void
so_are_those_that_are_not_kept(void **state)
{
	differences = 0;
	sigaction(SIGUSR1, &(struct sigaction){ .sa_handler = handler }, NULL);
	for (unsigned i = 0; i < 3; i++) {
		raise(SIGUSR1);
		recurse(MOST / 2);
		recurse(MOST * 2);
	}
	assert_int_equal(differences, 0);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(stacks_of_one_depth_are_told_apart),
		cmocka_unit_test(threads_have_their_own),
		cmocka_unit_test(so_are_those_that_are_not_kept),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
