/*
 * Random operations against a simple model, with and without one planted bug.
 * An argument multiplies the number of seeds, for a longer run.
 */
#include <stdlib.h>

#include "support/bugs.h"

#define BLOCKS 128
#define BUDGET ((size_t)384 << 10) /* tight enough to run short */

struct block {
	char *p; /* NULL: this entry is unused */
	size_t size;
	size_t charge;
	int type; /* an index of type_names */
	int fill;
};

struct tally {
	unsigned long in_use, requests, failures;
	size_t bytes;
};

static const char *const type_names[] = { "devbuf", "temp" };
#define TYPE(index) ((index) == 0 ? M_DEVBUF : M_TEMP)

static struct {
	struct block blocks[BLOCKS];
	struct tally types[2];
	uint64_t random;
} model;

static unsigned long rounds = 1;
static unsigned long seed; /* 0: between runs */

/* SplitMix64. */
static size_t
below(size_t bound)
{
	uint64_t z = model.random += UINT64_C(0x9e3779b97f4a7c15);

	z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
	z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
	return (z ^ z >> 31) % bound;
}

/* Every magnitude is as likely, and half are at the edge of a bucket. */
static size_t
any_size(void)
{
	const size_t power = (size_t)1 << below(17);

	return below(2) == 0 ? below(power) : power + below(3) - 1;
}

static size_t
charge_for(size_t size)
{
	size_t bucket = 16;

	while (bucket < size)
		bucket *= 2;
	return size > 2 * PAGE_SIZE ? round_page(size) : bucket;
}

static bool
fits(size_t size)
{
	return model.types[0].bytes + model.types[1].bytes + charge_for(size) <=
	    BUDGET;
}

static int
any_wait_flag(size_t size)
{
	return fits(size) && below(2) == 0 ? M_WAITOK : M_NOWAIT;
}

static void
check_place(const struct block *b)
{
	if (b->size != 0 && powerof2(b->size))
		assert_int_equal((uintptr_t)b->p % MIN(b->size, PAGE_SIZE), 0);
	for (const struct block *o = model.blocks; o < model.blocks + BLOCKS;
	     o++)
		assert_true(o == b || o->p == NULL ||
		    (o->p != b->p &&
			(o->p + o->size <= b->p || b->p + b->size <= o->p)));
}

static void
remember(struct block *b, char *p, size_t size, size_t charge)
{
	*b = (struct block){ p, size, charge, b->type, (int)below(256) };
	model.types[b->type].in_use++;
	model.types[b->type].bytes += charge;
	check_place(b);
	memset(p, b->fill, size);
}

static void
forget(struct block *b)
{
	model.types[b->type].in_use--;
	model.types[b->type].bytes -= b->charge;
	b->p = NULL;
}

static void
allocate(struct block *b)
{
	const size_t size = any_size();
	const int flags = any_wait_flag(size) | (below(4) == 0 ? M_ZERO : 0);
	char *p;

	b->type = (int)below(2);
	p = kalloc_as(size, TYPE(b->type), flags);
	assert_int_equal(p != NULL, fits(size));
	if (p == NULL) {
		model.types[b->type].failures++;
		return;
	}
	model.types[b->type].requests++;
	assert_true((flags & M_ZERO) == 0 || is_filled(p, size, 0));
	remember(b, p, size, charge_for(size));
}

static void
release(struct block *b)
{
	assert_true(is_filled(b->p, b->size, b->fill));
	kfree_as(b->p, TYPE(b->type));
	forget(b);
}

#ifdef M9_OPENBSD
/* It has no realloc. */
static void
resize(struct block *b)
{
	release(b);
	allocate(b);
}
#else
/* A size of 0 would free the block on NetBSD. */
static void
resize(struct block *b)
{
	const size_t size = any_size() + 1;
	char *p = realloc(b->p, size, TYPE(b->type), any_wait_flag(size));
	const bool moved = p != b->p;

	if (p == NULL) {
		assert_false(fits(size));
		model.types[b->type].failures++;
		return;
	}
	assert_true(is_filled(p, MIN(size, b->size), b->fill));
	model.types[b->type].requests += moved;
	forget(b);
	remember(b, p, size, moved ? charge_for(size) : b->charge);
}
#endif

