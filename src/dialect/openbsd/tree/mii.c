/*
 * The MII bus, with one blank PHY that always has a link.  The real bus would
 * need a PHY driver, and registers that behave as its chip's do.
 */
#include "dialect/openbsd/machine/machine.h"

#if HAS_NETWORK && __has_include(<dev/mii/miivar.h>)

#include <sys/socket.h>

#include <net/if.h>
#include <net/if_media.h>

#include <dev/mii/miivar.h>

#define LINK (IFM_ETHER | IFM_100_TX | IFM_FDX)

static int
phy_service(struct mii_softc *phy, struct mii_data *mii, int request)
{
	const bool changed = phy->mii_media_active != LINK;

	if (request == MII_DOWN)
		return 0;
	mii->mii_media_active = phy->mii_media_active = LINK;
	mii->mii_media_status = IFM_AVALID | IFM_ACTIVE;
	if ((changed || request == MII_MEDIACHG) && mii->mii_statchg != NULL)
		mii->mii_statchg(phy->mii_dev.dv_parent);
	return 0;
}

static void
phy_ignore(struct mii_softc *phy __unused)
{
}

/* Drivers choose among these by name, and it is a panic if one is missing. */
static void
add_media(void *softc)
{
	static const uint64_t media[] = { IFM_NONE, IFM_10_T,
		IFM_10_T | IFM_FDX, IFM_100_TX, IFM_100_TX | IFM_FDX,
		IFM_1000_T | IFM_FDX, IFM_AUTO };
	const struct mii_softc *phy = softc;

	for (size_t i = 0; i < M9E_COUNT(media); i++)
		ifmedia_add(&phy->mii_pdata->mii_media,
		    IFM_MAKEWORD(
			IFM_ETHER, media[i], 0, (uint64_t)phy->mii_inst),
		    0, NULL);
}

void
KERNEL(mii_attach)(struct device *parent, struct mii_data *mii,
    int capabilities, int address, int offset, int flags)
{
	static const struct mii_phy_funcs funcs = { phy_service, phy_ignore,
		phy_ignore };
	struct mii_softc *phy;

	if (address != MII_PHY_ANY && offset != MII_OFFSET_ANY)
		m9e_panic(
		    M9E_CALLER, "mii_attach: phyloc and offloc specified");
	autoconf_check_phase(AUTOCONF_ATTACHING, "mii_attach", M9E_CALLER);
	if ((mii->mii_flags & MIIF_INITDONE) == 0)
		LIST_INIT(&mii->mii_phys);
	mii->mii_flags |= MIIF_INITDONE;
	phy = (struct mii_softc *)autoconf_blank_phy(parent, M9E_CALLER);
	phy->mii_phy = address != MII_PHY_ANY ? address : 0;
	phy->mii_offset = offset != MII_OFFSET_ANY ? offset : 0;
	phy->mii_inst = mii->mii_instance++;
	phy->mii_funcs = &funcs;
	phy->mii_pdata = mii;
	phy->mii_flags = flags;
	phy->mii_capabilities = capabilities;
	LIST_INSERT_HEAD(&mii->mii_phys, phy, mii_list);
	m9e_as_kernel(add_media, phy);
}

void
KERNEL(mii_detach)(struct mii_data *mii, int address, int offset)
{
	struct mii_softc *phy, *next;

	if (address != MII_PHY_ANY && offset != MII_OFFSET_ANY)
		m9e_panic(
		    M9E_CALLER, "mii_detach: phyloc and offloc specified");
	if ((mii->mii_flags & MIIF_INITDONE) == 0)
		return;
	LIST_FOREACH_SAFE(phy, &mii->mii_phys, mii_list, next) {
		m9e_require_live(phy, "PHY", M9E_CALLER);
		if ((address != MII_PHY_ANY && address != phy->mii_phy) ||
		    (offset != MII_OFFSET_ANY && offset != phy->mii_offset))
			continue;
		autoconf_check_phase(
		    AUTOCONF_DETACHING, "mii_detach", M9E_CALLER);
		LIST_REMOVE(phy, mii_list);
		ifmedia_delete_instance(
		    &mii->mii_media, (uint64_t)phy->mii_inst);
		autoconf_detach(&phy->mii_dev, DETACH_FORCE, M9E_CALLER);
	}
}

static void
serve(struct mii_data *mii, int request, m9e_site site)
{
	struct mii_softc *phy;

	if (request == MII_MEDIACHG || request == MII_POLLSTAT) {
		mii->mii_media_status = 0;
		mii->mii_media_active = IFM_NONE;
	}
	LIST_FOREACH(phy, &mii->mii_phys, mii_list) {
		m9e_require_live(phy, "PHY", site);
		phy_service(phy, mii, request);
	}
}

int
KERNEL(mii_mediachg)(struct mii_data *mii)
{
	serve(mii, MII_MEDIACHG, M9E_CALLER);
	return 0;
}

void
KERNEL(mii_tick)(struct mii_data *mii)
{
	serve(mii, MII_TICK, M9E_CALLER);
}

void
KERNEL(mii_pollstat)(struct mii_data *mii)
{
	serve(mii, MII_POLLSTAT, M9E_CALLER);
}

void
KERNEL(mii_down)(struct mii_data *mii)
{
	serve(mii, MII_DOWN, M9E_CALLER);
}

void
KERNEL(mii_phy_reset)(struct mii_softc *phy)
{
	m9e_require_live(phy, "PHY", M9E_CALLER);
}

#endif
