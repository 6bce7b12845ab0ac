/* Macros in place of inline functions, so that sites are the driver's lines. */
#ifndef M9_TREE_X86_BUS_DMA_H
#define M9_TREE_X86_BUS_DMA_H

#include_next <x86/bus_dma.h>

#ifdef WANT_INLINE_DMAMAP
#define M9K_DMA(method, tag, ...)                         \
	({                                                \
		bus_dma_tag_t m9k_tag = (tag);            \
		((struct bus_dma_tag_common *)m9k_tag)    \
		    ->impl->method(m9k_tag, __VA_ARGS__); \
	})

#define bus_dmamap_create(...)	M9K_DMA(map_create, __VA_ARGS__)
#define bus_dmamap_destroy(...) M9K_DMA(map_destroy, __VA_ARGS__)
#define bus_dmamem_alloc(...)	M9K_DMA(mem_alloc, __VA_ARGS__)
#define bus_dmamem_free(...)	M9K_DMA(mem_free, __VA_ARGS__)
#endif

#endif
