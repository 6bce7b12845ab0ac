/*
 * if_detach() expects IP to have given every interface its data, which happens
 * through IP's domain.  The tree's would bring in every protocol, so a program
 * that has only the part for interfaces gets a domain with no protocols.
 */
#include "dialect/freebsd/freebsd.h"

#if __has_include(<sys/domain.h>) && __has_include(<net/netisr.h>)
#include <sys/domain.h>
#include <sys/mbuf.h>
#include <sys/socket.h>

#include <net/netisr.h>

#include "engine/autoconf.h"

struct ifnet;

#define WEAK __attribute__((weak))

void KERNEL(domain_add)(struct domain *) WEAK;
void *KERNEL(in_domifattach)(struct ifnet *) WEAK;
void *KERNEL(in6_domifattach)(struct ifnet *) WEAK;
void KERNEL(in_domifdetach)(struct ifnet *, void *) WEAK;
void KERNEL(in6_domifdetach)(struct ifnet *, void *) WEAK;
void KERNEL(netisr_register)(const struct netisr_handler *) WEAK;
void KERNEL(m_freem)(struct mbuf *) WEAK;
void KERNEL(ip_input)(struct mbuf *) WEAK;
void KERNEL(ip6_input)(struct mbuf *) WEAK;
extern struct domain KERNEL(inetdomain) WEAK, KERNEL(inet6domain) WEAK;

struct attachment {
	void *(*attach)(struct ifnet *);
	struct ifnet *ifp;
	void *data;
};

static void
attach(void *arg)
{
	struct attachment *a = arg;

	a->data = a->attach(a->ifp);
}

/* IP does not survive a failure here, and that is no fault of a driver's. */
static void *
attach_surely(void *(*function)(struct ifnet *), struct ifnet *ifp)
{
	struct attachment a = { .attach = function, .ifp = ifp };

	m9e_as_kernel(attach, &a);
	return a.data;
}

static void *
attach_inet(struct ifnet *ifp)
{
	return attach_surely(KERNEL(in_domifattach), ifp);
}

static void *
attach_inet6(struct ifnet *ifp)
{
	return attach_surely(KERNEL(in6_domifattach), ifp);
}

static struct family {
	const struct domain *trees;
	struct domain ours;
} families[] = {
	{ &KERNEL(inetdomain),
	    { .dom_family = AF_INET,
		.dom_name = "internet",
		.dom_ifattach = attach_inet,
		.dom_ifdetach = KERNEL(in_domifdetach) } },
	{ &KERNEL(inet6domain),
	    { .dom_family = AF_INET6,
		.dom_name = "internet6",
		.dom_ifattach = attach_inet6,
		.dom_ifdetach = KERNEL(in6_domifdetach) } },
};

static bool are_added;

static bool
is_linked(const void *symbol)
{
	return symbol != NULL && !m9e_is_trap(symbol);
}

/* netisr panics at a packet for a protocol that has not registered. */
static void
drop_unless_served(u_int protocol, const void *input)
{
	const struct netisr_handler handler = { .nh_name = "drop",
		.nh_handler = KERNEL(m_freem),
		.nh_proto = protocol,
		.nh_policy = NETISR_POLICY_SOURCE };

	if (!is_linked(input) && is_linked(KERNEL(netisr_register)) &&
	    handler.nh_handler != NULL)
		KERNEL(netisr_register)(&handler);
}

static void
add_families(void *unused __unused)
{
	if (are_added)
		return;
	are_added = true;
	drop_unless_served(NETISR_IP, KERNEL(ip_input));
	drop_unless_served(NETISR_IPV6, KERNEL(ip6_input));
	if (!is_linked(KERNEL(domain_add)))
		return;
	for (struct family *f = families; f < &families[M9E_COUNT(families)];
	     f++)
		if (is_linked(f->ours.dom_ifdetach) && !is_linked(f->trees))
			KERNEL(domain_add)(&f->ours);
}
SYSINIT(m9_families, SI_SUB_PROTO_DOMAIN, SI_ORDER_FIRST, add_families, NULL);

void
families_reset(void)
{
	are_added = false;
}
#else
void
families_reset(void)
{
}
#endif
