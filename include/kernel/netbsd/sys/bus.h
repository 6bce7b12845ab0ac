/* bus_space(9) and bus_dma(9). */
#ifndef M9_KERNEL_SYS_BUS_H
#define M9_KERNEL_SYS_BUS_H

#include <sys/types.h>
#include <sys/endian.h>

#include <m9/uio.h>

typedef u_long bus_addr_t, bus_size_t, bus_space_handle_t;
typedef struct bus_space_tag *bus_space_tag_t;
typedef struct x86_bus_dma_tag *bus_dma_tag_t;

#define BUS_ADDR_LO32(address) ((uint32_t)(address))
#define BUS_ADDR_HI32(address) ((uint32_t)((uint64_t)(address) >> 32))

#define X86_BUS_SPACE_IO  0
#define X86_BUS_SPACE_MEM 1

struct bus_space_tag {
	int bst_type;
};

#define BUS_SPACE_MAP_CACHEABLE	   0x1
#define BUS_SPACE_MAP_LINEAR	   0x2
#define BUS_SPACE_MAP_PREFETCHABLE 0x4

#define BUS_SPACE_BARRIER_READ	0x1
#define BUS_SPACE_BARRIER_WRITE 0x2

#define BUS_DMA_WAITOK	     0x000
#define BUS_DMA_NOWAIT	     0x001
#define BUS_DMA_ALLOCNOW     0x002
#define BUS_DMA_COHERENT     0x004
#define BUS_DMA_STREAMING    0x008
#define BUS_DMA_READ	     0x100
#define BUS_DMA_WRITE	     0x200
#define BUS_DMA_NOCACHE	     0x400
#define BUS_DMA_PREFETCHABLE 0x800

#define BUS_DMASYNC_PREREAD   0x1
#define BUS_DMASYNC_POSTREAD  0x2
#define BUS_DMASYNC_PREWRITE  0x4
#define BUS_DMASYNC_POSTWRITE 0x8

typedef struct x86_bus_dma_segment {
	bus_addr_t ds_addr;
	bus_size_t ds_len;
} bus_dma_segment_t;

typedef struct x86_bus_dmamap {
	bus_size_t _dm_size;
	bus_size_t _dm_maxmaxsegsz;
	bus_size_t _dm_boundary;
	int _dm_segcnt;
	int _dm_flags;

	bus_size_t dm_maxsegsz;
	bus_size_t dm_mapsize;
	int dm_nsegs;
	bus_dma_segment_t dm_segs[1]; /* and _dm_segcnt - 1 more */
} * bus_dmamap_t;

struct proc;

