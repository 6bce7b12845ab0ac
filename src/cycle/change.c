#include <stdlib.h>

#include "cycle/change.h"
#include "cycle/eeprom.h"
#include "cycle/shape.h"
#include "host/memory.h"
#include "machine/registers.h"

#define CHANGES_MAX 600

/* A value is usually tested by one of the first comparisons after its read. */
#define NEAR 8

/* No two of its nibbles are alike, and none is 0. */
#define MARKER UINT64_C(0x3e7f1b4d6a92c5d8)

#define TRIED_SLOTS 32749

/* Suggestions are made best first, and then turned round. */
void
changes_add(struct changes *list, const struct change *c)
{
	if (list->count == list->room)
		list->at = host_grow(
		    list->at, list->room = list->room * 2 + 32, sizeof(*c));
	list->at[list->count++] = *c;
}

static void
turn_round(struct changes *list, size_t first)
{
	for (size_t i = first, j = list->count; i + 1 < j; i++) {
		const struct change c = list->at[i];

		list->at[i] = list->at[--j];
		list->at[j] = c;
	}
}

static bool
same_register(const struct read *a, const struct read *b)
{
	return a->answer.bank == b->answer.bank &&
	    a->answer.offset == b->answer.offset;
}

static void
add_value(struct changes *list, const struct read *r, uint64_t value,
    enum question question)
{
	const struct change c = { .sort = CHANGE_REGISTER,
		.question = question,
		.read = *r,
		.value = value & width_mask(r->width) };

	if (c.value == r->answer.value && question == ASK_NOTHING)
		return;
	for (size_t i = list->count; i-- > 0 &&
	     same_register(&list->at[i].read, r) &&
	     list->at[i].read.answer.nth == r->answer.nth;)
		if (list->at[i].value == c.value &&
		    list->at[i].question == question)
			return;
	changes_add(list, &c);
}

/* The nth comparison after the event of this age, or NULL. */
static const uint64_t *
comparison_after(size_t age, size_t nth)
{
	while (age-- != 0)
		if (!course_event(age)->is_read && nth-- == 0)
			return course_event(age)->operands;
	return NULL;
}

/*
 * The compiler tests for a range by subtracting its start.  So a field that is
 * too low shows as a negative number, which says by how much.
 */
static void
suggest_range(struct changes *list, const struct read *r, const uint64_t *pair)
{
	const uint32_t short_by = -(uint32_t)pair[1];

	if (pair[0] > UINT8_MAX || short_by < 2 || short_by > UINT16_MAX)
		return;
	for (unsigned shift = 0; shift < 8 * r->width; shift += 4)
		if ((uint64_t)short_by << shift <= width_mask(r->width))
			add_value(list, r,
			    r->answer.value + ((uint64_t)short_by << shift),
			    ASK_NOTHING);
}

static void
suggest_values(struct changes *list, const struct read *r, size_t age)
{
	const uint64_t was = r->answer.value;
	const uint64_t *pair;

	for (size_t i = 0; i < NEAR && (pair = comparison_after(age, i)); i++)
		for (size_t side = 0; side < 2; side++)
			if (pair[side] == was && pair[!side] != was)
				add_value(list, r, pair[!side], ASK_NOTHING);
	add_value(list, r, UINT64_MAX, ASK_MASK);
	add_value(list, r, 0, ASK_NOTHING);
	add_value(list, r, MARKER, ASK_FIELD);
	for (size_t i = 0; i < NEAR && (pair = comparison_after(age, i)); i++)
		suggest_range(list, r, pair);
	/* All ones often means that the device has gone. */
	add_value(list, r, width_mask(r->width) >> 1, ASK_MASK);
	add_value(list, r, 1, ASK_NOTHING);
	/* A controller may end a command by giving its address back. */
	if (r->posted != 0 && r->width >= 4)
		add_value(list, r, r->posted, ASK_NOTHING);
}

