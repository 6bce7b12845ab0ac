#define MII_PHY_ANY    (-1)
#define MII_OFFSET_ANY (-1)
#define MIIF_INITDONE  0x1

enum {
	MII_TICK,
	MII_MEDIACHG,
	MII_POLLSTAT,
	MII_DOWN
};

struct mii_data {
	struct ifmedia mii_media;
	LIST_HEAD(, mii_softc) mii_phys;
	int mii_flags, mii_instance;
	uint64_t mii_media_status, mii_media_active;
	void (*mii_statchg)(struct device *);
};

struct mii_phy_funcs {
	int (*pf_service)(struct mii_softc *, struct mii_data *, int);
	void (*pf_status)(struct mii_softc *);
	void (*pf_reset)(struct mii_softc *);
};

struct mii_softc {
	struct device mii_dev;
	LIST_ENTRY(mii_softc) mii_list;
	const struct mii_phy_funcs *mii_funcs;
	struct mii_data *mii_pdata;
	int mii_phy, mii_offset, mii_inst, mii_flags, mii_capabilities;
	uint64_t mii_media_active;
};

void mii_attach(struct device *, struct mii_data *, int, int, int, int);
void mii_detach(struct mii_data *, int, int);
int mii_mediachg(struct mii_data *);
void mii_pollstat(struct mii_data *);
