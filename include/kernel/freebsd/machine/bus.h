/* bus_space(9) and bus_dma(9), as on amd64. */
#ifndef M9_KERNEL_MACHINE_BUS_H
#define M9_KERNEL_MACHINE_BUS_H

#include <sys/param.h>

typedef uint64_t bus_addr_t, bus_size_t, bus_space_handle_t, bus_space_tag_t;

#include <m9/bus_space.h>

#define BUS_SPACE_MAXADDR_24BIT 0xffffffUL
#define BUS_SPACE_MAXADDR_32BIT 0xffffffffUL
#define BUS_SPACE_MAXADDR	(~0UL)
#define BUS_SPACE_MAXSIZE_24BIT 0xffffffUL
#define BUS_SPACE_MAXSIZE_32BIT 0xffffffffUL
#define BUS_SPACE_MAXSIZE	(~0UL)
#define BUS_SPACE_UNRESTRICTED	(~0)

#define BUS_SPACE_BARRIER_READ	0x01
#define BUS_SPACE_BARRIER_WRITE 0x02

/* Every access has happened by the time that it returns. */
#define bus_space_barrier(t, h, offset, size, flags) ((void)(t), (void)(h))
#define bus_space_subregion(t, h, offset, size, result) \
	__extension__({                                 \
		*(result) = (h) + (offset);             \
		0;                                      \
	})

#define BUS_DMA_WAITOK	 0x00
#define BUS_DMA_NOWAIT	 0x01
#define BUS_DMA_ALLOCNOW 0x02
#define BUS_DMA_COHERENT 0x04
#define BUS_DMA_ZERO	 0x08
#define BUS_DMA_NOCACHE	 0x200

#define BUS_DMASYNC_PREREAD   1
#define BUS_DMASYNC_POSTREAD  2
#define BUS_DMASYNC_PREWRITE  4
#define BUS_DMASYNC_POSTWRITE 8

typedef struct bus_dma_tag *bus_dma_tag_t;
typedef struct bus_dmamap *bus_dmamap_t;
typedef int bus_dmasync_op_t;
typedef enum {
	BUS_DMA_LOCK = 1,
	BUS_DMA_UNLOCK
} bus_dma_lock_op_t;

typedef struct bus_dma_segment {
	bus_addr_t ds_addr;
	bus_size_t ds_len;
} bus_dma_segment_t;

typedef int bus_dma_filter_t(void *, bus_addr_t);
typedef void bus_dma_lock_t(void *, bus_dma_lock_op_t);
typedef void bus_dmamap_callback_t(void *, bus_dma_segment_t *, int, int);
typedef void bus_dmamap_callback2_t(
    void *, bus_dma_segment_t *, int, bus_size_t, int);

struct uio;

__BEGIN_DECLS
int bus_dma_tag_create(bus_dma_tag_t parent, bus_size_t alignment,
    bus_addr_t boundary, bus_addr_t lowaddr, bus_addr_t highaddr,
    bus_dma_filter_t *, void *, bus_size_t maxsize, int nsegments,
    bus_size_t maxsegsz, int flags, bus_dma_lock_t *, void *, bus_dma_tag_t *)
    __KERNEL(bus_dma_tag_create);
int bus_dma_tag_destroy(bus_dma_tag_t) __KERNEL(bus_dma_tag_destroy);
int bus_dmamap_create(bus_dma_tag_t, int flags, bus_dmamap_t *)
    __KERNEL(bus_dmamap_create);
int bus_dmamap_destroy(bus_dma_tag_t, bus_dmamap_t)
    __KERNEL(bus_dmamap_destroy);
int bus_dmamap_load(bus_dma_tag_t, bus_dmamap_t, void *, bus_size_t,
    bus_dmamap_callback_t *, void *, int flags) __KERNEL(bus_dmamap_load);
int bus_dmamap_load_uio(bus_dma_tag_t, bus_dmamap_t, struct uio *,
    bus_dmamap_callback2_t *, void *, int flags) __KERNEL(bus_dmamap_load_uio);
void bus_dmamap_sync(bus_dma_tag_t, bus_dmamap_t, bus_dmasync_op_t)
    __KERNEL(_bus_dmamap_sync);
void bus_dmamap_unload(bus_dma_tag_t, bus_dmamap_t)
    __KERNEL(_bus_dmamap_unload);
int bus_dmamem_alloc(bus_dma_tag_t, void **, int flags, bus_dmamap_t *)
    __KERNEL(bus_dmamem_alloc);
void bus_dmamem_free(bus_dma_tag_t, void *, bus_dmamap_t)
    __KERNEL(bus_dmamem_free);
void busdma_lock_mutex(void *, bus_dma_lock_op_t) __KERNEL(busdma_lock_mutex);
__END_DECLS

#endif
