/* pool(9) and pool_cache(9). */
#ifndef M9_KERNEL_SYS_POOL_H
#define M9_KERNEL_SYS_POOL_H

#include <sys/param.h>
#include <sys/condvar.h>
#include <sys/mutex.h>
#include <sys/queue.h>

#define PR_WAITOK     0x0001
#define PR_NOWAIT     0x0002
#define PR_LIMITFAIL  0x0100
#define PR_NOTOUCH    0x0400
#define PR_NOALIGN    0x0800
#define PR_LARGECACHE 0x1000
#define PR_ZERO	      0x8000

#define POOL_PADDR_INVALID ((paddr_t)-1)

struct pool {
	const char *pr_wchan;
	unsigned pr_size;
};

/* Items always come from the simulated heap, whichever of these is given. */
struct pool_allocator {
	void *(*pa_alloc)(struct pool *, int);
	void (*pa_free)(struct pool *, void *);
	unsigned pa_pagesz;
};

typedef struct pool_cache *pool_cache_t;

#define pool_cache_get(pc, flags) pool_cache_get_paddr(pc, flags, NULL)
#define pool_cache_put(pc, object) \
	pool_cache_put_paddr(pc, object, POOL_PADDR_INVALID)

__BEGIN_DECLS

extern struct pool_allocator pool_allocator_kmem __KERNEL(pool_allocator_kmem);
extern struct pool_allocator pool_allocator_nointr __KERNEL(
    pool_allocator_nointr);

void pool_init(struct pool *, size_t, u_int align, u_int align_offset,
    int flags, const char *wchan, struct pool_allocator *, int ipl)
    __KERNEL(pool_init);
void pool_destroy(struct pool *) __KERNEL(pool_destroy);
void *pool_get(struct pool *, int flags) __KERNEL(pool_get);
void pool_put(struct pool *, void *) __KERNEL(pool_put);
int pool_prime(struct pool *, int items) __KERNEL(pool_prime);
int pool_reclaim(struct pool *) __KERNEL(pool_reclaim);
void pool_setlowat(struct pool *, int items) __KERNEL(pool_setlowat);
void pool_sethiwat(struct pool *, int items) __KERNEL(pool_sethiwat);
void pool_sethardlimit(struct pool *, int items, const char *warning,
    int ratecap) __KERNEL(pool_sethardlimit);
void pool_set_drain_hook(struct pool *, void (*)(void *, int), void *)
    __KERNEL(pool_set_drain_hook);

pool_cache_t pool_cache_init(size_t, u_int align, u_int align_offset,
    u_int flags, const char *wchan, struct pool_allocator *, int ipl,
    int (*ctor)(void *arg, void *object, int flags),
    void (*dtor)(void *arg, void *object), void *arg) __KERNEL(pool_cache_init);
void pool_cache_destroy(pool_cache_t) __KERNEL(pool_cache_destroy);
void *pool_cache_get_paddr(pool_cache_t, int flags, paddr_t *)
    __KERNEL(pool_cache_get_paddr);
void pool_cache_put_paddr(pool_cache_t, void *, paddr_t)
    __KERNEL(pool_cache_put_paddr);
void pool_cache_destruct_object(pool_cache_t, void *)
    __KERNEL(pool_cache_destruct_object);
void pool_cache_invalidate(pool_cache_t) __KERNEL(pool_cache_invalidate);
bool pool_cache_reclaim(pool_cache_t) __KERNEL(pool_cache_reclaim);
void pool_cache_setlowat(pool_cache_t, int items) __KERNEL(pool_cache_setlowat);
void pool_cache_sethiwat(pool_cache_t, int items) __KERNEL(pool_cache_sethiwat);
void pool_cache_sethardlimit(pool_cache_t, int items, const char *warning,
    int ratecap) __KERNEL(pool_cache_sethardlimit);
void pool_cache_set_drain_hook(pool_cache_t, void (*)(void *, int), void *)
    __KERNEL(pool_cache_set_drain_hook);

__END_DECLS

#endif
