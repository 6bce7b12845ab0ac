/*
 * Configuration that is put off, and firmware, which is the usual reason. Every
 * device is found at boot, so the root is not mounted while the system is cold.
 */
#include "dialect/openbsd/machine/machine.h"

#if HAS_MACHINE

struct hook {
	TAILQ_ENTRY(hook) entry;
	struct device *dev;
	void (*fn)(struct device *);
};

TAILQ_HEAD(hooks, hook);

static const struct m9e_resource_spec hook_spec = { "configuration hook",
	"run" };

/* The kernel lock guards these. */
static unsigned pending;
static struct hooks deferred = TAILQ_HEAD_INITIALIZER(deferred);
static struct hooks mountroot_hooks = TAILQ_HEAD_INITIALIZER(mountroot_hooks);

void
hooks_reset(void)
{
	pending = 0;
	TAILQ_INIT(&deferred);
	TAILQ_INIT(&mountroot_hooks);
}

static void
add_hook(struct hooks *list, struct device *dev, void (*fn)(struct device *),
    const char *op, m9e_site site)
{
	struct hook *h;

	TAILQ_FOREACH(h, list, entry)
		if (h->dev == dev)
			m9e_panic(site, "%s: deferred twice", op);
	h = m9e_resource_get(&hook_spec, sizeof(*h), M9_WAITOK, site);
	h->dev = dev;
	h->fn = fn;
	TAILQ_INSERT_TAIL(list, h, entry);
	m9e_published();
}

/* Run those of this parent's children, or with NULL all. */
static void
run_hooks(struct hooks *list, const struct device *parent)
{
	struct hook *h = TAILQ_FIRST(list);

	while (h != NULL) {
		const struct hook copy = *h;

		if (parent != NULL && h->dev->dv_parent != parent) {
			h = TAILQ_NEXT(h, entry);
			continue;
		}
		TAILQ_REMOVE(list, h, entry);
		m9e_resource_put(&hook_spec, h, "autoconf", M9E_CALLER);
		copy.fn(copy.dev);
		h = TAILQ_FIRST(list);
	}
}

void
hooks_run_deferred(const struct device *parent)
{
	run_hooks(&deferred, parent);
}

void
hooks_run_mountroot(void)
{
	run_hooks(&mountroot_hooks, NULL);
}

void
KERNEL(config_defer)(struct device *dev, void (*fn)(struct device *))
{
	if (dev->dv_parent == NULL)
		m9e_panic(M9E_CALLER,
		    "config_defer: can't defer config of a root device");
	add_hook(&deferred, dev, fn, "config_defer", M9E_CALLER);
}

void
KERNEL(config_mountroot)(struct device *dev, void (*fn)(struct device *))
{
	if (cold)
		add_hook(
		    &mountroot_hooks, dev, fn, "config_mountroot", M9E_CALLER);
	else
		fn(dev);
}

/* The boot would wait for the count to be 0; here it goes on. */
void
KERNEL(config_pending_incr)(void)
{
	pending++;
}

void
KERNEL(config_pending_decr)(void)
{
	if (pending == 0)
		m9e_panic(
		    M9E_CALLER, "config_pending_decr: config_pending == 0");
	pending--;
}

int
KERNEL(loadfirmware)(const char *name, u_char **bufp, size_t *length)
{
	u_char *image;
	size_t size;

	(void)name;
	if (cold)
		return EIO;
	m9e_may_sleep("loadfirmware", NULL, M9E_CALLER);
	size = m9e_firmware_size();
	image = malloc_at(size, M_DEVBUF, M_NOWAIT | M_ZERO, M9E_CALLER);
	if (image == NULL)
		return ENOMEM;
	*bufp = image;
	*length = size;
	return 0;
}

#endif
