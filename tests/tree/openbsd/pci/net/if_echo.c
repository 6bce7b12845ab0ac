/* An interface cloner.  Defining BUGS gives it one. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/malloc.h>

#include <net/if.h>
#include <net/if_var.h>

static int
echo_ioctl(struct ifnet *ifp, u_long command, caddr_t data)
{
	return 0;
}

static int
echo_create(struct if_clone *cloner, int unit)
{
	struct ifnet *ifp = malloc(sizeof(*ifp), M_DEVBUF, M_NOWAIT);

	if (ifp == NULL)
		return ENOMEM;
	*ifp = (struct ifnet){ .if_xname = "echo1", .if_ioctl = echo_ioctl };
	if_attach(ifp);
	return 0;
}

static int
echo_destroy(struct ifnet *ifp)
{
	if_detach(ifp);
#ifndef BUGS
	free(ifp, M_DEVBUF, sizeof(*ifp));
#endif
	return 0;
}

void
echoattach(int count)
{
	static struct if_clone cloner = { .ifc_name = "echo",
		.ifc_create = echo_create,
		.ifc_destroy = echo_destroy };

	if_clone_attach(&cloner);
}
