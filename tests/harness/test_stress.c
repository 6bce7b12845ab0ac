/* Many threads on a small budget, and a fork among them. */
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "harness/requests.h"
#include "support/child.h"

#define THREADS	       16
#define BUDGET	       (64 * KIB)
#define LARGE	       (60 * KIB)
#define LARGE_REQUESTS 25
#define ROUNDS	       500 /* for each thread, at the least */
#define FORKS	       25

struct worker {
	pthread_t thread;
	unsigned seed;
	unsigned long granted, refused, flaws;
};

static struct worker workers[THREADS];
static atomic_bool enough;

/* Nobody waits while holding memory, so every sleep can end. */
static void
work_once(struct worker *w)
{
	const size_t size = 1 + (size_t)rand_r(&w->seed) % (12 * KIB);
	const bool waits = rand_r(&w->seed) % 4 != 0;
	const int mark = (int)(w - workers);
	char *p = kalloc(size, waits ? M_WAITOK : M_NOWAIT);

	if (p == NULL) {
		w->refused++;
		w->flaws += waits;
		return;
	}
	w->granted++;
	memset(p, mark, size);
	sched_yield();
	w->flaws += !is_filled(p, size, mark);
	kfree(p);
}

static void *
work(void *worker)
{
	for (unsigned long i = 0; i < ROUNDS || !enough; i++)
		work_once(worker);
	return NULL;
}

static void
workers_start(size_t count)
{
	enough = false;
	for (size_t i = 0; i < count; i++) {
		workers[i] = (struct worker){ .seed = (unsigned)i };
		assert_int_equal(
		    pthread_create(&workers[i].thread, NULL, work, &workers[i]),
		    0);
	}
}

static struct worker
workers_stop(size_t count)
{
	struct worker sum = { 0 };

	enough = true;
	for (size_t i = 0; i < count; i++) {
		pthread_join(workers[i].thread, NULL);
		sum.granted += workers[i].granted;
		sum.refused += workers[i].refused;
		sum.flaws += workers[i].flaws;
	}
	return sum;
}

static int
every_other_size(const struct m9_request *q, void *unused)
{
	return q->size % 2 == 0;
}

static void
meddle(void)
{
	const int rule =
	    m9_rule_add(&(struct m9_rule){ .decide = every_other_size });

	m9_set_budget(BUDGET / 4);
	m9_set_limit("devbuf", 8 * KIB);
	m9_wait_asleep(1);
	m9_set_limit("devbuf", M9_DEFAULT);
	m9_set_budget(BUDGET);
	m9_rule_remove(rule);
}

/*
 * The workers go on until the large requests are through.  A lost wake-up or
 * a starved request therefore ends as out-of-space.
 */
static void
sixteen_threads_share_a_small_budget(void **state)
{
	const struct m9_type_stats *stats;
	struct worker sum;

	assert_configured("fail_prob=0.1,wait_timeout=30s");
	m9_set_budget(0);
	workers_start(THREADS);
	m9_wait_asleep(THREADS);
	m9_set_budget(BUDGET);
	for (int i = 0; i < LARGE_REQUESTS; i++) {
		meddle();
		kfree(kalloc(LARGE, M_WAITOK));
	}
	sum = workers_stop(THREADS);
	stats = m9_type_stats(NULL);
	assert_int_equal(sum.flaws, 0);
	assert_int_equal(stats->bytes, 0);
	assert_int_equal(stats->in_use, 0);
	assert_int_equal(stats->requests, sum.granted + LARGE_REQUESTS);
	assert_int_equal(stats->failures, sum.refused);
	assert_in_range(stats->peak_bytes, LARGE, BUDGET);
	assert_in_range(m9_injected(), 1, sum.refused);
}

static void
use_the_heap(void)
{
	m9_set_budget(M9_DEFAULT);
	for (size_t size = 1; size < 64 * KIB; size *= 2)
		kfree(kalloc(size, M_WAITOK));
	m9_assert_panics(panic("in the child"));
	if (m9_check() != 0)
		_exit(1);
	m9_reset();
	_exit(refuses(16, M_NOWAIT));
}

static void
a_child_forked_among_busy_threads_has_a_sound_heap(void **state)
{
	int bad_children = 0;

	assert_configured("budget=16K,wait_timeout=30s");
	workers_start(4);
	for (int i = 0; i < FORKS; i++) {
		const pid_t child = fork();
		int status = -1;

		if (child == 0)
			use_the_heap();
		waitpid(child, &status, 0);
		bad_children += status != 0;
	}
	assert_int_equal(workers_stop(4).flaws, 0);
	assert_int_equal(bad_children, 0);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(sixteen_threads_share_a_small_budget),
		m9_unit_test(
		    a_child_forked_among_busy_threads_has_a_sound_heap),
	};

	return RUN_TESTS(tests);
}
