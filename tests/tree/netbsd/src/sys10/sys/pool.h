/* The bundled pool_prime() has a result, so it is set aside. */
#ifndef TREE10_SYS_POOL_H
#define TREE10_SYS_POOL_H

#define pool_prime older_pool_prime
#include_next <sys/pool.h>
#undef pool_prime

void pool_prime(struct pool *, int);
unsigned pool_nget(struct pool *), pool_nput(struct pool *);
void pool_cache_prime(pool_cache_t, int);
unsigned pool_cache_nget(pool_cache_t), pool_cache_nput(pool_cache_t);

#endif