static void
check_statistics(void)
{
	for (size_t i = 0; i < nitems(type_names); i++) {
		const struct m9_type_stats *s = m9_type_stats(type_names[i]);

		assert_int_equal(s->in_use, model.types[i].in_use);
		assert_int_equal(s->bytes, model.types[i].bytes);
		assert_int_equal(s->requests, model.types[i].requests);
		assert_int_equal(s->failures, model.types[i].failures);
	}
}

static void
operate(size_t count)
{
	while (count-- != 0) {
		struct block *b = &model.blocks[below(BLOCKS)];

		if (b->p == NULL)
			allocate(b);
		else if (below(4) == 0)
			resize(b);
		else
			release(b);
	}
	check_statistics();
}

static void
begin(void)
{
	m9_reset();
	assert_configured("reserve=0");
	m9_set_budget(BUDGET);
	memset(&model, 0, sizeof(model));
	model.random = seed;
}

static void
finish(void)
{
	for (struct block *b = model.blocks; b < model.blocks + BLOCKS; b++)
		if (b->p != NULL)
			release(b);
	m9_check();
}

static void
random_operations_match_the_model(void **state)
{
	static const char *const options[] = { "checks=strict", "checks=strict",
		"checks=kernel", "checks=none", "quarantine=0", "quarantine=4K",
		"quarantine=256K", "guard=temp:100-5000", "guard=none",
		"guard=none" };

	for (seed = 1; seed <= 8 * rounds; seed++) {
		begin();
		for (int i = 0; i < 60; i++) {
			operate(below(200));
			if (below(4) == 0)
				assert_configured(
				    options[below(nitems(options))]);
		}
		finish();
		check_statistics();
		assert_no_finding();
	}
	seed = 0;
}

/* Do to a block what should raise a finding of this kind. */
static void
plant(enum m9_kind kind, struct block *b)
{
	const struct block was = *b;

	switch (kind) {
	case M9_OVERFLOW:
		poke(b->p, (ptrdiff_t)(b->size + below(8)));
		break;
	case M9_UNDERFLOW:
		poke(b->p, -1 - (ptrdiff_t)below(8));
		break;
	case M9_USE_AFTER_FREE:
		release(b);
		poke(was.p, (ptrdiff_t)below(was.size));
		break;
	case M9_DOUBLE_FREE:
		release(b);
		operate(below(10));
		kfree_as(was.p, TYPE(was.type));
		break;
	case M9_INVALID_FREE:
		kfree_as(b->p + 1 + below(b->size), TYPE(b->type));
		break;
	case M9_WRONG_TYPE:
		kfree_as(b->p, TYPE(1 - b->type));
		forget(b);
		break;
	default:
		b->p = NULL;
	}
}

static struct block *
any_victim(void)
{
	struct block *b;

	while ((b = &model.blocks[below(BLOCKS)])->p == NULL || b->size == 0)
		operate(1);
	return b;
}

static void
check_planted(enum m9_kind kind)
{
	const struct m9_finding *f;
	struct block *victim, was;

	operate(below(400));
	was = *(victim = any_victim());
	f = m9_assert_finding(kind, plant(kind, victim); operate(below(400));
			      finish());
	assert_int_equal(f->size, was.size);
	assert_string_equal(f->type, type_names[was.type]);
	if (kind != M9_INVALID_FREE)
		assert_ptr_equal(f->address, was.p);
	m9_check();
	assert_findings(1);
}

static void
one_random_bug_gives_one_finding_of_its_kind(void **state)
{
	static const enum m9_kind kinds[] = { M9_OVERFLOW, M9_UNDERFLOW,
		M9_USE_AFTER_FREE, M9_DOUBLE_FREE, M9_INVALID_FREE,
		M9_WRONG_TYPE, M9_LEAK };

	for (seed = 1; seed <= 140 * rounds; seed++) {
		begin();
		if (below(2) == 0)
			assert_configured("quarantine=64K");
		check_planted(kinds[seed % nitems(kinds)]);
	}
	seed = 0;
}

static int
name_failed_seed(void **state)
{
	if (seed != 0)
		print_error("the seed was %lu\n", seed);
	return 0;
}

int
main(int argc, char **argv)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test_setup_teardown(
		    random_operations_match_the_model, NULL, name_failed_seed),
		m9_unit_test_setup_teardown(
		    one_random_bug_gives_one_finding_of_its_kind, NULL,
		    name_failed_seed),
	};

	if (argc > 1)
		rounds = MAX(strtoul(argv[1], NULL, 10), 1);
	return RUN_TESTS(tests);
}
