#ifndef _DEV_CHIME_CHIMEVAR_H_
#define _DEV_CHIME_CHIMEVAR_H_

#include <sys/counter.h>

#include <vm/uma.h>

MALLOC_DECLARE(M_CHIME);

struct chime {
	struct mtx c_mtx;
	struct callout c_strike;
	counter_u64_t c_volume;
};

extern uma_zone_t chime_zone;
extern int chime_boot_steps;

struct chime *chime_create(void);
void chime_ring_in(struct chime *, int timo);
void chime_destroy(struct chime *);

#endif
