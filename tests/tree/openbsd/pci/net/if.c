/* As much of a network as the life cycle uses, with room for one cloner. */
#include <sys/param.h>
#include <sys/systm.h>

#include <net/if.h>
#include <net/if_media.h>
#include <net/if_var.h>

struct ifnet_head ifnetlist = TAILQ_HEAD_INITIALIZER(ifnetlist);
LIST_HEAD(, if_clone) if_cloners;

static u_int last_index;

void
if_attach(struct ifnet *ifp)
{
	ifp->if_index = ++last_index;
	TAILQ_INSERT_TAIL(&ifnetlist, ifp, if_list);
}

void
if_detach(struct ifnet *ifp)
{
	TAILQ_REMOVE(&ifnetlist, ifp, if_list);
}

static struct ifnet *
if_find(u_int index, const char *name)
{
	struct ifnet *ifp;

	TAILQ_FOREACH(ifp, &ifnetlist, if_list)
		if (ifp->if_index == index || strcmp(ifp->if_xname, name) == 0)
			break;
	return ifp;
}

struct ifnet *
if_get(u_int index)
{
	return if_find(index, "");
}

void
if_put(struct ifnet *ifp)
{
}

int
ifioctl(struct socket *so, u_long command, caddr_t data, struct proc *p)
{
	const struct ifreq *request = (struct ifreq *)data;
	struct ifnet *ifp = if_find(0, request->ifr_name);

	ifp->if_flags = request->ifr_flags;
	return ifp->if_ioctl(ifp, command, data);
}

void
if_clone_attach(struct if_clone *cloner)
{
	LIST_INSERT_HEAD(&if_cloners, cloner, ifc_list);
}

int
if_clone_create(const char *name, int domain)
{
	return LIST_FIRST(&if_cloners)->ifc_create(LIST_FIRST(&if_cloners), 1);
}

int
if_clone_destroy(const char *name)
{
	return LIST_FIRST(&if_cloners)->ifc_destroy(if_find(0, name));
}

void
ifmedia_add(struct ifmedia *media, uint64_t word, int data, void *aux)
{
	media->ifm_count++;
}

void
ifmedia_delete_instance(struct ifmedia *media, uint64_t instance)
{
	media->ifm_count = 0;
}
