/* An interface cloner.  Defining BUGS gives it two. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/kmem.h>

#include <net/if.h>

#define QUEUE_SIZE 64

/* The softc is a queue, which exists while the interface is up. */
static int
drone_ioctl(struct ifnet *ifp, u_long command, void *data)
{
#ifndef BUGS
	if (ifp->if_softc != NULL)
		kmem_free(ifp->if_softc, QUEUE_SIZE);
#endif
	ifp->if_softc = NULL;
	if ((ifp->if_flags & IFF_UP) != 0)
		ifp->if_softc = kmem_alloc(QUEUE_SIZE, KM_SLEEP);
	return 0;
}

static int
drone_create(struct if_clone *cloner, int unit)
{
	struct ifnet *ifp = kmem_alloc(sizeof(*ifp), KM_NOSLEEP);

	if (ifp == NULL)
		return ENOMEM;
	*ifp = (struct ifnet){ .if_xname = "drone1", .if_ioctl = drone_ioctl };
	if_attach(ifp);
	return 0;
}

static int
drone_destroy(struct ifnet *ifp)
{
	if_detach(ifp);
#ifndef BUGS
	kmem_free(ifp, sizeof(*ifp));
#endif
	return 0;
}

void
droneattach(int count)
{
	static struct if_clone cloner = { "drone", drone_create,
		drone_destroy };

	if_clone_attach(&cloner);
}
