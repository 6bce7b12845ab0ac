/*
 * Programs whose sweeps are easy to misjudge: "verdicts NAME [NUMBER]".  With a
 * number other than 0, one that has a bug has it fixed.
 */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/task.h>

#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#include <malloc9.h>

#include "dialect.h"

#define ENTRY(name)         \
	{                   \
#name, name \
	}

static int number;

static void *
wrapper(void)
{
	return kalloc_as(64, M_DEVBUF, M_NOWAIT);
}

static void
put(void *p)
{
	kfree_as(p, M_DEVBUF);
}

static void
first(void)
{
	void *a = wrapper();
	void *b = wrapper();

	put(b);
	if (b != NULL || number)
		put(a);
}

static void
second(void)
{
	void *a = wrapper();
	void *b = wrapper();

	/* It differs from first(), or an optimiser would merge the two. */
	put(b);
	if (b != NULL || number > 0)
		put(a);
}

static void
two_bugs(void)
{
	first();
	second();
}

static void
one_bug_by_two_ways(void)
{
	first();
	for (int i = 0; i < 50; i++)
		first();
}

static void
recurse(int depth)
{
	first();
	if (depth != 0)
		recurse(depth - 1);
}

static void
one_bug_at_each_depth(void)
{
	recurse(5);
}

static void
unwinds_a_loop(void)
{
	void *blocks[400];
	size_t count = 0;

	while (count < nitems(blocks) && (blocks[count] = wrapper()) != NULL)
		count++;
	if (count == nitems(blocks) || number)
		while (count != 0)
			put(blocks[--count]);
}

static void
leaks_and_crashes(void)
{
	char *p;

	(void)kalloc_as(8, M_TEMP, M_WAITOK);
	if ((p = wrapper()) != NULL || !number)
		*p = 0;
	put(p);
}

static void
leaks_through_one_wrapper(void)
{
	(void)wrapper();
	second();
}

static void
panics_at_once(void)
{
	put(wrapper());
	panic("always");
}

static void *
library_add(void)
{
	void *p = wrapper();

	if (p == NULL)
		panic("library_add: no memory");
	return p;
}

static void
uses_a_library(void)
{
	put(library_add());
	first();
}

static void
open_device(void *unused)
{
	void *early = wrapper();

	if (early != NULL)
		put(kalloc_as(8, M_DEVBUF, M_WAITOK | M_CANFAIL));
	put(early);
}

static void
holds_a_request(void)
{
	struct m9_thread *t;

	m9_rule_add(&(struct m9_rule){ .action = M9_HOLD, .nth = 1 });
	t = m9_thread_start(open_device, NULL);
	m9_wait_asleep(1);
	m9_release();
	m9_thread_join(t);
	put(kalloc_as(8, M_DEVBUF, M_WAITOK));
}

static void
waits_for_nobody(void)
{
	put(wrapper());
	m9_wait_asleep(1);
}

static void
sleep_for_good(void *channel)
{
	tsleep_nsec(channel, 0, "idle", INFSLP);
}

static void
spin(void)
{
	for (volatile int again = 1; again;) {
	}
}

static void
hangs_with_a_sleeper(void)
{
	void *p = wrapper();

	m9_thread_start(sleep_for_good, &number);
	m9_settle();
	if (p == NULL)
		spin();
	put(p);
}

static void
leaks_then_hangs(void)
{
	void *p;

	first();
	if (m9_injected() != 0)
		return;
	if ((p = wrapper()) == NULL) {
		close(open("hanging", O_WRONLY | O_CREAT, 0600));
		pause();
	}
	put(p);
}

static void
requeue(void *task)
{
	task_add(systq, task);
}

static void
has_an_endless_task(void)
{
	static struct task task;

	put(wrapper());
	task_set(&task, requeue, &task);
	task_add(systq, &task);
	m9_settle();
	task_del(systq, &task);
}

static void
fails_the_nth(void)
{
	/* The rule. */
	m9_fail_nth((unsigned long)number);
	put(wrapper());
}

static void
overflows_an_integer(void)
{
	volatile int count = INT_MAX - number;
	void *p = wrapper();

	if (p == NULL)
		/* The overflow. */
		count++;
	put(p);
}

static void
overruns_the_stack(void)
{
	volatile char name[8] = "";
	void *p = wrapper();

	if (p == NULL)
		name[sizeof(name) - (size_t)number] = 0;
	put(p);
}

static void
reads_past_a_block(void)
{
	volatile char *held = kalloc_as(8, M_DEVBUF, M_WAITOK | M_ZERO);
	void *p = wrapper();

	if (p == NULL)
		held[0] = held[8 - number];
	put(p);
	put((void *)held);
}

int
main(int argc, char **argv)
{
	static const struct {
		const char *name;
		void (*run)(void);
	} programs[] = { ENTRY(two_bugs), ENTRY(one_bug_by_two_ways),
		ENTRY(one_bug_at_each_depth), ENTRY(unwinds_a_loop),
		ENTRY(leaks_and_crashes), ENTRY(leaks_through_one_wrapper),
		ENTRY(panics_at_once), ENTRY(uses_a_library),
		ENTRY(holds_a_request), ENTRY(waits_for_nobody),
		ENTRY(hangs_with_a_sleeper), ENTRY(leaks_then_hangs),
		ENTRY(has_an_endless_task), ENTRY(fails_the_nth),
		ENTRY(overflows_an_integer), ENTRY(overruns_the_stack),
		ENTRY(reads_past_a_block) };

	number = argc > 2 ? (int)strtol(argv[2], NULL, 10) : 0;
	for (size_t i = 0; i < nitems(programs); i++)
		if (strcmp(programs[i].name, argv[1]) == 0) {
			programs[i].run();
			return 0;
		}
	m9_fail("no program is named %s", argv[1]);
}
