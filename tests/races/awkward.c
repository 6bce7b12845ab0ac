/* Programs that could hang a scheduler, or mislead a search. */
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#include "scenario.h"

static lock_t lock;
static volatile unsigned flag;
static int count;

static void
set_flag(void *unused)
{
	ATOMIC_INC(&flag);
}

static void
spin_on_a_variable(void)
{
	struct m9_thread *t = m9_thread_start(set_flag, NULL);

	while (flag == 0)
		continue;
	m9_thread_join(t);
}

static void
spin_on_an_atomic(void)
{
	struct m9_thread *t = m9_thread_start(set_flag, NULL);

	while (ATOMIC_LOAD(&flag) == 0)
		continue;
	m9_thread_join(t);
}

static void
spin_on_a_timer(void)
{
	static timer_handle timer;

	TIMER_INIT(&timer, set_flag, NULL);
	TIMER_START(&timer, set_flag, NULL);
	while (flag == 0)
		continue;
	TIMER_DRAIN(&timer);
}

static void
poll_with_delay(void)
{
	struct m9_thread *t = m9_thread_start(set_flag, NULL);

	while (flag == 0)
		DELAY(10);
	m9_thread_join(t);
}

static void
poll_with_usleep(void)
{
	struct m9_thread *t = m9_thread_start(set_flag, NULL);

	while (flag == 0)
		usleep(100);
	m9_thread_join(t);
}

static void
await_flag(void)
{
	LOCK(&lock);
	while (flag == 0)
		SLEEP((void *)&flag, &lock);
	UNLOCK(&lock);
}

static void
announce(void *unused)
{
	LOCK(&lock);
	flag = 1;
	wakeup((void *)&flag);
	UNLOCK(&lock);
}

static void *
outsider_sleeps(void *unused)
{
	await_flag();
	return NULL;
}

static void *
outsider_wakes(void *unused)
{
	usleep(2000);
	announce(NULL);
	return NULL;
}

/* The test waits in libc, for a pthread that waits for a kernel thread. */
static void
join_a_pthread(void)
{
	struct m9_thread *t = m9_thread_start(announce, NULL);
	pthread_t id;

	pthread_create(&id, NULL, outsider_sleeps, NULL);
	pthread_join(id, NULL);
	m9_thread_join(t);
}

static void
woken_by_a_pthread(void)
{
	pthread_t id;

	pthread_create(&id, NULL, outsider_wakes, NULL);
	await_flag();
	pthread_join(id, NULL);
}

static void
add_one(void *unused)
{
	int seen;

	LOCK(&lock);
	seen = count;
	if (bug) {
		UNLOCK(&lock);
		LOCK(&lock);
	}
	count = seen + 1;
	UNLOCK(&lock);
}

static void
wrong_result(void)
{
	run_both(add_one, add_one, NULL);
	if (count != 2)
		exit(3);
}

static void
wait_for_two(void *unused)
{
	add_one(NULL);
	flag++;
}

static void
endless_in_one_order(void)
{
	run_both(wait_for_two, wait_for_two, NULL);
	while (*(volatile int *)&count != 2)
		continue;
}

static void
always_leaks(void)
{
	(void)ALLOCATE(int);
	run_both(add_one, add_one, NULL);
	if (count != 2)
		panic("an update was lost");
}

static int *shared;

/* Only the error path lets go of the lock too early. */
static void
grow(void *unused)
{
	int *bigger, *old;

	LOCK(&lock);
	bigger = malloc(2 * sizeof(int), M_DEVBUF, M_NOWAIT);
	old = shared;
	if (bigger != NULL || !bug)
		shared = bigger;
	UNLOCK(&lock);
	if (old != NULL)
		RELEASE(old);
	LOCK(&lock);
	if (bigger == NULL && shared == old)
		shared = NULL;
	UNLOCK(&lock);
}

static void
drop(void *unused)
{
	int *old;

	LOCK(&lock);
	old = shared;
	shared = NULL;
	UNLOCK(&lock);
	if (old != NULL)
		RELEASE(old);
}

static void
race_on_an_error_path(void)
{
	shared = ALLOCATE(int);
	run_both(grow, drop, NULL);
	drop(NULL);
}

static void
count_up(void *unused)
{
	for (int i = 0; i < 3; i++) {
		LOCK(&lock);
		count++;
		UNLOCK(&lock);
	}
}

static void
count_in_step(void *unused)
{
	for (int i = 0; i < 2; i++) {
		LOCK(&lock);
		flag += count == i + 1;
		UNLOCK(&lock);
	}
	if (flag == 2)
		panic("the two kept in step");
}

/* This needs three preemptions, so only PCT can find it. */
static void
in_step(void)
{
	run_both(count_up, count_in_step, NULL);
}

static void
one_thread(void)
{
	add_one(NULL);
}

int
main(int argc, char **argv)
{
	static const struct scenario all[] = { SCENARIO(spin_on_a_variable),
		SCENARIO(spin_on_an_atomic), SCENARIO(spin_on_a_timer),
		SCENARIO(poll_with_delay), SCENARIO(poll_with_usleep),
		SCENARIO(join_a_pthread), SCENARIO(woken_by_a_pthread),
		SCENARIO(wrong_result), SCENARIO(endless_in_one_order),
		SCENARIO(always_leaks), SCENARIO(race_on_an_error_path),
		SCENARIO(in_step), SCENARIO(one_thread), { 0 } };

	LOCK_INIT(&lock);
	return run_scenario(all, argc, argv);
}
