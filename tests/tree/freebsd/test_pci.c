/* One program for all that needs the machine and a tree, to link only once. */
#include "test_pci.h"

struct mtx *
mutex_take(void)
{
	struct mtx *mutex = malloc(sizeof(*mutex), M_TEMP, M_WAITOK | M_ZERO);

	mtx_init(mutex, "held", NULL, MTX_DEF);
	mtx_lock(mutex);
	return mutex;
}

void
mutex_drop(struct mtx *mutex)
{
	mtx_unlock(mutex);
	mtx_destroy(mutex);
	free(mutex, M_TEMP);
}

bus_dma_tag_t
tag_new(int segments, bus_size_t segment_size)
{
	bus_dma_tag_t tag;

	assert_int_equal(
	    bus_dma_tag_create(NULL, 1, 0, BUS_SPACE_MAXADDR_32BIT,
		BUS_SPACE_MAXADDR, NULL, NULL, segments * segment_size,
		segments, segment_size, 0, NULL, NULL, &tag),
	    0);
	return tag;
}

int
main(void)
{
	return test_cam() + test_crypto() + test_disk() + test_mbuf_dma() +
	    test_mii() !=
	    0;
}
