#define IFNAMSIZ 16
#define IFF_UP	 0x1

struct ifreq {
	char ifr_name[IFNAMSIZ];
	short ifr_flags;
};
