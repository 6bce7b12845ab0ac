/*
 * One blank PHY that always has a link.  A real one would need its driver, and
 * registers that behave as its chip's do.  The rest of mii(9) is the tree's.
 */
#include "dialect/netbsd/machine/machine.h"

#if HAS_NETWORK && __has_include(<dev/mii/miivar.h>)

#include <sys/socket.h>

#include <net/if.h>
#include <net/if_media.h>

#include <dev/mii/mii.h>
#include <dev/mii/miivar.h>

/* From NetBSD 10 on, mii_detach() unlinks each PHY and destroys mii_probe_cv.
 */
#ifdef MIIF_EXITING
#define MII_HAS_A_LOCK
#endif

#define LINK (IFM_ETHER | IFM_100_TX | IFM_FDX)

static int
phy_service(struct mii_softc *phy, struct mii_data *mii, int request)
{
	const bool changed = phy->mii_media_active != LINK;

	if (request == MII_DOWN)
		return 0;
	mii->mii_media_active = phy->mii_media_active = LINK;
	mii->mii_media_status = IFM_AVALID | IFM_ACTIVE;
	if (!changed && request != MII_MEDIACHG)
		return 0;
	if (mii->mii_statchg != NULL)
		mii->mii_statchg(mii->mii_ifp);
	else
		m9e_rule_broken(M9_FAULT, M9E_CALLER,
		    "the mii_data given to mii_attach has no mii_statchg, "
		    "which a PHY calls when its link changes");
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
	static const int media[] = { IFM_NONE, IFM_10_T, IFM_10_T | IFM_FDX,
		IFM_100_TX, IFM_100_TX | IFM_FDX, IFM_1000_T | IFM_FDX,
		IFM_AUTO };
	const struct mii_softc *phy = softc;

	for (size_t i = 0; i < M9E_COUNT(media); i++)
		ifmedia_add(&phy->mii_pdata->mii_media,
		    IFM_MAKEWORD(IFM_ETHER, media[i], 0, phy->mii_inst), 0,
		    NULL);
}

static int
phy_detach(device_t self, int flags __unused)
{
	struct mii_softc *phy = self->dv_private;

#ifndef MII_HAS_A_LOCK
	LIST_REMOVE(phy, mii_list);
#endif
	ifmedia_delete_instance(&phy->mii_pdata->mii_media, phy->mii_inst);
	return 0;
}

void
KERNEL(mii_attach)(device_t parent, struct mii_data *mii, int capabilities,
    int address, int offset, int flags)
{
	static const struct mii_phy_funcs funcs = { phy_service, phy_ignore,
		phy_ignore };
	static const struct cfattach ca = { .ca_name = "phy",
		.ca_devsize = sizeof(struct mii_softc),
		.ca_detach = phy_detach };
	struct mii_softc *phy;
	device_t self;

	if (address != MII_PHY_ANY && offset != MII_OFFSET_ANY)
		m9e_panic(
		    M9E_CALLER, "mii_attach: phyloc and offloc specified");
	if (mii->mii_readreg == NULL)
		m9e_rule_broken(M9_FAULT, M9E_CALLER,
		    "the mii_data given to mii_attach has no mii_readreg, "
		    "which the kernel calls to find a PHY");
	m9e_may_sleep("mii_attach", NULL, M9E_CALLER);
	if ((mii->mii_flags & MIIF_INITDONE) == 0) {
		LIST_INIT(&mii->mii_phys);
#ifdef MII_HAS_A_LOCK
		cv_init(&mii->mii_probe_cv, "mii_attach");
#endif
	}
	mii->mii_flags |= MIIF_INITDONE;
	self = autoconf_make(
	    parent, table_entry(&ca, NULL, NULL), NULL, M9E_CALLER);
	phy = self->dv_private;
	phy->mii_dev = self;
	phy->mii_phy = address != MII_PHY_ANY ? address : 0;
	phy->mii_offset = offset != MII_OFFSET_ANY ? offset : 0;
	phy->mii_inst = mii->mii_instance++;
	phy->mii_funcs = &funcs;
	phy->mii_pdata = mii;
	phy->mii_flags = flags | (mii->mii_flags & MIIF_INHERIT_MASK);
	phy->mii_capabilities = capabilities;
	LIST_INSERT_HEAD(&mii->mii_phys, phy, mii_list);
	m9e_as_kernel(add_media, phy);
}

#endif
