#include <stdlib.h>
#include <string.h>

#include "host/giant.h"
#include "host/memory.h"
#include "machine/device.h"
#include "machine/machine.h"

/*
 * A register is being polled once one place has read it this often in a row,
 * with no write and few other reads between; or, whatever came between, far
 * more often than that.
 */
#define POLL_STREAK   3
#define POLL_GAP      8
#define POLL_PATIENCE 4096

struct register_state {
	RB_ENTRY(register_state) link;
	enum bank bank;
	uint64_t offset;
	uint64_t reads;
	m9e_site site;	  /* of the last read */
	uint64_t repeats; /* from there */
	uint64_t streak;  /* of those, in a row */

	/* The device's own counts at the last read. */
	uint64_t device_reads, device_writes, delivery;
};

void (*register_observer)(const struct access *, uint64_t, uint64_t);

static int
compare(const struct register_state *a, const struct register_state *b)
{
	if (a->bank != b->bank)
		return a->bank < b->bank ? -1 : 1;
	return (a->offset > b->offset) - (a->offset < b->offset);
}

RB_GENERATE_INTERNAL(register_tree, register_state, link, compare,
    __attribute__((unused)) static)

static uint64_t
load(const struct access *a)
{
	uint64_t value = 0;

	memcpy(&value, a->cell, a->width);
	return value;
}

static void
store(const struct access *a, uint64_t value)
{
	memcpy(a->cell, &value, a->width);
}

/* The first touch gives a register the fill, unless a pointer has written it.
 */
static struct register_state *
state_of(const struct access *a)
{
	struct register_tree *tree = &a->device->registers.tree;
	struct register_state key = { .bank = a->bank, .offset = a->offset };
	struct register_state *s = RB_FIND(register_tree, tree, &key);
	const uint64_t fill = a->device->description.fill;

	if (s != NULL)
		return s;
	s = host_alloc(sizeof(*s));
	*s = key;
	RB_INSERT(register_tree, tree, s);
	if (a->bank != BANK_CONFIG && load(a) == 0)
		store(a, (fill << 32 | fill) >> (a->offset % 4 * 8));
	return s;
}

/* Busy clears, then ready sets, then each bit alone, and then anything. */
static uint64_t
variation(uint64_t turn, unsigned width)
{
	const uint64_t bits = 8 * (uint64_t)width;

	if (turn < 2)
		return -turn;
	if ((turn -= 2) < bits)
		return (uint64_t)1 << turn;
	if ((turn -= bits) < 256)
		return turn;
	turn *= UINT64_C(0x9e3779b97f4a7c15);
	return turn ^ turn >> 29;
}

static const struct answer *
answer_for(const struct access *a, uint64_t nth)
{
	const struct description *d = &a->device->description;
	const struct answer *always = NULL;

	for (size_t i = 0; i < d->answer_count; i++) {
		const struct answer *answer = &d->answers[i];

		if (answer->offset != a->offset || answer->bank != a->bank)
			continue;
		if (answer->nth == nth)
			return answer;
		if (answer->nth == 0)
			always = answer;
	}
	return always;
}

/* Count a read, and return whether a handler has come round its loop to it. */
static bool
count_read(struct register_state *s, const struct access *a)
{
	struct registers *all = &a->device->registers;
	const bool same_place = s->site == a->site;
	const bool loops =
	    same_place && all->delivery != 0 && s->delivery == all->delivery;

	s->repeats = same_place ? s->repeats + 1 : 0;
	s->streak = same_place && s->device_writes == all->writes &&
		all->reads - s->device_reads < POLL_GAP &&
		s->delivery == all->delivery ?
	    s->streak + 1 :
	    0;
	s->reads++;
	s->site = a->site;
	s->device_reads = ++all->reads;
	s->device_writes = all->writes;
	s->delivery = all->delivery;
	return loops;
}

static const struct register_hook *
hook_for(const struct access *a)
{
	const struct m9_device *d = a->device;

	for (size_t i = 0; i < d->hook_count; i++)
		if (d->hooks[i].bank == a->bank &&
		    d->hooks[i].offset == a->offset && d->hooks[i].call != NULL)
			return &d->hooks[i];
	return NULL;
}

/* A hook is the test's code, so it runs without giant. */
static uint64_t
call_hook(const struct access *a, bool write, uint64_t value)
{
	const struct register_hook *found = hook_for(a);
	struct m9_register_access shown = {
		.bar = a->bank == BANK_CONFIG ? M9_CONFIG_SPACE : (int)a->bank,
		.offset = a->offset,
		.width = a->width,
		.write = write,
		.value = value
	};

	if (found != NULL) {
		const struct register_hook hook = *found;
		const unsigned held = giant_drop();

		hook.call(&shown, hook.arg);
		giant_retake(held);
	}
	return shown.value & width_mask(a->width);
}

uint64_t
register_read(const struct access *a)
{
	struct register_state *s = state_of(a);
	const bool handler_loops = count_read(s, a);
	const uint64_t nth = s->reads;
	const struct answer *answer = answer_for(a, nth);
	const bool varies = !a->fixed && hook_for(a) == NULL;
	uint64_t value;

	/* A value stays, since a driver often reads again after its poll. */
	if (answer != NULL)
		store(a, answer->value);
	else if (varies && s->streak >= POLL_STREAK)
		store(a, variation(s->streak - POLL_STREAK, a->width));
	else if (varies && s->repeats >= POLL_PATIENCE)
		store(a, variation(s->repeats - POLL_PATIENCE, a->width));
	else if (varies && handler_loops)
		store(a, 0);
	value = load(a);
	if (register_observer != NULL)
		register_observer(a, nth, value);
	return call_hook(a, false, value);
}

uint64_t
register_hook_write(const struct access *a, uint64_t value)
{
	a->device->registers.writes++;
	if (a->width >= 4 && dma_may_be_address((uint32_t)value))
		a->device->registers.posted = (uint32_t)value;
	return call_hook(a, true, value & width_mask(a->width));
}

void
register_write(const struct access *a, uint64_t value)
{
	value = register_hook_write(a, value);
	if (a->device->description.fill != 0)
		state_of(a);
	store(a, value);
}

static void
free_beneath(struct register_state *s)
{
	if (s == NULL)
		return;
	free_beneath(RB_LEFT(s, link));
	free_beneath(RB_RIGHT(s, link));
	free(s);
}

void
registers_forget(struct registers *all)
{
	free_beneath(RB_ROOT(&all->tree));
	*all = (struct registers){ 0 };
}
