#include <sys/queue.h>

struct socket;

struct ifnet {
	TAILQ_ENTRY(ifnet) if_list;
	void *if_softc;
	char if_xname[IFNAMSIZ];
	u_int if_index;
	int if_flags;
	int (*if_ioctl)(struct ifnet *, u_long, caddr_t);
};

TAILQ_HEAD(ifnet_head, ifnet);

struct if_clone {
	LIST_ENTRY(if_clone) ifc_list;
	const char *ifc_name;
	int (*ifc_create)(struct if_clone *, int);
	int (*ifc_destroy)(struct ifnet *);
};

void if_attach(struct ifnet *);
void if_detach(struct ifnet *);
struct ifnet *if_get(u_int);
void if_put(struct ifnet *);
int ifioctl(struct socket *, u_long, caddr_t, struct proc *);
void if_clone_attach(struct if_clone *);
int if_clone_create(const char *, int);
int if_clone_destroy(const char *);
