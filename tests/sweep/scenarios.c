/*
 * Programs to sweep.  "scenarios NAME" runs one, and "scenarios -c NAME..."
 * passes each to m9_sweep().  The tests find lines here by their comments.
 */
#include <sys/wait.h>

#include <assert.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <malloc9.h>

#include "dialect.h"

#define try(size) kalloc_as(size, M_DEVBUF, M_NOWAIT)
#define get(size) kalloc_as(size, M_TEMP, M_WAITOK)
#define fails()	  refused(try(16))
#define ENTRY(name)         \
	{                   \
#name, name \
	}

static const char *argument = "";

static int
refused(void *p)
{
	kfree_as(p, M_DEVBUF);
	return p == NULL;
}

/* Add a line to the file "log", and leave no descriptor open. */
static void
note(const char *text)
{
	const int fd = open("log", O_WRONLY | O_CREAT | O_APPEND, 0600);

	dprintf(fd, "%s\n", text);
	close(fd);
}

static void
clean(void *unused)
{
	char pattern[] = "...";

	note("start");
	for (int i = 0; i < 3; i++)
		pattern[i] = fails() ? 'x' : '.';
	note(pattern);
}

static void
has_defaults(void *unused)
{
	m9_set_defaults(argument);
	clean(NULL);
	m9_reset();
	clean(NULL);
}

static void
never_fails(void *unused)
{
	kfree_as(get(16), M_TEMP);
}

static void
leaks(void *unused)
{
	/* The block that leaks. */
	void *held = get(24);

	/* The failure that leaks it. */
	if (!fails())
		kfree_as(held, M_TEMP);
}

static void
leaks_in_a_loop(void *unused)
{
	for (int i = 0; i < 10; i++)
		leaks(NULL);
	leaks(NULL);
}

/* Each run writes down which request failed. */
static void
logs_many_failures(void *unused)
{
	for (int i = 0; i < 2000; i++)
		if (fails()) {
			const int log =
			    open("log", O_WRONLY | O_CREAT | O_APPEND, 0600);

			dprintf(log, "%d\n", i);
			return;
		}
}

static void
already_leaks(void *unused)
{
	(void)try(16);
}

static void
already_exits(void *unused)
{
	(void)fails();
	exit(3);
}

static void
exits_on_failure(void *unused)
{
	if (fails())
		exit(3);
}

static void
says_it_is_wrong(void *unused)
{
	if (fails())
		m9_fail("wrong: %s", argument);
}

static void
asserts(void *unused)
{
	assert(!fails());
}

static void
every_sort_of_bug(void *unused)
{
	char *p = get(24);

	if (fails())
		p[24] = 0;
	if (fails())
		kfree_as(p, M_TEMP);
	if (fails())
		panic("out of luck");
	if (fails())
		kfree_as(p, M_DEVBUF);
	else
		kfree_as(p, M_TEMP);
}

static void
crashes_three_ways(void *unused)
{
	if (fails())
		raise(SIGKILL);
	if (fails())
		abort();
	if (fails())
		_exit(7);
	note("survived");
}

static void
spins(void *unused)
{
	if (fails())
		/* The endless loop. */
		for (volatile int again = 1; again;) {
		}
}

static void
hangs_deaf(void *unused)
{
	sigset_t all;

	if (!fails())
		return;
	note("hanging");
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, NULL);
	pause();
}

static void
errs_and_dies(void *unused)
{
	if (fails()) {
		kfree_as(get(16), M_DEVBUF);
		abort();
	}
	if (fails()) {
		kfree_as(get(16), M_DEVBUF);
		pause();
	}
}

static void
retries_patiently(void *unused)
{
	while (fails())
		DELAY(10);
	while (fails())
		yield();
}

static void
leaves_unchecked(void *unused)
{
	if (fails())
		_exit(0);
}

static void
dirties_a_global(void *unused)
{
	static int dirty;

	KASSERT(dirty++ == 0);
	clean(NULL);
}

static void
deletes(void *unused)
{
	unlink(argument);
	clean(NULL);
}

/* The two runs of the first point can only end together. */
static void
meets_its_twin(void *unused)
{
	const int first = fails(), second = fails();

	if (first)
		close(open("fifo", second ? O_RDONLY : O_WRONLY));
}

static void
idle(void *unused)
{
}

static void *
echo(void *channel)
{
	char c;

	return read(*(int *)channel, &c, 1) == 1 ? channel : NULL;
}

/* After the failure it needs a thread that started before. */
static void
needs_its_thread(void *unused)
{
	pthread_t thread;
	int channel[2];
	void *result;

	KASSERT(pipe(channel) == 0);
	pthread_create(&thread, NULL, echo, channel);
	leaks(NULL);
	KASSERT(write(channel[1], "x", 1) == 1);
	pthread_join(thread, &result);
	KASSERT(result == channel);
}

