#ifndef _NET_IF_MEDIA_H_
#define _NET_IF_MEDIA_H_

#define IFM_ETHER  0x00000020
#define IFM_AUTO   0
#define IFM_100_TX 6
#define IFM_FDX	   0x00100000
#define IFM_IMASK  0xf0000000

#define IFM_AVALID 0x1
#define IFM_ACTIVE 0x2

struct ifmediareq;

typedef int (*ifm_change_cb_t)(struct ifnet *);
typedef void (*ifm_stat_cb_t)(struct ifnet *, struct ifmediareq *);

struct ifmedia {
	struct ifmedia_entry *ifm_cur;
	int ifm_media;
	ifm_change_cb_t ifm_change;
	ifm_stat_cb_t ifm_status;
};

void ifmedia_init(struct ifmedia *, u_int, ifm_change_cb_t, ifm_stat_cb_t);
void ifmedia_add(struct ifmedia *, int, int, void *);
void ifmedia_set(struct ifmedia *, int);
void ifmedia_removeall(struct ifmedia *);

#endif
