/*
 * A sum comes out right if the last word that went into it is changed by as
 * much as the sum was off.  That word lies in either half of the last register
 * that was read, or else came through it one bit at a time, highest first.
 */
#include "cycle/eeprom.h"
#include "machine/registers.h"

/* How many failed comparisons are tried, and how far back from each. */
#define SUMS_MAX  3
#define LOOK_BACK 512

/* A short or an all-ones constant is tried only among the last few events. */
#define NEAR_THE_END 16

/* A lock on the EEPROM is released through other registers, after the read. */
#define REGISTERS_MAX 4

/* A small constant is more likely a loop's bound, and a power of two a mask. */
static bool
is_magic(uint64_t value)
{
	return value >= 0x10 && value <= UINT32_MAX &&
	    (value & (value - 1)) != 0;
}

static bool
is_from_same_place(const struct event *e, const struct read *r)
{
	return e->is_read && e->read.site == r->site &&
	    e->read.answer.bank == r->answer.bank &&
	    e->read.answer.offset == r->answer.offset;
}

/*
 * The stride, if this is the last of a word's worth of even steps; or 0.  A
 * clock is written between any two bits, which tells them from a poll.
 */
static uint64_t
serial_stride(size_t age)
{
	const struct read *last = &course_event(age)->read;
	const struct event *e;
	uint64_t stride = 0, bits = 1;
	uint32_t writes = last->writes;

	for (size_t i = 1; i < LOOK_BACK && bits < SERIAL_BITS &&
	     (e = course_event(age + i)) != NULL;
	     i++) {
		if (!is_from_same_place(e, last))
			continue;
		if (stride == 0)
			stride = last->answer.nth - e->read.answer.nth;
		if (last->answer.nth - e->read.answer.nth != bits++ * stride ||
		    e->read.writes == writes)
			return 0;
		writes = e->read.writes;
	}
	return bits == SERIAL_BITS ? stride : 0;
}

static bool
suggest_word(struct changes *list, size_t age, uint64_t off_by)
{
	const struct read *r = &course_event(age)->read;

	for (unsigned shift = 0; shift < 8 * r->width; shift += 16)
		changes_add(list,
		    &(struct change){ .sort = CHANGE_REGISTER,
			.read = *r,
			.value = (r->answer.value + (off_by << shift)) &
			    width_mask(r->width) });
	return true;
}

/* The word's bits are taken to have been all zeroes, or all ones. */
static bool
suggest_serial(struct changes *list, size_t age, uint64_t off_by)
{
	const uint64_t stride = serial_stride(age);

	for (uint64_t was_ones = 0; was_ones < 2 && stride != 0; was_ones++)
		changes_add(list,
		    &(struct change){ .sort = CHANGE_SERIAL,
			.read = course_event(age)->read,
			.value = (uint16_t)(off_by - was_ones),
			.stride = stride });
	return stride != 0;
}

static bool
is_among(const struct answer *a, const struct answer *const *list, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (list[i]->bank == a->bank && list[i]->offset == a->offset)
			return true;
	return false;
}

/* Return whether it suggested anything. */
typedef bool suggester(struct changes *, size_t age, uint64_t off_by);

/* Use the latest read that will do, of each of the last few registers. */
static void
suggest_for_sum(
    struct changes *list, size_t from, uint64_t off_by, suggester *suggest)
{
	const struct answer *used[REGISTERS_MAX];
	const struct event *e;
	size_t count = 0;

	for (size_t age = from; age < from + LOOK_BACK &&
	     count < REGISTERS_MAX && (e = course_event(age)) != NULL;
	     age++)
		if (e->is_read && e->read.answer.bank != BANK_CONFIG &&
		    !is_among(&e->read.answer, used, count) &&
		    suggest(list, age, off_by))
			used[count++] = &e->read.answer;
}

void
eeprom_suggest(struct changes *list)
{
	const struct event *e;
	uint64_t last = 0;
	size_t sums = 0;

	for (size_t age = 0; sums < SUMS_MAX && (e = course_event(age)) != NULL;
	     age++) {
		/* The compilers put a constant first. */
		if (e->is_read || e->operands[0] == e->operands[1] ||
		    !is_magic(e->operands[0]) || e->operands[0] == last ||
		    ((e->operands[0] < 0x1000 ||
			 (uint16_t)e->operands[0] == UINT16_MAX) &&
			age > NEAR_THE_END))
			continue;
		last = e->operands[0];
		suggest_for_sum(
		    list, age, last - e->operands[1], suggest_serial);
		suggest_for_sum(list, age, last - e->operands[1], suggest_word);
		sums++;
	}
}

void
eeprom_apply(const struct change *c, struct description *d)
{
	struct answer a = c->read.answer;

	for (unsigned bit = 0; bit < SERIAL_BITS; bit++, a.nth -= c->stride) {
		a.value =
		    (c->value >> bit & 1) != 0 ? width_mask(c->read.width) : 0;
		description_answer(d, &a);
	}
}
