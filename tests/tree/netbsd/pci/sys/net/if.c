/* As much of a network as the life cycle uses, with room for one cloner. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/kmem.h>
#include <sys/sockio.h>

#include <net/if.h>

struct ifnet_head ifnet_list;

static struct if_clone *cloner;
static uint16_t last_index;

void
ifinit(void)
{
	TAILQ_INIT(&ifnet_list);
}

void
if_attach(struct ifnet *ifp)
{
	ifp->if_index = ++last_index;
	ifp->if_percpuq = kmem_alloc(8, KM_SLEEP);
	TAILQ_INSERT_TAIL(&ifnet_list, ifp, if_list);
}

/* As in 7.99.34, if_percpuq is not freed. */
void
if_detach(struct ifnet *ifp)
{
	TAILQ_REMOVE(&ifnet_list, ifp, if_list);
}

static struct ifnet *
if_find(u_int index, const char *name)
{
	struct ifnet *ifp;

	TAILQ_FOREACH(ifp, &ifnet_list, if_list)
		if (ifp->if_index == index || strcmp(ifp->if_xname, name) == 0)
			break;
	return ifp;
}

struct ifnet *
if_byindex(u_int index)
{
	return if_find(index, "");
}

void
if_clone_attach(struct if_clone *ifc)
{
	cloner = ifc;
}

static int
list_cloners(struct if_clonereq *r)
{
	r->ifcr_total = cloner != NULL;
	if (cloner != NULL)
		strlcpy(r->ifcr_buffer, cloner->ifc_name, IFNAMSIZ);
	return 0;
}

/* The name must be the cloner's and one digit. */
static int
create(const char *name)
{
	const size_t length = strlen(cloner->ifc_name);

	KASSERT(strlen(name) == length + 1 &&
	    __builtin_memcmp(name, cloner->ifc_name, length) == 0);
	return cloner->ifc_create(cloner, name[length] - '0');
}

int
ifioctl(struct socket *so, u_long command, void *data, struct lwp *l)
{
	const struct ifreq *r = data;
	struct ifnet *ifp;

	if (command == SIOCIFGCLONERS)
		return list_cloners(data);
	if (command == SIOCIFCREATE)
		return create(r->ifr_name);
	ifp = if_find(0, r->ifr_name);
	if (command == SIOCIFDESTROY)
		return cloner->ifc_destroy(ifp);
	ifp->if_flags = r->ifr_flags;
	return ifp->if_ioctl(ifp, command, data);
}
