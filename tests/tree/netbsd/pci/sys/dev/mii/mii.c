/* The part of mii(9) that malloc9 leaves to the tree. */
#include <sys/param.h>

#include <dev/mii/miivar.h>

static void
tell_phys(struct mii_data *mii, int request)
{
	struct mii_softc *phy;

	LIST_FOREACH(phy, &mii->mii_phys, mii_list)
		phy->mii_funcs->pf_service(phy, mii, request);
}

int
mii_mediachg(struct mii_data *mii)
{
	tell_phys(mii, MII_MEDIACHG);
	return 0;
}

void
mii_tick(struct mii_data *mii)
{
	tell_phys(mii, MII_TICK);
}

void
mii_down(struct mii_data *mii)
{
	tell_phys(mii, MII_DOWN);
}

/* This takes every PHY, whatever it is asked for. */
void
mii_detach(struct mii_data *mii, int address, int offset)
{
	while (!LIST_EMPTY(&mii->mii_phys))
		config_detach(
		    LIST_FIRST(&mii->mii_phys)->mii_dev, DETACH_FORCE);
}
