/* Changes to what a device has: its BARs, capabilities, fill and firmware. */
#include <string.h>

#include "cycle/shape.h"

#define SMALLEST_MEMORY_BAR 16
#define SMALL_FIRMWARE	    0x1000
#define ALL_BARS	    ((1U << M9E_BARS) - 1)

/* A size that made a driver give up is among this many of its last events. */
#define NEAR_THE_END 16

static void
add_other(
    struct changes *list, enum change_sort sort, unsigned bar, uint64_t value)
{
	changes_add(list,
	    &(struct change){
		.sort = sort, .read.answer.bank = bar, .value = value });
}

/* A driver that compares a BAR's made-up size wants another. */
static void
suggest_sizes(struct changes *list, const struct description *d)
{
	const struct event *e;
	size_t distinct = 0;

	for (size_t age = 0; age < NEAR_THE_END &&
	     (e = course_event(age)) != NULL && distinct < 2;
	     age++)
		for (size_t side = 0; side < 2 && !e->is_read; side++) {
			const uint64_t wanted = e->operands[!side];
			uint64_t size = SMALLEST_MEMORY_BAR;

			if ((e->operands[side] != DEFAULT_MEMORY_SIZE &&
				e->operands[side] != DEFAULT_IO_SIZE) ||
			    wanted == e->operands[side] || wanted < size ||
			    wanted > WINDOW_SIZE)
				continue;
			while (size < wanted)
				size *= 2;
			distinct++;
			for (unsigned bar = 0; bar < M9E_BARS; bar++)
				if (d->bars[bar].size == 0)
					add_other(
					    list, CHANGE_BAR_SIZE, bar, size);
		}
}

/* A driver may ask for an exact size, or trust that its buffer is enough. */
static void
suggest_firmware(struct changes *list, const struct description *d)
{
	const struct event *e;

	for (size_t age = 0;
	     age < NEAR_THE_END && (e = course_event(age)) != NULL; age++)
		for (size_t side = 0; side < 2 && !e->is_read; side++)
			if (e->operands[side] == d->firmware_size &&
			    e->operands[!side] - 1 < FIRMWARE_SIZE_MAX)
				add_other(list, CHANGE_FIRMWARE_SIZE, 0,
				    e->operands[!side]);
	add_other(list, CHANGE_FIRMWARE_SIZE, 0, SMALL_FIRMWARE);
}

static void
suggest_space(struct changes *list, enum m9e_space space)
{
	for (unsigned bar = 0; bar < M9E_BARS; bar++)
		if ((course->outcome.wants.untyped_bars & 1U << bar) != 0)
			add_other(list, CHANGE_BAR_SPACE, bar, space);
}

void
shape_suggest_asked(struct changes *list)
{
	const unsigned capability = course->outcome.wants.capability;

	suggest_space(list, M9E_IO_SPACE);
	if (capability != 0)
		add_other(list, CHANGE_CAPABILITY, 0, capability);
}

void
shape_suggest_guesses(struct changes *list, const struct description *d)
{
	const struct wants *wants = &course->outcome.wants;

	suggest_sizes(list, d);
	if (wants->firmware)
		suggest_firmware(list, d);
	/* A driver that takes every BAR it finds may have no room for six. */
	if (wants->bars == ALL_BARS)
		for (unsigned count = M9E_BARS - 1; count != 0; count--)
			add_other(list, CHANGE_BAR_COUNT, 0, count);
	suggest_space(list, M9E_MEMORY64_SPACE);
	add_other(list, CHANGE_FILL, 0, d->fill == 0 ? UINT32_MAX : 0);
	add_other(list, CHANGE_FILL, 0, 0x01010101);
	add_other(list, CHANGE_CAPABILITY, 0, 0);
}

void
shape_apply(const struct change *c, struct description *d)
{
	uint8_t *end = memchr(d->capabilities, 0, CAPABILITIES_MAX);

	switch (c->sort) {
	case CHANGE_BAR_SPACE:
		d->bars[c->read.answer.bank].space = (enum m9e_space)c->value;
		break;
	case CHANGE_BAR_SIZE:
		d->bars[c->read.answer.bank].size = c->value;
		break;
	case CHANGE_BAR_COUNT:
		for (size_t i = c->value; i < M9E_BARS; i++) {
			d->bars[i].space = M9E_ABSENT;
			d->bars[i].size = 0;
		}
		break;
	case CHANGE_FIRMWARE_SIZE:
		d->firmware_size = c->value;
		break;
	case CHANGE_CAPABILITY:
		if (c->value == 0)
			memset(d->capabilities, 0, CAPABILITIES_MAX);
		else if (end != NULL &&
		    memchr(d->capabilities, (int)c->value, CAPABILITIES_MAX) ==
			NULL)
			*end = (uint8_t)c->value;
		break;
	case CHANGE_FILL:
		d->fill = c->value;
		break;
	case CHANGE_REGISTER:
	case CHANGE_SERIAL:
		break;
	}
}
