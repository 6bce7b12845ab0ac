/* Each makes many of something at once, uses them and puts them away. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/kthread.h>
#include <sys/malloc.h>
#include <sys/mutex.h>
#include <sys/proc.h>
#include <sys/task.h>
#include <sys/timeout.h>

#include <machine/bus.h>

#include <malloc9.h>

#include "jobs.h"

/* A prime, which scatters deadlines over a minute. */
#define SCATTER(i) (1 + (int)((i)*7919 % 60000))

extern struct bus_dma_tag pci_bus_dma_tag __KERNEL(pci_bus_dma_tag);

static size_t done;

static void
count(void *unused)
{
	(void)unused;
	done++;
}

static void *
array(size_t n, size_t size)
{
	return mallocarray(n, size, M_TEMP, M_WAITOK | M_ZERO);
}

static void
timers(size_t n)
{
	struct timeout *all = array(n, sizeof(*all));

	for (size_t i = 0; i < n; i++) {
		timeout_set(&all[i], count, NULL);
		timeout_add_msec(&all[i], SCATTER(i));
	}
	m9_clock_advance(61 * M9_SEC);
	free(all, M_TEMP, 0);
}

static void
tasks(size_t n)
{
	struct task *all = array(n, sizeof(*all));

	for (size_t i = 0; i < n; i++) {
		task_set(&all[i], count, NULL);
		task_add(systq, &all[i]);
	}
	m9_settle();
	free(all, M_TEMP, 0);
}

static void
sleeper(void *channel)
{
	tsleep_nsec(channel, PWAIT, "bench", INFSLP);
	done++;
	kthread_exit(0);
}

/* Each is woken by itself, and all are asleep at once. */
static void
sleepers(size_t n)
{
	char *channels = array(n, 1);

	for (size_t i = 0; i < n; i++) {
		kthread_create(sleeper, &channels[i], NULL, "sleeper");
		m9_settle();
	}
	for (size_t i = 0; i < n; i++) {
		wakeup(&channels[i]);
		m9_settle();
	}
	free(channels, M_TEMP, 0);
}

/* Each is taken under another, so that their order is checked. */
static void
locks(size_t n)
{
	struct mutex *all = array(n, sizeof(*all)), outer;

	mtx_init(&outer, IPL_NONE);
	for (size_t i = 0; i < n; i++)
		mtx_init(&all[i], IPL_NONE);
	for (size_t i = 0; i < n; i++) {
		mtx_enter(&outer);
		mtx_enter(&all[i]);
		done++;
		mtx_leave(&all[i]);
		mtx_leave(&outer);
	}
	free(all, M_TEMP, 0);
}

static void
maps(size_t n)
{
	bus_dma_tag_t tag = &pci_bus_dma_tag;
	bus_dmamap_t *all = array(n, sizeof(bus_dmamap_t));
	char *buffers = array(n, 64);

	for (size_t i = 0; i < n; i++)
		done += bus_dmamap_create(
			    tag, 64, 1, 64, 0, BUS_DMA_WAITOK, &all[i]) == 0 &&
		    bus_dmamap_load(tag, all[i], &buffers[i * 64], 64, NULL,
			BUS_DMA_WAITOK) == 0;
	for (size_t i = 0; i < n; i++) {
		bus_dmamap_unload(tag, all[i]);
		bus_dmamap_destroy(tag, all[i]);
	}
	free(buffers, M_TEMP, 0);
	free(all, M_TEMP, 0);
}

/* The digits of a number choose the calls, so each has a stack of its own. */
static __attribute__((noinline)) void
misuse(size_t number)
{
	if (number == 0)
		free(malloc(64, M_TEMP, M_WAITOK), M_TEMP, 63);
	else if (number % 2 == 0)
		misuse(number / 2);
	else
		misuse((number - 1) / 2);
}

static void
findings(size_t n)
{
	m9_configure("stack_depth=24");
	for (size_t i = 0; i < n; i++)
		misuse(i | (size_t)1 << 16);
	while (m9_finding(done) != NULL)
		done++;
	m9_reset();
}

const struct job jobs[] = { { "timers", timers }, { "tasks", tasks },
	{ "sleepers", sleepers }, { "locks", locks }, { "maps", maps },
	{ "findings", findings }, { NULL, NULL } };

size_t
jobs_done(void)
{
	return done;
}