/* The byte of the identity that a byte of configuration space is, or none. */
static size_t
identity_byte(uint64_t offset)
{
	if (offset < 4)
		return ID_VENDOR + offset;
	if (offset - 0x08 < 4)
		return ID_REVISION + offset - 0x08;
	return offset - 0x2c < 4 ? ID_SUBVENDOR + offset - 0x2c : ID_BYTES;
}

static bool
is_identity(const struct answer *a)
{
	return a->bank == BANK_CONFIG && identity_byte(a->offset) != ID_BYTES;
}

/* The rest of the header is the machine's, and identify() has the ids. */
static bool
may_change(const struct answer *a)
{
	return a->bank != BANK_CONFIG || a->offset >= 0x40 ||
	    (a->offset >= 4 && is_identity(a));
}

/* How many suggestions stem from later reads of it, and from this place? */
static void
count_later(const struct read *later, size_t count, const struct read *r,
    size_t *of_register, size_t *of_site)
{
	*of_register = *of_site = 0;
	for (size_t i = 0; i < count; i++)
		if (same_register(&later[i], r)) {
			++*of_register;
			*of_site += later[i].site == r->site;
		}
}

/* Try one value for all reads of a register, and then for each of the last. */
static void
suggest_for_reads(struct changes *list, size_t from, size_t to)
{
	struct read later[CHANGES_MAX];
	const struct event *e;
	size_t count = 0, of_register, of_site;

	for (size_t age = 0; (e = course_event(age)) != NULL && count < to &&
	     list->count < CHANGES_MAX;
	     age++) {
		struct read every = e->read;

		if (!e->is_read || !may_change(&e->read.answer))
			continue;
		count_later(later, count, &e->read, &of_register, &of_site);
		if (of_site >= 4 ||
		    (of_register != 0 && is_identity(&every.answer)))
			continue;
		later[count++] = e->read;
		if (count <= from)
			continue;
		every.answer.nth = 0;
		if (of_site == 0)
			suggest_values(list, &every, age);
		if ((of_register != 0 || e->read.answer.nth != 1) &&
		    !is_identity(&every.answer))
			suggest_values(list, &e->read, age);
	}
}

void
changes_suggest(struct changes *list, const struct description *d)
{
	const size_t first = list->count;

	shape_suggest_asked(list);
	eeprom_suggest(list);
	suggest_for_reads(list, 0, 3);
	shape_suggest_guesses(list, d);
	suggest_for_reads(list, 3, CHANGES_MAX);
	turn_round(list, first);
}

/* With all ones read, an operand is the mask itself, or that shifted down. */
static void
follow_mask(struct changes *list, const struct read *r, size_t age)
{
	const uint64_t *pair;

	for (size_t i = 0; i < NEAR && (pair = comparison_after(age, i)); i++)
		for (size_t side = 0; side < 2; side++) {
			const uint64_t mask = pair[side], wanted = pair[!side];

			if (mask == 0 || (wanted & ~mask) != 0 ||
			    mask > width_mask(r->width))
				continue;
			add_value(list, r, (r->answer.value & ~mask) | wanted,
			    ASK_NOTHING);
			add_value(list, r, r->answer.value | mask, ASK_NOTHING);
			add_value(list, r, ~mask | wanted, ASK_MASK);
		}
}

static uint64_t
ones_up_to(uint64_t value)
{
	return UINT64_MAX >> __builtin_clzll(value | 1);
}

static uint16_t
rotated(uint64_t word, unsigned by)
{
	return (uint16_t)((uint16_t)word >> by | word << (16 - by));
}

/* Put what was wanted wherever in the marker the other operand came from. */
static void
place_field(
    struct changes *list, const struct read *r, uint64_t seen, uint64_t wanted)
{
	const uint64_t marker = MARKER & width_mask(r->width);
	const uint64_t high = ones_up_to(seen | wanted);
	const uint64_t low = (seen | wanted) & -(seen | wanted);
	const uint64_t mask = high & -low;

