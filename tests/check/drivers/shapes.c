/*
 * Attach functions that return nothing, in the shapes that drivers give them.
 * Each succeeds only if configuration register 0x40 holds 7.
 */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/device.h>

#include <dev/pci/pcivar.h>

#define TRACE(text) \
	do {        \
	} while (0)

#define REQUIRE(condition)        \
	do {                      \
		if (!(condition)) \
			return;   \
	} while (0)

#define DRIVER(name)                                                      \
	const struct cfattach name##_ca = { sizeof(struct device), match, \
		name##_attach }

static int
match(struct device *parent, void *cf, void *aux)
{
	return ((struct pci_attach_args *)aux)->pa_id == 0x00020001;
}

static int
works(const struct pci_attach_args *pa)
{
	return pci_conf_read(pa->pa_pc, pa->pa_tag, 0x40) == 7;
}

static void
bare_attach(struct device *parent, struct device *self, void *aux)
{
	if (!works(aux))
		return;
	printf("\n");
}

static void
hidden_attach(struct device *parent, struct device *self, void *aux)
{
	REQUIRE(works(aux));
	printf("\n");
#ifdef NEVER
	return;
#endif
}

static void
last_attach(struct device *parent, struct device *self, void *aux)
{
	if (self == NULL)
		return;
	if (!works(aux)) {
		printf(": broken\n");
		return;
	}
	TRACE("done");
}

static void
cleanup_attach(struct device *parent, struct device *self, void *aux)
{
	if (!works(aux))
		goto fail;
	return;
fail:
	printf(": broken\n");
}

static void
shared_attach(struct device *parent, struct device *self, void *aux)
{
	if (!works(aux))
		goto out;
	printf(": good");
out:
	if (self != NULL)
		printf("\n");
}

static void
later(struct device *self)
{
	printf("%s: ready\n", self->dv_xname);
}

static void
deferred_attach(struct device *parent, struct device *self, void *aux)
{
	if (works(aux)) {
		config_mountroot(self, later);
		return;
	}
	if (self != NULL)
		goto fail;
	printf("\n");
	return;
fail:
	printf(": broken\n");
}

DRIVER(bare);
DRIVER(hidden);
DRIVER(last);
DRIVER(cleanup);
DRIVER(shared);
DRIVER(deferred);
