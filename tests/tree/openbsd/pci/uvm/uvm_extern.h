struct kmem_va_mode {
	size_t kv_align;
};

struct kmem_pa_mode {
	paddr_t kp_align;
	int kp_maxseg;
	char kp_zero;
};

struct kmem_dyn_mode {
	char kd_waitok, kd_trylock;
};

extern const struct kmem_va_mode kv_any, kv_intrsafe;
extern const struct kmem_pa_mode kp_zero, kp_dma_contig;
extern const struct kmem_dyn_mode kd_nowait, kd_trylock;

void *km_alloc(size_t, const struct kmem_va_mode *, const struct kmem_pa_mode *,
    const struct kmem_dyn_mode *);
void km_free(
    void *, size_t, const struct kmem_va_mode *, const struct kmem_pa_mode *);
