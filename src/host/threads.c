/*
 * Such a run lasts a fraction of a millisecond, so the mappings that libc makes
 * and unmakes for each thread are much of its cost.  Its first few threads get
 * their stacks from one mapping that it has inherited, and share libc's heap.
 */
#include <malloc.h>
#include <sched.h>
#include <stdint.h>

#include "host/memory.h"
#include "host/threads.h"

#define SLOTS 8
#define GUARD ((size_t)64 << 10)
#define STACK ((size_t)8 << 20)
#define SLOT  (GUARD + STACK + HOST_SIGNAL_STACK)

static char *slots;
static unsigned slots_used; /* [G] */
static cpu_set_t unpinned;  /* the processors that it had before a pin */

void
host_threads_prepare(void)
{
	if (slots != NULL)
		return;
	slots = host_map(SLOTS * SLOT, false);
	mallopt(M_ARENA_MAX, 1);
}

int
host_processor(size_t steps)
{
	const int here = sched_getcpu();
	size_t cpu = (size_t)here;
	cpu_set_t set;

	if (here < 0 || here >= CPU_SETSIZE ||
	    sched_getaffinity(0, sizeof(set), &set) != 0)
		return -1;
	while (steps != 0) {
		cpu = (cpu + 1) % CPU_SETSIZE;
		steps -= CPU_ISSET(cpu, &set) != 0;
	}
	return (int)cpu;
}

void
host_threads_unpin(void)
{
	if (CPU_COUNT(&unpinned) != 0)
		sched_setaffinity(0, sizeof(unpinned), &unpinned);
}

void
host_threads_pin(int cpu)
{
	cpu_set_t set;

	CPU_ZERO(&unpinned);
	if (cpu < 0 || sched_getaffinity(0, sizeof(unpinned), &unpinned) != 0)
		return;
	CPU_ZERO(&set);
	CPU_SET((size_t)cpu, &set);
	sched_setaffinity(0, sizeof(set), &set);
}

int
host_thread_create(pthread_t *id, void *(*fn)(void *), void *arg)
{
	pthread_attr_t attr;
	char *slot;
	int error;

	if (slots == NULL || slots_used == SLOTS ||
	    !host_forbid(slot = slots + slots_used++ * SLOT, GUARD))
		return pthread_create(id, NULL, fn, arg);
	pthread_attr_init(&attr);
	pthread_attr_setstack(&attr, slot + GUARD, STACK);
	error = pthread_create(id, &attr, fn, arg);
	pthread_attr_destroy(&attr);
	return error;
}

void *
host_thread_signal_stack(void)
{
	const size_t offset =
	    (uintptr_t)__builtin_frame_address(0) - (uintptr_t)slots;

	return slots != NULL && offset < SLOTS * SLOT ?
	    slots + offset / SLOT * SLOT + GUARD + STACK :
	    NULL;
}
