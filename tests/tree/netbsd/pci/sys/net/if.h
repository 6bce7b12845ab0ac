#ifndef TREE_NET_IF_H
#define TREE_NET_IF_H

#include <sys/device.h>
#include <sys/queue.h>

#define IFNAMSIZ 16

#define IFF_UP	    0x01
#define IFF_RUNNING 0x40

#define IFNET_FOREACH(ifp) TAILQ_FOREACH(ifp, &ifnet_list, if_list)

struct socket;

struct ifnet {
	void *if_softc;
	TAILQ_ENTRY(ifnet) if_list;
	char if_xname[IFNAMSIZ];
	uint16_t if_index;
	short if_flags;
	void *if_percpuq;
	int (*if_ioctl)(struct ifnet *, u_long, void *);
	int (*if_init)(struct ifnet *);
	void (*if_start)(struct ifnet *);
	void (*if_stop)(struct ifnet *, int);
};

struct ifreq {
	char ifr_name[IFNAMSIZ];
	short ifr_flags;
};

struct if_clone {
	const char *ifc_name;
	int (*ifc_create)(struct if_clone *, int);
	int (*ifc_destroy)(struct ifnet *);
};

struct if_clonereq {
	int ifcr_total;
	int ifcr_count;
	char *ifcr_buffer;
};

extern TAILQ_HEAD(ifnet_head, ifnet) ifnet_list;

void ifinit(void);
void if_attach(struct ifnet *);
void if_detach(struct ifnet *);
struct ifnet *if_byindex(u_int);
void if_clone_attach(struct if_clone *);
int ifioctl(struct socket *, u_long, void *, struct lwp *);

/* The bundled <sys/pmf.h> has no interfaces. */
void pmf_class_network_register(device_t, struct ifnet *);

#endif
