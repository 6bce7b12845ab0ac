enum {
	IFM_AUTO,
	IFM_NONE,
	IFM_10_T,
	IFM_100_TX,
	IFM_1000_T,
	IFM_ETHER = 0x100,
	IFM_FDX = 0x200,
	IFM_AVALID = 0x400,
	IFM_ACTIVE = 0x800
};

#define IFM_MAKEWORD(type, medium, options, instance) \
	((type) | (medium) | (options) | (instance) << 32)

struct ifmedia {
	int ifm_count;
};

void ifmedia_add(struct ifmedia *, uint64_t, int, void *);
void ifmedia_delete_instance(struct ifmedia *, uint64_t);
