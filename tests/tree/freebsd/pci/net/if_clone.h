#ifndef _NET_IF_CLONE_H_
#define _NET_IF_CLONE_H_

struct if_clone {
	char ifc_name[IFNAMSIZ];
	int (*ifc_create)(struct if_clone *, char *, size_t, caddr_t);
	int (*ifc_destroy)(struct if_clone *, struct ifnet *);
};

void if_clone_attach(struct if_clone *);
void if_clone_detach(struct if_clone *);

#endif
