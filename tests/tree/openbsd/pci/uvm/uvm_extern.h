struct kmem_va_mode {
	char kv_wait;
};

struct kmem_pa_mode {
	char kp_zero;
};

struct kmem_dyn_mode {
	char kd_waitok, kd_trylock;
};

extern const struct kmem_va_mode kv_any;
extern const struct kmem_pa_mode kp_zero;
extern const struct kmem_dyn_mode kd_nowait;

void *km_alloc(size_t, const struct kmem_va_mode *, const struct kmem_pa_mode *,
    const struct kmem_dyn_mode *);
void km_free(
    void *, size_t, const struct kmem_va_mode *, const struct kmem_pa_mode *);
