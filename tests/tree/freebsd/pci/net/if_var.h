#ifndef _NET_IF_VAR_H_
#define _NET_IF_VAR_H_

struct ifnet {
	void *if_softc;
	char if_xname[IFNAMSIZ];
	int if_flags, if_capabilities, if_capenable;
	int (*if_ioctl)(struct ifnet *, u_long, caddr_t);
};

struct ifnet *if_alloc(u_char);
void if_free(struct ifnet *);
void if_attach(struct ifnet *);
void if_detach(struct ifnet *);

#endif
