#ifndef _NET_IF_H_
#define _NET_IF_H_

#define IFNAMSIZ 16

#define IFF_UP		0x1
#define IFCAP_LINKSTATE 0x80000

struct ifreq {
	char ifr_name[IFNAMSIZ];
	short ifr_flags, ifr_flagshigh;
};

struct if_clonereq {
	int ifcr_total, ifcr_count;
	char *ifcr_buffer;
};

#endif
