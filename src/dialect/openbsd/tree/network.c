/*
 * Using a driver's interfaces as ifconfig(8) would.  The network comes from the
 * tree, and is there only if the driver has called it.
 */
#include "dialect/openbsd/machine/machine.h"

#if HAS_NETWORK

#include <sys/socket.h>
#include <sys/sockio.h>

#include <net/if.h>
#include <net/if_var.h>

extern LIST_HEAD(cloners, if_clone) if_cloners;

/* The list of interfaces had the first of these names until 2022. */
extern struct ifnet_head ifnet, ifnetlist;
#define ALL_INTERFACES (m9e_is_trap(&ifnetlist) ? &ifnet : &ifnetlist)

static bool
has_network(void)
{
	return !m9e_is_trap(&if_cloners);
}

static const struct ifnet *
last_interface(void)
{
	return has_network() ? TAILQ_LAST(ALL_INTERFACES, ifnet_head) : NULL;
}

/* Add those that have come since; indexes are not used again at once. */
static void
add_since(struct interfaces *list, unsigned index)
{
	const struct ifnet *ifp;

	TAILQ_FOREACH(ifp, ALL_INTERFACES, if_list) {
		if (ifp->if_index <= index)
			continue;
		if (list->count == MAX_INTERFACES)
			m9e_warn(
			    "the driver has too many interfaces to use all");
		else
			list->indexes[list->count++] = ifp->if_index;
	}
}

static unsigned
last_index(void)
{
	return last_interface() != NULL ? last_interface()->if_index : 0;
}

void
network_watch(struct plug *p, void (*fn)(void *))
{
	const unsigned before = last_index();

	if (has_network() && p->cloners == NULL)
		p->older_cloners = LIST_FIRST(&if_cloners);
	fn(p);
	if (!has_network())
		return;
	p->cloners = LIST_FIRST(&if_cloners);
	add_since(&p->attached, before);
	if (p->attached.count != 0)
		m9e_published();
}

/* False if the interface has gone. */
static bool
make_request(unsigned index, struct ifreq *request)
{
	struct ifnet *ifp = if_get(index);

	if (ifp == NULL)
		return false;
	*request = (struct ifreq){ .ifr_flags = (short)ifp->if_flags };
	strlcpy(request->ifr_name, ifp->if_xname, sizeof(request->ifr_name));
	if_put(ifp);
	return true;
}

static void
set_up(const struct interfaces *list, bool up)
{
	struct ifreq request;

	for (unsigned i = 0; i < list->count; i++) {
		if (!make_request(list->indexes[i], &request))
			continue;
		request.ifr_flags = (short)(up ? request.ifr_flags | IFF_UP :
						 request.ifr_flags & ~IFF_UP);
		ifioctl(NULL, SIOCSIFFLAGS, (caddr_t)&request, curproc);
	}
}

void
network_open(struct plug *p)
{
	const unsigned before = last_index();
	char name[IFNAMSIZ];

	if (!has_network())
		return;
	for (const struct if_clone *c = p->cloners; c != p->older_cloners;
	     c = LIST_NEXT(c, ifc_list)) {
		m9e_format(name, sizeof(name), "%s1", c->ifc_name);
		if_clone_create(name, 0);
	}
	add_since(&p->cloned, before);
	set_up(&p->attached, true);
	set_up(&p->cloned, true);
}

void
network_close(struct plug *p)
{
	struct ifreq request;

	set_up(&p->cloned, false);
	set_up(&p->attached, false);
	while (p->cloned.count != 0)
		if (make_request(
			p->cloned.indexes[--p->cloned.count], &request))
			if_clone_destroy(request.ifr_name);
}

#endif
