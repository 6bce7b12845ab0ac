/*
 * workload NAME COUNT [LIVE]
 *
 * Print the nanoseconds for one of COUNT steps, then the peak resident and the
 * peak simulated memory in KiB.
 */
#include <sys/mman.h>
#include <sys/resource.h>

#include <err.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "allocator.h"
#include "clock.h"

#define TEST_BLOCKS 20

struct churn {
	size_t live;
	size_t smallest;
	size_t largest;
	size_t steps;
	uint64_t random;
	double elapsed;
	pthread_barrier_t *start;
};

/* xorshift64, scaled to below a bound without a division. */
static inline size_t
below(uint64_t *state, size_t bound)
{
	*state ^= *state << 13;
	*state ^= *state >> 7;
	*state ^= *state << 17;
	return (size_t)((*state >> 32) * bound >> 32);
}

static inline char *
touched(size_t size)
{
	char *p = get(size);

	if (p == NULL)
		errx(1, "out of memory");
	p[0] = p[size - 1] = 1;
	return p;
}

static inline void
replace(const struct churn *c, char **blocks, uint64_t *random, size_t steps)
{
	const size_t live = c->live, smallest = c->smallest;
	const size_t spread = c->largest - smallest + 1;

	while (steps-- != 0) {
		char **victim = &blocks[below(random, live)];

		put(*victim);
		*victim = touched(smallest + below(random, spread));
	}
}

/* Replace random members of a set of live blocks, after warming up. */
static void *
churn(void *arg)
{
	struct churn *c = arg;
	uint64_t random = c->random;
	char **blocks = mmap(NULL, c->live * sizeof(char *),
	    PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	double began;

	if (blocks == MAP_FAILED)
		err(1, "mmap");
	for (size_t i = 0; i < c->live; i++)
		blocks[i] = touched(
		    c->smallest + below(&random, c->largest - c->smallest + 1));
	replace(c, blocks, &random, c->steps / 4);
	if (c->start != NULL)
		pthread_barrier_wait(c->start);
	began = nanoseconds();
	replace(c, blocks, &random, c->steps);
	c->elapsed = nanoseconds() - began;
	for (size_t i = 0; i < c->live; i++)
		put(blocks[i]);
	return NULL;
}

/* Each thread makes half of the steps; the time is the slower one's. */
static double
two_threads(struct churn first)
{
	pthread_barrier_t start;
	struct churn second;
	pthread_t other;

	pthread_barrier_init(&start, NULL, 2);
	first.start = &start;
	first.steps /= 2;
	second = first;
	second.random++;
	if (pthread_create(&other, NULL, churn, &second) != 0)
		errx(1, "cannot start a thread");
	churn(&first);
	pthread_join(other, NULL);
	return first.elapsed > second.elapsed ? first.elapsed : second.elapsed;
}

/* Each test ends with malloc9's checks and a reset; the wrapper has neither. */
static double
short_tests(struct churn c)
{
	const double began = nanoseconds();
	char *blocks[TEST_BLOCKS];

	while (c.steps-- != 0) {
		for (size_t i = 0; i < TEST_BLOCKS; i++)
			blocks[i] = touched(c.smallest +
			    below(&c.random, c.largest - c.smallest + 1));
		for (size_t i = 0; i < TEST_BLOCKS; i++)
			put(blocks[i]);
		if (end_test() != 0)
			errx(1, "a test had findings");
	}
	return nanoseconds() - began;
}

int
main(int argc, char **argv)
{
	struct churn c = { .live = 1024,
		.smallest = 9,
		.largest = 512,
		.random = 88172645463325252 };
	struct rusage usage;

	if (argc < 3 || (c.steps = strtoul(argv[2], NULL, 10)) == 0 ||
	    (argc > 3 && (c.live = strtoul(argv[3], NULL, 10)) == 0))
		errx(2,
		    "usage: workload churn|large|threads|tests COUNT [LIVE]");
	if (strcmp(argv[1], "large") == 0) {
		c.live = 32;
		c.smallest = (size_t)16 << 10;
		c.largest = (size_t)256 << 10;
		churn(&c);
	} else if (strcmp(argv[1], "churn") == 0)
		churn(&c);
	else if (strcmp(argv[1], "threads") == 0)
		c.elapsed = two_threads(c);
	else if (strcmp(argv[1], "tests") == 0)
		c.elapsed = short_tests(c);
	else
		errx(2, "no workload is called \"%s\"", argv[1]);
	getrusage(RUSAGE_SELF, &usage);
	printf("%.1f %ld %zu\n", c.elapsed / (double)c.steps, usage.ru_maxrss,
	    simulated() >> 10);
	return 0;
}
