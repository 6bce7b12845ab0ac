#ifndef _DEV_MII_MIIVAR_H_
#define _DEV_MII_MIIVAR_H_

#define MII_POLLSTAT   3
#define MII_OFFSET_ANY (-1)
#define MII_PHY_ANY    (-1)

struct mii_data {
	struct ifmedia mii_media;
	struct ifnet *mii_ifp;
	LIST_HEAD(, mii_softc) mii_phys;
	u_int mii_instance, mii_media_status, mii_media_active;
};

struct mii_phy_funcs {
	int (*pf_service)(struct mii_softc *, struct mii_data *, int);
	void (*pf_status)(struct mii_softc *);
	void (*pf_reset)(struct mii_softc *);
};

struct mii_softc {
	device_t mii_dev;
	LIST_ENTRY(mii_softc) mii_list;
	u_int mii_capmask, mii_phy, mii_flags;
	const struct mii_phy_funcs *mii_funcs;
	struct mii_data *mii_pdata;
};

int mii_attach(device_t, device_t *, struct ifnet *, ifm_change_cb_t,
    ifm_stat_cb_t, int, int, int, int);
int mii_mediachg(struct mii_data *);
void mii_tick(struct mii_data *);
void mii_pollstat(struct mii_data *);
void mii_down(struct mii_data *);

#endif
