/* crypto(9), as a driver registers with it.  No session is ever opened. */
#include "dialect/freebsd/machine/newbus.h"

#ifdef HAS_NEWBUS
#define DRIVERS_MAX 64

/* CRYPTOCAP_F_HARDWARE and CRYPTOCAP_F_SOFTWARE. */
#define SORT_FLAGS 0x03000000

static const struct m9e_resource_spec id_spec = { "crypto driver id",
	"unregistered" };

/* By id.  One that is not live is free, as all are after a reset. */
static uint32_t *ids[DRIVERS_MAX];

static bool
is_taken(uint32_t id)
{
	return id < DRIVERS_MAX && m9e_resource_is_live(&id_spec, ids[id]) &&
	    *ids[id] == id;
}

int32_t
#if __FreeBSD_version >= 1200000
KERNEL(crypto_get_driverid)(
    device_t dev __unused, size_t session_size __unused, int flags)
#else
KERNEL(crypto_get_driverid)(device_t dev __unused, int flags)
#endif
{
	uint32_t id = 0;

	if ((flags & SORT_FLAGS) == 0) {
		console_printf("no flags specified when registering driver\n");
		return -1;
	}
	if (!LEGACY)
		m9e_may_sleep("crypto_get_driverid", NULL, M9E_CALLER);
	while (is_taken(id))
		if (++id == DRIVERS_MAX)
			m9e_panic(M9E_CALLER,
			    "there are over %d crypto drivers", DRIVERS_MAX);
	ids[id] = m9e_resource_get(
	    &id_spec, sizeof(id), M9_WAITOK | M9E_IN_PLACE, M9E_CALLER);
	*ids[id] = id;
	return (int32_t)id;
}

int
KERNEL(crypto_unregister_all)(uint32_t id)
{
	if (!is_taken(id))
		return EINVAL;
	m9e_resource_put(
	    &id_spec, ids[id], "crypto_unregister_all", M9E_CALLER);
	return 0;
}

int
KERNEL(crypto_register)(uint32_t id, int algorithm __unused,
    uint16_t longest __unused, uint32_t flags __unused)
{
	return is_taken(id) ? 0 : EINVAL;
}

int
KERNEL(crypto_kregister)(
    uint32_t id, int algorithm __unused, uint32_t flags __unused)
{
	return is_taken(id) ? 0 : EINVAL;
}

int
KERNEL(crypto_unblock)(uint32_t id, int what __unused)
{
	return is_taken(id) ? 0 : EINVAL;
}
#endif