	if (seen == 0 || seen == wanted)
		return;
	/* A few bits would match by chance, unless they lie where fields do. */
	for (unsigned shift = 0; shift < 8 * r->width;
	     shift += seen < 0x10 ? 4 : 1) {
		const uint64_t rest = r->answer.value & ~(mask << shift);

		if ((marker >> shift & ones_up_to(seen) & -(seen & -seen)) !=
			seen &&
		    ((marker >> shift & seen) != seen || seen < 0x100 ||
			shift % 8 != 0))
			continue;
		add_value(list, r, rest | wanted << shift, ASK_NOTHING);
		add_value(list, r, rest | (wanted + 1) << shift, ASK_NOTHING);
		return;
	}
	if (seen == __builtin_bswap32((uint32_t)marker))
		add_value(
		    list, r, __builtin_bswap32((uint32_t)wanted), ASK_NOTHING);
	if (seen == __builtin_bswap16((uint16_t)marker))
		add_value(
		    list, r, __builtin_bswap16((uint16_t)wanted), ASK_NOTHING);
	/* A field that lies across two reads of it shows the marker rotated. */
	for (unsigned by = 4; by < 16 && r->width == 2; by += 4)
		if (seen == rotated(marker, by))
			add_value(
			    list, r, rotated(wanted, 16 - by), ASK_NOTHING);
}

/* A field may be stored and tested much later, so look on for long ones. */
static void
follow_field(struct changes *list, const struct read *r, size_t age)
{
	const size_t most = list->count + 4 * NEAR;

	for (size_t nth = 0; age-- != 0 && list->count < most;) {
		const struct event *e = course_event(age);

		for (size_t side = 0; side < 2 && !e->is_read; side++)
			if (nth < NEAR || e->operands[side] >= 0x20)
				place_field(list, r, e->operands[side],
				    e->operands[!side]);
		nth += !e->is_read;
	}
}

static bool
is_answer_to(const struct event *e, const struct change *c)
{
	return e->is_read && same_register(&e->read, &c->read) &&
	    (c->read.answer.nth != 0 ?
		    e->read.answer.nth == c->read.answer.nth :
		    e->read.site == c->read.site);
}

void
changes_follow_up(struct changes *list, const struct change *c)
{
	const size_t first = list->count;
	const struct event *e;
	size_t age = 0;

	if (c->question == ASK_NOTHING)
		return;
	while ((e = course_event(age)) != NULL && !is_answer_to(e, c))
		age++;
	if (e == NULL)
		return;
	if (c->question == ASK_MASK)
		follow_mask(list, &c->read, age);
	else
		follow_field(list, &c->read, age);
	turn_round(list, first);
}

void
changes_free(struct changes *list)
{
	free(list->at);
	*list = (struct changes){ 0 };
}

static void
set_register(struct description *d, const struct change *c)
{
	struct answer a = c->read.answer;

	a.value = c->value;
	if (!is_identity(&a)) {
		description_answer(d, &a);
		return;
	}
	for (unsigned i = 0; i < c->read.width; i++)
		if (identity_byte(a.offset + i) != ID_BYTES)
			d->identity.bytes[identity_byte(a.offset + i)] =
			    (uint8_t)(a.value >> (8 * i));
}

struct description
change_apply(const struct change *c, const struct description *from)
{
	struct description d = description_copy(from);

	switch (c->sort) {
	case CHANGE_REGISTER:
		set_register(&d, c);
		break;
	case CHANGE_SERIAL:
		eeprom_apply(c, &d);
		break;
	default:
		shape_apply(c, &d);
		break;
	}
	return d;
}

/* A clash in the table only lets a change be tried twice. */
bool
change_is_new(const struct change *c, uint64_t situation)
{
	static uint64_t tried[TRIED_SLOTS];
	const uint64_t parts[] = { c->sort, c->question, c->read.answer.bank,
		c->read.answer.offset, c->read.answer.nth, c->value };
	uint64_t key = situation;

	for (size_t i = 0; i < M9E_COUNT(parts); i++)
		key = (key ^ key >> 31 ^ parts[i]) *
			UINT64_C(0x9e3779b97f4a7c15) +
		    1;
	if (tried[key % TRIED_SLOTS] == key)
		return false;
	tried[key % TRIED_SLOTS] = key;
	return true;
}
