/*
 * Using a driver's interfaces as ifconfig(8) would.  The network comes from the
 * tree, and is there only if the driver has called it.
 */
#include "dialect/netbsd/machine/machine.h"

#if HAS_NETWORK

#include <sys/socket.h>
#include <sys/socketvar.h>
#include <sys/sockio.h>

#include <net/if.h>

#define MAX_INDEX   63
#define MAX_CLONERS 8

#ifndef IFNET_READER_FOREACH
#define IFNET_READER_FOREACH IFNET_FOREACH
#endif

struct cloners {
	int total;
	char names[MAX_CLONERS][IFNAMSIZ]; /* the newest first */
};

static bool
has_network(void)
{
	return !m9e_is_trap(if_byindex);
}

/*
 * Every interface asks this, which would draw in all of IPv6.  The domain sets
 * it if it is attached for some other reason.
 */
bool KERNEL(in6_present);

void loopattach(int);

void
network_reset(void)
{
	KERNEL(in6_present) = false;
}

/* The protocols take lo0 for granted. */
void
network_finish_boot(void)
{
	if (has_network() && KERNEL(in6_present) &&
	    (m9e_is_trap(loopattach) || m9e_in_library(loopattach)))
		loopattach(1);
}

/* The socket has no protocol, and without an LWP nothing is authorized. */
static int
request(u_long command, void *data)
{
	static struct socket so;

	return ifioctl(&so, command, data, NULL);
}

static interfaces
present(void)
{
	const struct ifnet *ifp;
	interfaces set = 0;

	if (!has_network())
		return 0;
	IFNET_READER_FOREACH(ifp)
	{
#if INPUT_QUEUE_IS_LEAKED
		if (ifp->if_percpuq != NULL)
			m9_keep(ifp->if_percpuq);
#endif
		if (ifp->if_index <= MAX_INDEX)
			set |= (interfaces)1 << ifp->if_index;
		else
			m9e_warn(
			    "the driver has too many interfaces to use all");
	}
	return set;
}

static void
list_cloners(void *result)
{
	struct cloners *c = result;
	struct if_clonereq r = { .ifcr_count = MAX_CLONERS,
		.ifcr_buffer = c->names[0] };

	c->total = has_network() && request(SIOCIFGCLONERS, &r) == 0 ?
	    r.ifcr_total :
	    0;
}

static int
count_cloners(void)
{
	struct cloners c;

	m9e_as_kernel(list_cloners, &c);
	return c.total;
}

void
network_watch(struct plug *p, void (*fn)(void *))
{
	const interfaces before = present();
	const int cloners = count_cloners();

	fn(p);
	p->cloners += count_cloners() - cloners;
	p->attached |= present() & ~before;
	if (p->attached != 0)
		m9e_published();
}

static void
for_each(interfaces set, u_long command, short flags)
{
	for (u_int i = 1; i <= MAX_INDEX; i++) {
		const struct ifnet *ifp =
		    (set >> i & 1) != 0 ? if_byindex(i) : NULL;
		struct ifreq r = { 0 };

		if (ifp == NULL)
			continue;
		strlcpy(r.ifr_name, ifp->if_xname, sizeof(r.ifr_name));
		r.ifr_flags = (short)((ifp->if_flags & ~IFF_UP) | flags);
		request(command, &r);
	}
}

void
network_open(struct plug *p)
{
	const interfaces before = present();
	struct cloners c;

	m9e_as_kernel(list_cloners, &c);
	for (int i = 0; i < MIN(p->cloners, MAX_CLONERS); i++) {
		struct ifreq r = { 0 };

		m9e_format(r.ifr_name, sizeof(r.ifr_name), "%s1", c.names[i]);
		request(SIOCIFCREATE, &r);
	}
	p->cloned = present() & ~before;
	for_each(p->attached | p->cloned, SIOCSIFFLAGS, IFF_UP);
}

void
network_close(struct plug *p)
{
	for_each(p->attached | p->cloned, SIOCSIFFLAGS, 0);
	for_each(p->cloned, SIOCIFDESTROY, 0);
	p->cloned = 0;
}

/* From NetBSD 8 on, the kernel holds the interface's lock around these. */
#ifdef IFNET_GLOBAL_LOCK
#define LOCK(ifp)   IFNET_LOCK(ifp)
#define UNLOCK(ifp) IFNET_UNLOCK(ifp)
#else
#define LOCK(ifp)   ((void)0)
#define UNLOCK(ifp) ((void)0)
#endif

static bool
suspend_interface(device_t dev, const pmf_qual_t *q __unused)
{
	struct ifnet *ifp = dev->dv_class_private;
	int s;

	if (ifp->if_stop == NULL) {
		m9e_rule_broken(M9_FAULT, dev->dv_bus_private,
		    "the interface given to pmf_class_network_register has no "
		    "if_stop, which the kernel calls to suspend it");
		return false;
	}
	s = m9e_spl_raise(IPL_NET, M9E_CALLER);
	LOCK(ifp);
	ifp->if_stop(ifp, 0);
	UNLOCK(ifp);
	m9e_spl_set(s);
	return true;
}

static bool
resume_interface(device_t dev, const pmf_qual_t *q __unused)
{
	struct ifnet *ifp = dev->dv_class_private;
	const int s = m9e_spl_raise(IPL_NET, M9E_CALLER);

	if ((ifp->if_flags & IFF_UP) != 0) {
		LOCK(ifp);
		ifp->if_flags &= ~IFF_RUNNING;
		ifp->if_init(ifp);
		UNLOCK(ifp);
		ifp->if_start(ifp);
	}
	m9e_spl_set(s);
	return true;
}

void
KERNEL(pmf_class_network_register)(device_t dev, struct ifnet *ifp)
{
	/* Our bus has no use for this, so it holds the site for a report. */
	dev->dv_bus_private = __UNCONST(M9E_CALLER);
	dev->dv_class_private = ifp;
	dev->dv_class_suspend = suspend_interface;
	dev->dv_class_resume = resume_interface;
}

#endif
