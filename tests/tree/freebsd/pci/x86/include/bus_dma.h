/* From 12 on, a driver reaches these functions through its tag. */
#ifndef _X86_BUS_DMA_H_
#define _X86_BUS_DMA_H_

#define WANT_INLINE_DMAMAP

struct bus_dma_impl {
	int (*map_create)(bus_dma_tag_t, int, bus_dmamap_t *);
	int (*map_destroy)(bus_dma_tag_t, bus_dmamap_t);
	int (*mem_alloc)(bus_dma_tag_t, void **, int, bus_dmamap_t *);
	void (*mem_free)(bus_dma_tag_t, void *, bus_dmamap_t);
	void (*map_unload)(bus_dma_tag_t, bus_dmamap_t);
	void (*map_sync)(bus_dma_tag_t, bus_dmamap_t, bus_dmasync_op_t);
};

struct bus_dma_tag_common {
	struct bus_dma_impl *impl;
};

#define bus_dmamap_unload(tag, map) \
	((struct bus_dma_tag_common *)(tag))->impl->map_unload(tag, map)

#endif