#define M9K_BUS(result, name, ...)                                   \
	result bus_space_##name(bus_space_tag_t, bus_space_handle_t, \
	    __VA_ARGS__) __KERNEL(bus_space_##name)

/* The suffix is a width, or "stream_" and a width. */
#define M9K_BUS_ACCESSORS(suffix, type)                                        \
	M9K_BUS(type, read_##suffix, bus_size_t);                              \
	M9K_BUS(void, write_##suffix, bus_size_t, type);                       \
	M9K_BUS(void, read_multi_##suffix, bus_size_t, type *, bus_size_t);    \
	M9K_BUS(void, read_region_##suffix, bus_size_t, type *, bus_size_t);   \
	M9K_BUS(                                                               \
	    void, write_multi_##suffix, bus_size_t, const type *, bus_size_t); \
	M9K_BUS(void, write_region_##suffix, bus_size_t, const type *,         \
	    bus_size_t);                                                       \
	M9K_BUS(void, set_multi_##suffix, bus_size_t, type, bus_size_t);       \
	M9K_BUS(void, set_region_##suffix, bus_size_t, type, bus_size_t);      \
	M9K_BUS(void, copy_region_##suffix, bus_size_t, bus_space_handle_t,    \
	    bus_size_t, bus_size_t)

__BEGIN_DECLS

extern bus_space_tag_t x86_bus_space_io __KERNEL(x86_bus_space_io);
extern bus_space_tag_t x86_bus_space_mem __KERNEL(x86_bus_space_mem);

M9K_BUS_ACCESSORS(1, uint8_t);
M9K_BUS_ACCESSORS(2, uint16_t);
M9K_BUS_ACCESSORS(4, uint32_t);
M9K_BUS_ACCESSORS(8, uint64_t);
M9K_BUS_ACCESSORS(stream_1, uint8_t);
M9K_BUS_ACCESSORS(stream_2, uint16_t);
M9K_BUS_ACCESSORS(stream_4, uint32_t);
M9K_BUS_ACCESSORS(stream_8, uint64_t);

M9K_BUS(void, unmap, bus_size_t);
M9K_BUS(int, subregion, bus_size_t, bus_size_t, bus_space_handle_t *);
M9K_BUS(void, barrier, bus_size_t, bus_size_t, int);

int bus_space_map(bus_space_tag_t, bus_addr_t, bus_size_t, int,
    bus_space_handle_t *) __KERNEL(bus_space_map);
void *bus_space_vaddr(bus_space_tag_t, bus_space_handle_t)
    __KERNEL(bus_space_vaddr);
paddr_t bus_space_mmap(bus_space_tag_t, bus_addr_t, off_t, int, int)
    __KERNEL(bus_space_mmap);
bool bus_space_is_equal(bus_space_tag_t, bus_space_tag_t)
    __KERNEL(bus_space_is_equal);

int bus_dmamap_create(bus_dma_tag_t, bus_size_t, int, bus_size_t, bus_size_t,
    int, bus_dmamap_t *) __KERNEL(bus_dmamap_create);
void bus_dmamap_destroy(bus_dma_tag_t, bus_dmamap_t)
    __KERNEL(bus_dmamap_destroy);
int bus_dmamap_load(bus_dma_tag_t, bus_dmamap_t, void *, bus_size_t,
    struct proc *, int) __KERNEL(bus_dmamap_load);
int bus_dmamap_load_uio(bus_dma_tag_t, bus_dmamap_t, struct uio *, int)
    __KERNEL(bus_dmamap_load_uio);
int bus_dmamap_load_raw(bus_dma_tag_t, bus_dmamap_t, bus_dma_segment_t *, int,
    bus_size_t, int) __KERNEL(bus_dmamap_load_raw);
void bus_dmamap_unload(bus_dma_tag_t, bus_dmamap_t) __KERNEL(bus_dmamap_unload);
void bus_dmamap_sync(bus_dma_tag_t, bus_dmamap_t, bus_addr_t, bus_size_t, int)
    __KERNEL(bus_dmamap_sync);

int bus_dmamem_alloc(bus_dma_tag_t, bus_size_t, bus_size_t, bus_size_t,
    bus_dma_segment_t *, int, int *, int) __KERNEL(bus_dmamem_alloc);
void bus_dmamem_free(bus_dma_tag_t, bus_dma_segment_t *, int)
    __KERNEL(bus_dmamem_free);
int bus_dmamem_map(bus_dma_tag_t, bus_dma_segment_t *, int, size_t, void **,
    int) __KERNEL(bus_dmamem_map);
void bus_dmamem_unmap(bus_dma_tag_t, void *, size_t) __KERNEL(bus_dmamem_unmap);
paddr_t bus_dmamem_mmap(bus_dma_tag_t, bus_dma_segment_t *, int, off_t, int,
    int) __KERNEL(bus_dmamem_mmap);

int bus_dmatag_subregion(bus_dma_tag_t, bus_addr_t, bus_addr_t, bus_dma_tag_t *,
    int) __KERNEL(bus_dmatag_subregion);
void bus_dmatag_destroy(bus_dma_tag_t) __KERNEL(bus_dmatag_destroy);

__END_DECLS

#endif
