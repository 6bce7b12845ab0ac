/* ifconfig(8), for the interfaces and the cloners that a driver brings. */
#include "dialect/freebsd/machine/newbus.h"

#if defined(HAS_NEWBUS) && __has_include(<net/if_var.h>)
#include <sys/eventhandler.h>
#include <sys/socket.h>
#include <sys/sockio.h>

#include <net/if.h>
#include <net/if_var.h>
#if __has_include(<net/if_private.h>)
#include <net/if_private.h>
#endif

#define INTERFACES_MAX 64
#define CLONERS_MAX    64

struct cloners {
	int count;
	char names[CLONERS_MAX][IFNAMSIZ];
};

/* They are here only if the driver has needed net/if_clone.c. */
int KERNEL(if_clone_list)(struct if_clonereq *) __attribute__((weak));
int KERNEL(if_clone_create)(char *, size_t, caddr_t) __attribute__((weak));
int KERNEL(if_clone_destroy)(const char *) __attribute__((weak));

eventhandler_tag KERNEL(eventhandler_register)(
    struct eventhandler_list *, const char *, void *, void *, int);

static bool is_watching;
static struct ifnet *interfaces[INTERFACES_MAX];
static struct cloners kernels_own, clones;

static struct ifnet **
place_of(const struct ifnet *ifp)
{
	for (size_t i = 0; i < INTERFACES_MAX; i++)
		if (interfaces[i] == ifp)
			return &interfaces[i];
	return NULL;
}

static void
arrived(void *arg __unused, struct ifnet *ifp)
{
	if (place_of(NULL) == NULL)
		m9e_panic(NULL, "a driver has attached over %d interfaces",
		    INTERFACES_MAX);
	*place_of(NULL) = ifp;
}

static void
departed(void *arg __unused, struct ifnet *ifp)
{
	if (place_of(ifp) != NULL)
		*place_of(ifp) = NULL;
}

static void
list_cloners(void *result)
{
	struct cloners *c = result;
	struct if_clonereq request = { .ifcr_count = CLONERS_MAX,
		.ifcr_buffer = c->names[0] };

	c->count = 0;
	if (KERNEL(if_clone_list) == NULL ||
	    m9e_is_trap((void *)KERNEL(if_clone_list)) ||
	    KERNEL(if_clone_list)(&request) != 0)
		return;
	if (request.ifcr_total > CLONERS_MAX)
		m9e_panic(NULL, "the program has over %d cloners", CLONERS_MAX);
	c->count = request.ifcr_total;
}

static void
listen(void *unused __unused)
{
	KERNEL(eventhandler_register)
	(NULL, "ifnet_arrival_event", arrived, NULL, EVENTHANDLER_PRI_ANY);
	KERNEL(eventhandler_register)
	(NULL, "ifnet_departure_event", departed, NULL, EVENTHANDLER_PRI_ANY);
	list_cloners(&kernels_own);
}

void
interfaces_watch(void)
{
	if (!is_watching)
		m9e_as_kernel(listen, NULL);
	is_watching = true;
}

void
interfaces_reset(void)
{
	__builtin_memset(interfaces, 0, sizeof(interfaces));
	is_watching = false;
	clones.count = 0;
}

/* As "gre" is in "if_gre", and "tap" in "if_tuntap". */
static bool
is_in_modules_name(const char *name)
{
	const size_t length = __builtin_strlen(name);
	const moduledata_t *m;

	for (size_t i = 0; (m = module_at(i)) != NULL; i++)
		for (const char *s = m->name; m9e_in_main_file(m) && *s != '\0';
		     s++)
			if (__builtin_strncmp(s, name, length) == 0)
				return true;
	return false;
}

/* A module's SYSINITs run with the kernel's, so its cloner may be as old. */
static bool
is_kernels_own(const char *name)
{
	if (is_in_modules_name(name))
		return false;
	for (int i = 0; i < kernels_own.count; i++)
		if (same_text(kernels_own.names[i], name))
			return true;
	return false;
}

static void
set_up(struct ifnet *ifp, bool up)
{
	struct ifreq request = { 0 };

	if (ifp == NULL || ifp->if_ioctl == NULL)
		return;
	ifp->if_flags = up ? ifp->if_flags | IFF_UP : ifp->if_flags & ~IFF_UP;
	m9e_format(request.ifr_name, IFNAMSIZ, "%s", ifp->if_xname);
	request.ifr_flags = (short)ifp->if_flags;
	request.ifr_flagshigh = (short)(ifp->if_flags >> 16);
	ifp->if_ioctl(ifp, SIOCSIFFLAGS, (caddr_t)&request);
}

/* A cloner's name becomes that of its new interface, or is emptied. */
void
interfaces_open(void)
{
	m9e_as_kernel(list_cloners, &clones);
	for (int i = 0; i < clones.count; i++)
		if (is_kernels_own(clones.names[i]) ||
		    KERNEL(if_clone_create)(clones.names[i], IFNAMSIZ, NULL) !=
			0)
			clones.names[i][0] = '\0';
	for (size_t i = 0; i < INTERFACES_MAX; i++)
		set_up(interfaces[i], true);
}

void
interfaces_close(void)
{
	for (size_t i = 0; i < INTERFACES_MAX; i++)
		set_up(interfaces[i], false);
	for (int i = 0; i < clones.count; i++)
		if (clones.names[i][0] != '\0')
			KERNEL(if_clone_destroy)(clones.names[i]);
	clones.count = 0;
}
#elif defined(HAS_NEWBUS)
/* A tree with no network has no interfaces. */
void
interfaces_watch(void)
{
}

void
interfaces_open(void)
{
}

void
interfaces_close(void)
{
}

void
interfaces_reset(void)
{
}
#endif
