#ifndef TREE_DEV_MII_MIIVAR_H
#define TREE_DEV_MII_MIIVAR_H

#include <net/if.h>
#include <net/if_media.h>

#define MII_TICK     1
#define MII_MEDIACHG 2
#define MII_POLLSTAT 3
#define MII_DOWN     4

#define MII_PHY_ANY    (-1)
#define MII_OFFSET_ANY (-1)

#define MIIF_INITDONE	  0x001
#define MIIF_NOISOLATE	  0x002
#define MIIF_DOPAUSE	  0x100
#define MIIF_INHERIT_MASK 0x016

struct mii_softc;

struct mii_data {
	struct ifmedia mii_media;
	struct ifnet *mii_ifp;
	int mii_flags;
	LIST_HEAD(, mii_softc) mii_phys;
	int mii_instance;
	int mii_media_status;
	int mii_media_active;
	int (*mii_readreg)(device_t, int, int);
	void (*mii_statchg)(struct ifnet *);
};

struct mii_phy_funcs {
	int (*pf_service)(struct mii_softc *, struct mii_data *, int);
	void (*pf_status)(struct mii_softc *);
	void (*pf_reset)(struct mii_softc *);
};

struct mii_softc {
	device_t mii_dev;
	LIST_ENTRY(mii_softc) mii_list;
	int mii_phy;
	int mii_offset;
	int mii_inst;
	const struct mii_phy_funcs *mii_funcs;
	struct mii_data *mii_pdata;
	int mii_flags;
	int mii_capabilities;
	int mii_media_active;
};

void mii_attach(device_t, struct mii_data *, int, int, int, int);
void mii_detach(struct mii_data *, int, int);
int mii_mediachg(struct mii_data *);
void mii_tick(struct mii_data *);
void mii_down(struct mii_data *);

#endif
