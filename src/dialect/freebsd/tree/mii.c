/*
 * miibus(4), with one PHY whose link is always up.  The tree's would probe the
 * PHY through the driver, and a register that is only memory cannot answer.
 */
#include "dialect/freebsd/machine/newbus.h"

#if defined(HAS_NEWBUS) && __has_include(<dev/mii/miivar.h>)
#include <sys/socket.h>

#include <net/if.h>
#include <net/if_var.h>
#include <net/if_media.h>
#if __has_include(<net/if_private.h>)
#include <net/if_private.h>
#endif

#include <dev/mii/mii.h>
#include <dev/mii/miivar.h>

DESCRIPTOR(device_attach);
DESCRIPTOR(device_detach);
DESCRIPTOR(miibus_statchg);

#define AUTOSELECT (IFM_ETHER | IFM_AUTO)

struct miibus {
	struct mii_data data; /* first: it is what drivers take the softc for */
	struct mii_softc phy;
	int flags; /* as given: a driver may change the PHY's */
};

static int
phy_service(
    struct mii_softc *phy __unused, struct mii_data *mii, int command __unused)
{
	mii->mii_media_status = IFM_AVALID | IFM_ACTIVE;
	mii->mii_media_active = IFM_ETHER | IFM_100_TX | IFM_FDX;
	return 0;
}

static void
phy_status(struct mii_softc *phy)
{
	phy_service(phy, phy->mii_pdata, MII_POLLSTAT);
}

static void
phy_reset(struct mii_softc *phy __unused)
{
}

static int
miibus_attach(device_t dev __unused)
{
	return 0;
}

static int
miibus_detach(device_t dev)
{
	ifmedia_removeall(&((struct mii_data *)dev->softc)->mii_media);
	return 0;
}

static kobj_method_t methods[] = { METHOD(device_attach, miibus_attach),
	METHOD(device_detach, miibus_detach), { NULL, NULL } };

static driver_t driver = {
	.name = "miibus", .methods = methods, .size = sizeof(struct miibus)
};

/* The kernel's ifmedia_add() does without an entry that it cannot allocate. */
static void
offer_media(void *media)
{
	ifmedia_add(media, AUTOSELECT, 0, NULL);
	ifmedia_set(media, AUTOSELECT);
}

static bool
is_possible(int address, int offset)
{
	if (address != MII_PHY_ANY && offset != MII_OFFSET_ANY)
		console_printf("mii_attach: phyloc and offloc specified\n");
	else if (offset < MII_OFFSET_ANY || offset >= MII_NPHY)
		console_printf("mii_attach: invalid offloc %d\n", offset);
	else if (address < MII_PHY_ANY || address >= MII_NPHY)
		console_printf("mii_attach: invalid phyloc %d\n", address);
	else
		return true;
	return false;
}

int
KERNEL(mii_attach)(device_t dev, device_t *result, struct ifnet *ifp,
    ifm_change_cb_t change, ifm_stat_cb_t status, int capabilities, int address,
    int offset, int flags)
{
	static const struct mii_phy_funcs functions = { phy_service, phy_status,
		phy_reset };
	struct miibus *bus;

	if (!is_possible(address, offset))
		return EINVAL;
	/* A later call looks for more PHYs on the same bus, and finds none. */
	if (*result != NULL) {
		device_use(*result, M9E_CALLER);
		bus = (*result)->softc;
		if ((*result)->driver == &driver && bus->data.mii_ifp == ifp &&
		    bus->data.mii_media.ifm_change == change &&
		    bus->data.mii_media.ifm_status == status &&
		    bus->flags == flags)
			return 0;
		console_printf("mii_attach: non-matching invariant\n");
		return EINVAL;
	}
	if ((*result = child_add(dev, 0, "miibus", -1, M9E_CALLER)) == NULL)
		return ENXIO;
	driver_assign(*result, &driver, M9E_CALLER);
	bus = (*result)->softc;
	bus->flags = flags;
	bus->data.mii_ifp = ifp;
	ifp->if_capabilities |= IFCAP_LINKSTATE;
	ifp->if_capenable |= IFCAP_LINKSTATE;
	bus->data.mii_instance = 1;
	bus->phy = (struct mii_softc){ .mii_dev = *result,
		.mii_capmask = (u_int)capabilities,
		.mii_phy = (u_int)MAX(address, 0),
		.mii_funcs = &functions,
		.mii_pdata = &bus->data,
		.mii_flags = (u_int)flags };
	LIST_INSERT_HEAD(&bus->data.mii_phys, &bus->phy, mii_list);
	ifmedia_init(&bus->data.mii_media, IFM_IMASK, change, status);
	m9e_as_kernel(offer_media, &bus->data.mii_media);
	driver_attach(*result, M9E_CALLER);
	children_attach(dev, M9E_CALLER);
	return 0;
}

static void
poll(struct mii_data *mii, bool is_news, m9e_site site)
{
	struct mii_softc *phy;
	void (*changed)(device_t);
	device_t parent;

	m9e_require_live(mii, "MII bus", site);
	phy = LIST_FIRST(&mii->mii_phys);
	parent = phy->mii_dev->parent;
	phy_status(phy);
	if (is_news &&
	    (changed = METHOD_OF(changed, parent, miibus_statchg)) != NULL)
		changed(parent);
}

int
KERNEL(mii_mediachg)(struct mii_data *mii)
{
	poll(mii, true, M9E_CALLER);
	return 0;
}

void
KERNEL(mii_tick)(struct mii_data *mii)
{
	poll(mii, false, M9E_CALLER);
}

void
KERNEL(mii_pollstat)(struct mii_data *mii)
{
	poll(mii, false, M9E_CALLER);
}

void
KERNEL(mii_down)(struct mii_data *mii)
{
	m9e_require_live(mii, "MII bus", M9E_CALLER);
}
#endif
