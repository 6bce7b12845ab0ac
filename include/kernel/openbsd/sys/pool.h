/* pool(9) and dma_alloc(9), on the same heap as malloc(9). */
#ifndef M9_KERNEL_SYS_POOL_H
#define M9_KERNEL_SYS_POOL_H

#include <sys/mutex.h>
#include <sys/queue.h>
#include <sys/rwlock.h>
#include <sys/tree.h>

#define PR_WAITOK    0x0001
#define PR_NOWAIT    0x0002
#define PR_LIMITFAIL 0x0004
#define PR_ZERO	     0x0008
#define PR_RWLOCK    0x0010

struct kmem_pa_mode;
struct pool;

/* A pool may name one, but its items come from the simulator all the same. */
struct pool_allocator {
	void *(*pa_alloc)(struct pool *, int, int *);
	void (*pa_free)(struct pool *, void *);
	size_t pa_pagesz;
};

struct pool {
	unsigned int pr_size;
	unsigned int pr_hardlimit;
	const char *pr_wchan;
	int pr_flags;
	int pr_ipl;
};

__BEGIN_DECLS

extern struct pool_allocator pool_allocator_single __KERNEL(
    pool_allocator_single);
extern struct pool_allocator pool_allocator_multi __KERNEL(
    pool_allocator_multi);

void pool_init(struct pool *, size_t, u_int, int, int, const char *,
    struct pool_allocator *) __KERNEL(pool_init);
void pool_destroy(struct pool *) __KERNEL(pool_destroy);
void *pool_get(struct pool *, int) __KERNEL(pool_get);
void pool_put(struct pool *, void *) __KERNEL(pool_put);
int pool_sethardlimit(struct pool *, u_int) __KERNEL(pool_sethardlimit);

/* A simulated pool keeps no idle pages, so these have nothing to tune. */
int pool_prime(struct pool *, int) __KERNEL(pool_prime);
int pool_reclaim(struct pool *) __KERNEL(pool_reclaim);
void pool_wakeup(struct pool *) __KERNEL(pool_wakeup);
void pool_cache_init(struct pool *) __KERNEL(pool_cache_init);
void pool_setlowat(struct pool *, int) __KERNEL(pool_setlowat);
void pool_sethiwat(struct pool *, int) __KERNEL(pool_sethiwat);
void pool_set_constraints(struct pool *, const struct kmem_pa_mode *)
    __KERNEL(pool_set_constraints);

void *dma_alloc(size_t, int) __KERNEL(dma_alloc);
void dma_free(void *, size_t) __KERNEL(dma_free);

__END_DECLS

#endif
