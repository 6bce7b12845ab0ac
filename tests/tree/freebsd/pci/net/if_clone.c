/* There is room for one cloner, with one interface. */
#include <sys/param.h>
#include <sys/systm.h>

#include <net/if.h>
#include <net/if_var.h>
#include <net/if_clone.h>

static struct if_clone *cloner;

void
if_clone_attach(struct if_clone *ifc)
{
	cloner = ifc;
}

void
if_clone_detach(struct if_clone *ifc)
{
	cloner = NULL;
}

int
if_clone_list(struct if_clonereq *request)
{
	request->ifcr_total = cloner != NULL;
	if (cloner != NULL)
		__builtin_memcpy(
		    request->ifcr_buffer, cloner->ifc_name, IFNAMSIZ);
	return 0;
}

int
if_clone_create(char *name, size_t size, caddr_t parameters)
{
	return cloner->ifc_create(cloner, name, size, parameters);
}

int
if_clone_destroy(const char *name)
{
	return cloner->ifc_destroy(cloner, NULL);
}
