/* bus_space(9) and bus_dma(9).  A tag is a table of functions, as on amd64. */
#ifndef M9_KERNEL_MACHINE_BUS_H
#define M9_KERNEL_MACHINE_BUS_H

#include <sys/types.h>

#include <m9/bus_access.h>

typedef u_long bus_addr_t, bus_size_t, bus_space_handle_t;
typedef const struct x86_bus_space_ops *bus_space_tag_t;

#define BUS_SPACE_MAP_CACHEABLE	   0x1
#define BUS_SPACE_MAP_LINEAR	   0x2
#define BUS_SPACE_MAP_PREFETCHABLE 0x8

#define BUS_SPACE_BARRIER_READ	0x1
#define BUS_SPACE_BARRIER_WRITE 0x2

/* Each takes a handle and an offset first. */
#define M9K_BUS_OPS(n, type)                                            \
	type (*read_##n)(u_long, u_long);                               \
	void (*read_multi_##n)(u_long, u_long, type *, u_long);         \
	void (*read_region_##n)(u_long, u_long, type *, u_long);        \
	void (*write_##n)(u_long, u_long, type);                        \
	void (*write_multi_##n)(u_long, u_long, const type *, u_long);  \
	void (*write_region_##n)(u_long, u_long, const type *, u_long); \
	void (*set_multi_##n)(u_long, u_long, type, size_t);            \
	void (*set_region_##n)(u_long, u_long, type, size_t);           \
	void (*copy_##n)(u_long, u_long, u_long, u_long, size_t)

struct x86_bus_space_ops {
	M9K_BUS_OPS(1, uint8_t);
	M9K_BUS_OPS(2, uint16_t);
	M9K_BUS_OPS(4, uint32_t);
	M9K_BUS_OPS(8, uint64_t);
	void *(*vaddr)(bus_space_handle_t);
	paddr_t (*mmap)(bus_addr_t, off_t, int, int);
};

#define X86_BUS_SPACE_IO  x86_bus_space_io_ops
#define X86_BUS_SPACE_MEM x86_bus_space_mem_ops

#define BUS_DMA_WAITOK	  0x0000
#define BUS_DMA_NOWAIT	  0x0001
#define BUS_DMA_ALLOCNOW  0x0002
#define BUS_DMA_COHERENT  0x0004
#define BUS_DMA_STREAMING 0x0100
#define BUS_DMA_READ	  0x0200
#define BUS_DMA_WRITE	  0x0400
#define BUS_DMA_NOCACHE	  0x0800
#define BUS_DMA_ZERO	  0x1000
#define BUS_DMA_64BIT	  0x2000

#define BUS_DMASYNC_PREREAD   0x1
#define BUS_DMASYNC_POSTREAD  0x2
#define BUS_DMASYNC_PREWRITE  0x4
#define BUS_DMASYNC_POSTWRITE 0x8

struct mbuf;
struct proc;
struct uio;

typedef struct bus_dma_segment {
	bus_addr_t ds_addr;
	bus_size_t ds_len;
} bus_dma_segment_t;

typedef struct bus_dmamap {
	bus_size_t _dm_size;
	bus_size_t _dm_maxsegsz;
	bus_size_t _dm_boundary;
	int _dm_segcnt;
	int _dm_flags;

	bus_size_t dm_mapsize;
	int dm_nsegs;
	bus_dma_segment_t dm_segs[1]; /* and _dm_segcnt - 1 more */
} * bus_dmamap_t;

typedef struct bus_dma_tag *bus_dma_tag_t;

struct bus_dma_tag {
	int (*_dmamap_create)(bus_dma_tag_t, bus_size_t, int, bus_size_t,
	    bus_size_t, int, bus_dmamap_t *);
	void (*_dmamap_destroy)(bus_dma_tag_t, bus_dmamap_t);
	int (*_dmamap_load)(bus_dma_tag_t, bus_dmamap_t, void *, bus_size_t,
	    struct proc *, int);
	int (*_dmamap_load_mbuf)(
	    bus_dma_tag_t, bus_dmamap_t, struct mbuf *, int);
	int (*_dmamap_load_uio)(bus_dma_tag_t, bus_dmamap_t, struct uio *, int);
	int (*_dmamap_load_raw)(bus_dma_tag_t, bus_dmamap_t,
	    bus_dma_segment_t *, int, bus_size_t, int);
	void (*_dmamap_unload)(bus_dma_tag_t, bus_dmamap_t);
	void (*_dmamap_sync)(
	    bus_dma_tag_t, bus_dmamap_t, bus_addr_t, bus_size_t, int);
	int (*_dmamem_alloc)(bus_dma_tag_t, bus_size_t, bus_size_t, bus_size_t,
	    bus_dma_segment_t *, int, int *, int);
	int (*_dmamem_alloc_range)(bus_dma_tag_t, bus_size_t, bus_size_t,
	    bus_size_t, bus_dma_segment_t *, int, int *, int, bus_addr_t,
	    bus_addr_t);
	void (*_dmamem_free)(bus_dma_tag_t, bus_dma_segment_t *, int);
	int (*_dmamem_map)(
	    bus_dma_tag_t, bus_dma_segment_t *, int, size_t, caddr_t *, int);
	void (*_dmamem_unmap)(bus_dma_tag_t, caddr_t, size_t);
	paddr_t (*_dmamem_mmap)(
	    bus_dma_tag_t, bus_dma_segment_t *, int, off_t, int, int);
};

#define bus_dmamap_create(t, ...)      (t)->_dmamap_create(t, __VA_ARGS__)
#define bus_dmamap_destroy(t, ...)     (t)->_dmamap_destroy(t, __VA_ARGS__)
#define bus_dmamap_load(t, ...)	       (t)->_dmamap_load(t, __VA_ARGS__)
#define bus_dmamap_load_uio(t, ...)    (t)->_dmamap_load_uio(t, __VA_ARGS__)
#define bus_dmamap_load_raw(t, ...)    (t)->_dmamap_load_raw(t, __VA_ARGS__)
#define bus_dmamap_unload(t, ...)      (t)->_dmamap_unload(t, __VA_ARGS__)
#define bus_dmamap_sync(t, ...)	       (t)->_dmamap_sync(t, __VA_ARGS__)
#define bus_dmamem_alloc(t, ...)       (t)->_dmamem_alloc(t, __VA_ARGS__)
#define bus_dmamem_alloc_range(t, ...) (t)->_dmamem_alloc_range(t, __VA_ARGS__)
#define bus_dmamem_free(t, ...)	       (t)->_dmamem_free(t, __VA_ARGS__)
#define bus_dmamem_map(t, ...)	       (t)->_dmamem_map(t, __VA_ARGS__)
#define bus_dmamem_unmap(t, ...)       (t)->_dmamem_unmap(t, __VA_ARGS__)
#define bus_dmamem_mmap(t, ...)	       (t)->_dmamem_mmap(t, __VA_ARGS__)

__BEGIN_DECLS

extern bus_space_tag_t x86_bus_space_io_ops __KERNEL(x86_bus_space_io_ops);
extern bus_space_tag_t x86_bus_space_mem_ops __KERNEL(x86_bus_space_mem_ops);

int bus_space_map(bus_space_tag_t, bus_addr_t, bus_size_t, int,
    bus_space_handle_t *) __KERNEL(bus_space_map);
void bus_space_unmap(bus_space_tag_t, bus_space_handle_t, bus_size_t)
    __KERNEL(bus_space_unmap);
int bus_space_subregion(bus_space_tag_t, bus_space_handle_t, bus_size_t,
    bus_size_t, bus_space_handle_t *) __KERNEL(bus_space_subregion);

__END_DECLS

#endif
