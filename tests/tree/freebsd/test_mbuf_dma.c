/* Loads of mbuf chains. */
#include "test_pci.h"

#include <sys/mbuf.h>

#define SEGMENT_SIZE 128

/* A test starts with a map of two segments, and a packet of 60 + 0 + 40. */
static bus_dma_tag_t tag;
static bus_dmamap_t map;
static struct mbuf chain[3];
static char *data;

static struct outcome {
	int calls, count, error;
	bus_size_t size;
} outcome;

static int
packet_make(void **state)
{
	tag = tag_new(2, SEGMENT_SIZE);
	data = malloc(512, M_TEMP, M_WAITOK);
	chain[0] = (struct mbuf){ &chain[1], data, 60, M_PKTHDR, { 100 } };
	chain[1] = (struct mbuf){ &chain[2] };
	chain[2] = (struct mbuf){ NULL, data + 256, 40 };
	outcome = (struct outcome){ 0 };
	return bus_dmamap_create(tag, 0, &map);
}

static int
packet_free(void **state)
{
	free(data, M_TEMP);
	bus_dmamap_destroy(tag, map);
	return bus_dma_tag_destroy(tag);
}

static void
loaded(void *arg, bus_dma_segment_t *segments, int count, bus_size_t size,
    int error)
{
	outcome = (struct outcome){ outcome.calls + 1, count, error, size };
}

static int
load(struct mbuf *m)
{
	return bus_dmamap_load_mbuf(tag, map, m, loaded, NULL, BUS_DMA_WAITOK);
}

static int
load_sg(struct mbuf *m)
{
	bus_dma_segment_t segments[2];
	int count;

	return bus_dmamap_load_mbuf_sg(
	    tag, map, m, segments, &count, BUS_DMA_WAITOK);
}

static void
empty_mbuf_takes_no_segment(void **state)
{
	bus_dma_segment_t segments[2];
	int count;

	assert_int_equal(
	    bus_dmamap_load_mbuf_sg(tag, map, chain, segments, &count, 0), 0);
	assert_int_equal(count, 2);
	assert_int_equal(segments[0].ds_len, 60);
	assert_int_equal(segments[1].ds_len, 40);
	assert_int_equal(segments[1].ds_addr - segments[0].ds_addr, 256);
	chain[1].m_len = -1;
	assert_int_equal(load_sg(chain), 0);
}

static void
callback_is_told_the_length_in_the_header(void **state)
{
	chain[0].m_pkthdr.len = 99;
	assert_int_equal(load(chain), 0);
	assert_int_equal(outcome.calls, 1);
	assert_int_equal(outcome.count, 2);
	assert_int_equal(outcome.size, 99);
}

static void
chain_of_too_many_segments_is_efbig(void **state)
{
	chain[0].m_len = SEGMENT_SIZE;
	assert_int_equal(load(chain), 0);
	chain[0].m_len++;
	assert_int_equal(load_sg(chain), EFBIG);
	assert_int_equal(load(chain), EFBIG);
	assert_int_equal(outcome.error, EFBIG);
	assert_int_equal(outcome.count, 0);
	assert_int_equal(outcome.size, 0);
}

static void
load_fails_and_never_waits(void **state)
{
	struct mtx *held = mutex_take();

	m9_fail_nth(1);
	assert_int_equal(load(chain), ENOMEM);
	assert_int_equal(outcome.error, ENOMEM);
	m9_fail_nth(1);
	assert_int_equal(load_sg(chain), ENOMEM);
	assert_int_equal(load(chain), 0);
	mutex_drop(held);
}

static void
only_the_load_with_a_callback_needs_a_header(void **state)
{
	m9_assert_panics_with("no mbuf packet header", load(&chain[2]));
	m9_assert_panics_with("no mbuf packet header", load(NULL));
	assert_int_equal(load_sg(&chain[2]), 0);
}

static void
freed_mbuf_is_named(void **state)
{
	struct mbuf *m = malloc(sizeof(*m), M_TEMP, M_WAITOK | M_ZERO);

	chain[2].m_next = m;
	assert_int_equal(load(chain), 0);
	free(m, M_TEMP);
	m9_assert_finding_with(M9_USE_AFTER_FREE, "mbuf", load(m));
	m9_assert_finding_with(M9_USE_AFTER_FREE, "mbuf", load(chain));
	m9_assert_finding_with(M9_USE_AFTER_FREE, "mbuf", load_sg(chain));
}

static void
freed_data_is_named(void **state)
{
	chain[2].m_data = malloc(40, M_TEMP, M_WAITOK);
	assert_int_equal(load_sg(chain), 0);
	free(chain[2].m_data, M_TEMP);
	m9_assert_finding(M9_USE_AFTER_FREE, load_sg(chain));
}

static void
destroyed_map_is_named(void **state)
{
	bus_dmamap_destroy(tag, map);
	m9_assert_finding_with(M9_USE_AFTER_FREE, "DMA map", load(chain));
	bus_dmamap_create(tag, 0, &map);
}

#define packet_test(f) m9_unit_test_setup_teardown(f, packet_make, packet_free)

int
test_mbuf_dma(void)
{
	const struct CMUnitTest tests[] = {
		packet_test(empty_mbuf_takes_no_segment),
		packet_test(callback_is_told_the_length_in_the_header),
		packet_test(chain_of_too_many_segments_is_efbig),
		packet_test(load_fails_and_never_waits),
		packet_test(only_the_load_with_a_callback_needs_a_header),
		packet_test(freed_mbuf_is_named),
		packet_test(freed_data_is_named),
		packet_test(destroyed_map_is_named),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
