/* A cloner of one interface.  With BUGS, it leaks when that goes down. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/kernel.h>
#include <sys/malloc.h>
#include <sys/module.h>

#include <net/if.h>
#include <net/if_var.h>
#include <net/if_clone.h>

static struct ifnet *drum;

static int
drum_ioctl(struct ifnet *ifp, u_long command, caddr_t data)
{
	if ((ifp->if_flags & IFF_UP) != 0) {
		ifp->if_softc = malloc(64, M_DEVBUF, M_NOWAIT);
		return ifp->if_softc != NULL ? 0 : ENOMEM;
	}
#ifndef BUGS
	free(ifp->if_softc, M_DEVBUF);
#endif
	return 0;
}

static int
drum_create(struct if_clone *ifc, char *name, size_t size, caddr_t parameters)
{
	drum = if_alloc(0);
	*drum = (struct ifnet){ NULL, "drum0", .if_ioctl = drum_ioctl };
	if_attach(drum);
	return 0;
}

static int
drum_destroy(struct if_clone *ifc, struct ifnet *ifp)
{
	if_detach(drum);
	if_free(drum);
	return 0;
}

static struct if_clone cloner = { "drum", drum_create, drum_destroy };

#ifdef AT_BOOT
SYSINIT(drum, SI_SUB_DRIVERS, SI_ORDER_ANY, if_clone_attach, &cloner);
#endif

static int
drum_event(module_t module, int event, void *arg)
{
#ifndef AT_BOOT
	if (event == MOD_LOAD)
		if_clone_attach(&cloner);
	else if (event == MOD_UNLOAD)
		if_clone_detach(&cloner);
#endif
	return 0;
}

static moduledata_t drum_module = { "if_drum", drum_event, NULL };

DECLARE_MODULE(if_drum, drum_module, SI_SUB_DRIVERS, SI_ORDER_ANY);
