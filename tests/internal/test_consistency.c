/* The allocator's own consistency panics, reached by damaging its records. */
#include "support/bugs.h"

#include "heap/bucket.h"
#include "heap/type.h"

#define SIZE 100

/* FreeBSD's allocator has none of these checks, and so no words for them. */
#ifdef M9_FREEBSD
#define WORDS(text) ""
#else
#define WORDS(text) "panic: " text "\n"
#endif

static const enum checks levels[] = { CHECKS_STRICT, CHECKS_KERNEL,
	CHECKS_NONE };

/* A fresh simulator, with one block live and more in its bucket. */
static void *
begin(enum checks checks)
{
	static const char *const options[] = { [CHECKS_NONE] = "checks=none",
		[CHECKS_KERNEL] = "checks=kernel",
		[CHECKS_STRICT] = "checks=strict" };

	m9_reset();
	assert_configured(options[checks]);
	return kalloc(SIZE, M_WAITOK);
}

static struct bucket *
bucket_of(const void *p)
{
	return arena_span(p)->bucket;
}

static struct slot
slot_of(const void *p)
{
	struct ref ref;

	assert_true(arena_find(p, &ref));
	return (struct slot){ ref.block, arena_offset(p) };
}

static void
assert_panicked(const struct m9_finding *f, const char *words)
{
	assert_true(f->panicked);
	assert_string_equal(f->kernel_text, words);
	m9_reset();
	kfree(kalloc(SIZE, M_WAITOK));
	assert_int_equal(m9_check(), 0);
}

static void
assert_malloc_panics(const char *words)
{
	const size_t charged = m9_type_stats("devbuf")->bytes;
	const struct m9_finding *f;
	const int line = __LINE__ + 2;

	f = m9_assert_finding(M9_CORRUPT_HEAP, (void)!kalloc(SIZE, M_WAITOK));
	assert_site(f->site, line);
	assert_int_equal(m9_type_stats("devbuf")->bytes, charged);
	assert_panicked(f, words);
}

static void
a_block_on_the_list_of_another_size_is_wrong_bucket(void **state)
{
	for (size_t i = 0; i < nitems(levels); i++) {
		struct bucket *b = bucket_of(begin(levels[i]));
		void *other = kalloc(10 * SIZE, M_WAITOK);

		kfree(other);
		bucket_push_head(b, slot_of(other));
		assert_malloc_panics(WORDS("malloc: wrong bucket"));
	}
}

static void
a_live_block_on_the_free_list_is_lost_data(void **state)
{
	for (size_t i = 0; i < nitems(levels); i++) {
		void *p = begin(levels[i]);

		bucket_push_head(bucket_of(p), slot_of(p));
		assert_malloc_panics(WORDS("malloc: lost data"));
	}
}

static void
a_page_with_no_free_block_on_the_list_is_lost_data(void **state)
{
	for (size_t i = 0; i < nitems(levels); i++) {
		struct span *slab = arena_span(begin(levels[i]));

		while (bucket_ready(slab->bucket))
			assert_non_null(kalloc(SIZE, M_WAITOK));
		slab->slots = slab->carved;
		assert_malloc_panics(WORDS("malloc: lost data"));
	}
}

static void
freeing_more_than_is_counted_is_multiple_frees(void **state)
{
	for (size_t i = 0; i < nitems(levels); i++) {
		void *p = begin(levels[i]);

		types[slot_of(p).block->type]->account.used = 0;
		assert_panicked(m9_assert_finding(M9_CORRUPT_HEAP, kfree(p)),
		    WORDS("free: multiple frees"));
	}
}

static void
a_bucket_too_small_for_a_free_list_is_refused(void **state)
{
	const struct m9_finding *f = m9_assert_finding_with(
	    M9_CORRUPT_HEAP, "minbucket is 8", m9_configure("minbucket=8"));

#ifdef M9_OPENBSD
	assert_panicked(
	    f, WORDS("kmeminit: minbucket too small/struct freelist too big"));
#else
	assert_panicked(
	    f, WORDS("init: minbucket too small/struct freelist too big"));
#endif
}

static void
sound_records_are_silent(void **state)
{
	for (size_t i = 0; i < nitems(levels); i++) {
		void *p = begin(levels[i]);

		assert_configured("minbucket=16");
		while (bucket_ready(bucket_of(p)))
			m9_keep(kalloc(SIZE, M_WAITOK));
		kfree(kalloc(SIZE, M_WAITOK));
		kfree(p);
		assert_int_equal(m9_check(), 0);
	}
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(
		    a_block_on_the_list_of_another_size_is_wrong_bucket),
		m9_unit_test(a_live_block_on_the_free_list_is_lost_data),
		m9_unit_test(
		    a_page_with_no_free_block_on_the_list_is_lost_data),
		m9_unit_test(freeing_more_than_is_counted_is_multiple_frees),
		m9_unit_test(a_bucket_too_small_for_a_free_list_is_refused),
		m9_unit_test(sound_records_are_silent),
	};

	return RUN_TESTS(tests);
}
