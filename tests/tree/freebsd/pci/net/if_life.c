/* As much of an interface as the life cycle uses. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/eventhandler.h>
#include <sys/malloc.h>

#include <net/if.h>
#include <net/if_var.h>

typedef void (*ifnet_event_t)(void *, struct ifnet *);

EVENTHANDLER_DECLARE(ifnet_arrival_event, ifnet_event_t);
EVENTHANDLER_DECLARE(ifnet_departure_event, ifnet_event_t);

struct ifnet *
if_alloc(u_char type)
{
	return malloc(sizeof(struct ifnet), M_DEVBUF, M_WAITOK | M_ZERO);
}

void
if_free(struct ifnet *ifp)
{
	free(ifp, M_DEVBUF);
}

void
if_attach(struct ifnet *ifp)
{
	EVENTHANDLER_INVOKE(ifnet_arrival_event, ifp);
}

void
if_detach(struct ifnet *ifp)
{
	EVENTHANDLER_INVOKE(ifnet_departure_event, ifp);
}
