#include "opt_chime.h"
#include "opt_inet.h"

#include <sys/param.h>
#include <sys/systm.h>
#include <sys/kernel.h>
#include <sys/malloc.h>
#include <sys/mutex.h>

#include <dev/chime/chimevar.h>

#include "chime_if.h"

_Static_assert(CHIME_METHOD &&INET, "the generated headers have contents");

MALLOC_DEFINE(M_CHIME, "brass", "Chimes");

uma_zone_t chime_zone;
int chime_boot_steps;

void belfry_join(void); /* in a file that is not linked */

static void
chime_join(void *arg)
{
	chime_boot_steps = 1;
	belfry_join();
	chime_boot_steps += 10;
}
SYSINIT(chime_join, SI_SUB_DRIVERS, SI_ORDER_FIRST, chime_join, NULL);

static void
chime_init(void *arg)
{
	GIANT_REQUIRED;
	chime_boot_steps += 100;
	chime_zone = uma_zcreate("chimes", sizeof(struct chime), NULL, NULL,
	    NULL, NULL, UMA_ALIGN_PTR, 0);
}
SYSINIT(chime_init, SI_SUB_DRIVERS, SI_ORDER_ANY, chime_init, NULL);

struct chime *
chime_create(void)
{
	struct chime *c;

	if ((c = uma_zalloc(chime_zone, M_NOWAIT | M_ZERO)) == NULL)
		return NULL;
	if ((c->c_volume = counter_u64_alloc(M_NOWAIT)) == NULL) {
		uma_zfree(chime_zone, c);
		return NULL;
	}
	mtx_init(&c->c_mtx, "chime", NULL, MTX_DEF);
	callout_init_mtx(&c->c_strike, &c->c_mtx, 0);
	return c;
}

static void
chime_strike(void *arg)
{
	struct chime *c = arg;

	if (mtx_owned(&c->c_mtx))
		counter_u64_add(c->c_volume, CHIME_VOLUME);
}

void
chime_ring_in(struct chime *c, int timo)
{
	mtx_lock(&c->c_mtx);
	callout_reset(&c->c_strike, timo, chime_strike, c);
	mtx_unlock(&c->c_mtx);
}

void
chime_destroy(struct chime *c)
{
	callout_drain(&c->c_strike);
	mtx_destroy(&c->c_mtx);
	counter_u64_free(c->c_volume);
	uma_zfree(chime_zone, c);
}
