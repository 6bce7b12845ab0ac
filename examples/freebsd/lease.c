#include <sys/param.h>
#include <sys/systm.h>
#include <sys/kernel.h>
#include <sys/lock.h>
#include <sys/malloc.h>
#include <sys/module.h>
#include <sys/mutex.h>
#include <sys/queue.h>

#include <vm/uma.h>

#include "lease.h"

static MALLOC_DEFINE(M_LEASE, "lease", "Lease table and holders' names");

/*
 * Locks used to protect data:
 *	I	immutable after creation
 *	m	lease_mtx
 */
struct lease {
	LIST_ENTRY(lease) l_link; /* [m] */
	struct callout l_expiry;  /* [m] */
	u_int l_address;	  /* [I] */
	char *l_holder;		  /* [I] */
};

static struct mtx lease_mtx;
static uma_zone_t lease_zone;
static LIST_HEAD(, lease) *lease_table; /* [m] by address */
static u_long lease_mask;

static struct lease *
lease_find(u_int address)
{
	struct lease *l;

	mtx_assert(&lease_mtx, MA_OWNED);
	LIST_FOREACH(l, &lease_table[address & lease_mask], l_link)
		if (l->l_address == address)
			break;
	return l;
}

static void
lease_end(void *arg)
{
	struct lease *l = arg;

	mtx_assert(&lease_mtx, MA_OWNED);
	LIST_REMOVE(l, l_link);
	free(l->l_holder, M_LEASE);
	uma_zfree(lease_zone, l);
}

static struct lease *
lease_begin(u_int address, const char *holder)
{
	const size_t size = strlen(holder) + 1;
	struct lease *l;

	if ((l = uma_zalloc(lease_zone, M_NOWAIT)) == NULL)
		return NULL;
	if ((l->l_holder = malloc(size, M_LEASE, M_NOWAIT)) == NULL) {
		uma_zfree(lease_zone, l);
		return NULL;
	}
	memcpy(l->l_holder, holder, size);
	l->l_address = address;
	callout_init_mtx(&l->l_expiry, &lease_mtx, 0);
	LIST_INSERT_HEAD(&lease_table[address & lease_mask], l, l_link);
	return l;
}

int
lease_request(u_int address, const char *holder)
{
	struct lease *l;
	int error = 0;

	mtx_lock(&lease_mtx);
	if ((l = lease_find(address)) == NULL &&
	    (l = lease_begin(address, holder)) == NULL)
		error = ENOBUFS;
	else if (strcmp(l->l_holder, holder) != 0)
		error = EBUSY;
	else
		callout_reset(&l->l_expiry, LEASE_SECONDS * hz, lease_end, l);
	mtx_unlock(&lease_mtx);
	return error;
}

bool
lease_is_held(u_int address)
{
	bool held;

	mtx_lock(&lease_mtx);
	held = lease_find(address) != NULL;
	mtx_unlock(&lease_mtx);
	return held;
}

static void
lease_load(void)
{
	mtx_init(&lease_mtx, "lease", NULL, MTX_DEF);
	lease_table = hashinit(LEASES_MAX / 4, M_LEASE, &lease_mask);
	lease_zone = uma_zcreate("leases", sizeof(struct lease), NULL, NULL,
	    NULL, NULL, UMA_ALIGN_PTR, 0);
	uma_zone_set_max(lease_zone, LEASES_MAX);
}

static void
lease_unload(void)
{
	struct lease *l;

	mtx_lock(&lease_mtx);
	for (u_long i = 0; i <= lease_mask; i++)
		while ((l = LIST_FIRST(&lease_table[i])) != NULL) {
			/* Under its lock, a callout can always be stopped. */
			callout_stop(&l->l_expiry);
			lease_end(l);
		}
	mtx_unlock(&lease_mtx);
	uma_zdestroy(lease_zone);
	hashdestroy(lease_table, M_LEASE, lease_mask);
	mtx_destroy(&lease_mtx);
}

static int
lease_modevent(module_t module __unused, int event, void *arg __unused)
{
	switch (event) {
	case MOD_LOAD:
		lease_load();
		return 0;
	case MOD_UNLOAD:
		lease_unload();
		return 0;
	default:
		return EOPNOTSUPP;
	}
}

static moduledata_t lease_mod = { "lease", lease_modevent, NULL };
DECLARE_MODULE(lease, lease_mod, SI_SUB_DRIVERS, SI_ORDER_MIDDLE);
MODULE_VERSION(lease, 1);
