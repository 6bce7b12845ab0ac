#ifndef TREE_NET_IF_MEDIA_H
#define TREE_NET_IF_MEDIA_H

#define IFM_ETHER  0x20
#define IFM_AUTO   0
#define IFM_NONE   2
#define IFM_10_T   3
#define IFM_100_TX 6
#define IFM_1000_T 16
#define IFM_FDX	   0x100000

#define IFM_AVALID 0x1
#define IFM_ACTIVE 0x2

#define IFM_INST(word) ((u_int)(word) >> 28)
#define IFM_MAKEWORD(type, subtype, options, instance) \
	((instance) << 28 | (options) | (subtype) | (type))

struct ifmedia {
	struct ifmedia_entry *ifm_first;
};

void ifmedia_add(struct ifmedia *, int, int, void *);
void ifmedia_set(struct ifmedia *, int);
void ifmedia_delete_instance(struct ifmedia *, int);

#endif