static void
leaks_on_a_thread(void *unused)
{
	m9_thread_join(m9_thread_start(leaks, NULL));
}

static void
joins_late(void *unused)
{
	struct m9_thread *early = m9_thread_start(idle, NULL);

	m9_settle();
	/* This reaps the first, so that only its handle is left. */
	m9_thread_join(m9_thread_start(idle, NULL));
	for (int i = 0; i < 50; i++)
		(void)fails();
	m9_thread_join(early);
}

static void
reads_a_file(void *unused)
{
	const int fd = open("input", O_RDONLY);
	char c;

	for (const char *next = "abc"; *next != '\0'; next++) {
		(void)fails();
		KASSERT(read(fd, &c, 1) == 1 && c == *next);
	}
	close(fd);
}

static void
waits_for_a_child(void *unused)
{
	const pid_t child = fork();
	int status;

	if (child == 0)
		_exit(fails() ? 1 : 5);
	(void)fails();
	KASSERT(waitpid(child, &status, 0) == child);
	KASSERT(WEXITSTATUS(status) == 5);
}

static void
ignores_children(void *unused)
{
	signal(SIGCHLD, SIG_IGN);
	if (fails())
		raise(SIGKILL);
}

static void
copies(void *unused)
{
	char *held = get(1);

	if (copyin("x", held, 1) == 0)
		kfree_as(held, M_TEMP);
}

static void
resets_over_a_live_block(void *unused)
{
	(void)get(16);
	(void)fails();
	m9_reset();
	leaks(NULL);
	m9_reset();
}

static void
does_not_repeat(void *unused)
{
	if (access("log", F_OK) != 0)
		(void)fails();
	note("ran");
}

static void
sweeps_inside(void *unused)
{
	m9_sweep(leaks, NULL);
}

static void
sleep_for_memory(void *unused)
{
	kfree_as(get(100), M_TEMP);
}

static void
sleeps_and_fails(void *unused)
{
	void *held = try(1000);
	struct m9_thread *sleeper;

	m9_set_budget(0);
	(void)fails();
	sleeper = m9_thread_start(sleep_for_memory, NULL);
	m9_wait_asleep(1);
	m9_set_budget(M9_DEFAULT);
	m9_thread_join(sleeper);
	kfree_as(held, M_DEVBUF);
}

static void
has_too_many_points(void *unused)
{
	for (int i = 0; i <= 500000; i++)
		(void)fails();
}

static const struct scenario {
	const char *name;
	void (*run)(void *);
} scenarios[] = { ENTRY(clean), ENTRY(has_defaults), ENTRY(never_fails),
	ENTRY(leaks), ENTRY(leaks_in_a_loop), ENTRY(logs_many_failures),
	ENTRY(already_leaks), ENTRY(already_exits), ENTRY(exits_on_failure),
	ENTRY(says_it_is_wrong), ENTRY(asserts), ENTRY(every_sort_of_bug),
	ENTRY(crashes_three_ways), ENTRY(spins), ENTRY(hangs_deaf),
	ENTRY(errs_and_dies), ENTRY(retries_patiently), ENTRY(leaves_unchecked),
	ENTRY(dirties_a_global), ENTRY(deletes), ENTRY(meets_its_twin),
	ENTRY(needs_its_thread), ENTRY(leaks_on_a_thread), ENTRY(joins_late),
	ENTRY(reads_a_file), ENTRY(waits_for_a_child), ENTRY(ignores_children),
	ENTRY(copies), ENTRY(resets_over_a_live_block), ENTRY(does_not_repeat),
	ENTRY(sweeps_inside), ENTRY(sleeps_and_fails),
	ENTRY(has_too_many_points) };

static const struct scenario *
named(const char *name)
{
	for (size_t i = 0; i < sizeof(scenarios) / sizeof(scenarios[0]); i++)
		if (strcmp(scenarios[i].name, name) == 0)
			return &scenarios[i];
	m9_fail("no scenario is named %s", name);
}

int
main(int argc, char **argv)
{
	int worst = 0;

	if (argv[1][0] != '-') {
		argument = argc > 2 ? argv[2] : "";
		named(argv[1])->run(NULL);
		return 0;
	}
	/* -C: a caller that has no use for its children. */
	if (argv[1][1] == 'C')
		signal(SIGCHLD, SIG_IGN);
	for (int i = 2; i < argc; i++) {
		const int status = m9_sweep(named(argv[i])->run, NULL);

		worst = MAX(worst, status);
	}
	return worst;
}
