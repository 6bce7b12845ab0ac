#ifndef _SYS_POOL_H_
#define _SYS_POOL_H_

#define PR_WAITOK    0x01
#define PR_NOWAIT    0x02
#define PR_LIMITFAIL 0x04
#define PR_ZERO	     0x08
#define PR_RWLOCK    0x10

struct kmem_pa_mode;

struct pool_allocator {
	size_t pa_pagesz;
};

struct pool {
	const char *pr_wchan;
	u_int pr_size;
	u_int pr_hardlimit;
	int pr_flags;
	int pr_ipl;
};

void pool_init(struct pool *, size_t, u_int, int, int, const char *,
    struct pool_allocator *);
void pool_destroy(struct pool *);
void *pool_get(struct pool *, int);
void pool_put(struct pool *, void *);
#if TREE_DATE < 20250522
int pool_sethardlimit(struct pool *, u_int, const char *, int);
#else
int pool_sethardlimit(struct pool *, u_int);
#endif

#endif
