/*
 * Configuration that is put off, and firmload(9), which is the usual reason.
 * Every device is found at boot: interrupts come later, and the root later
 * still.
 */
#include "dialect/netbsd/machine/machine.h"

#if HAS_MACHINE

#include <dev/firmload.h>

/* In the order in which the boot runs them. */
enum stage {
	AFTER_SIBLINGS,
	WITH_INTERRUPTS,
	FINALLY,
	WITH_ROOT
};

typedef void hook(device_t);
typedef int finalizer(device_t);

static const struct m9e_resource_spec hook_spec = { "configuration hook",
	"run" };
static const struct m9e_resource_spec file_spec = { "firmware handle",
	"closed" };

static bool root_is_missing;
static bool is_finalized = true;
static int pending;

void
hooks_reset(void)
{
	root_is_missing = false;
	is_finalized = true;
	pending = 0;
}

static void
add_hook(enum stage stage, device_t dev, void (*fn)(void), m9e_site site)
{
	struct registration *r = registration_add(&hook_spec, dev, site);

	r->number = (int)stage;
	r->function = fn;
}

static void
defer(enum stage stage, device_t dev, hook *fn, const char *op, m9e_site site)
{
	const struct registration *r = NULL;

	m9e_may_sleep(op, NULL, site);
	while ((r = registration_next(&hook_spec, dev, r)) != NULL)
		if (r->number == (int)stage)
			m9e_panic(site, "%s: deferred twice", op);
	add_hook(stage, dev, (void (*)(void))fn, site);
	m9e_published();
}

static void
finalize(device_t dev, finalizer *fn)
{
	while (fn(dev) != 0)
		continue;
}

/* Run those of this parent's children, or with NULL all. */
static void
run_stage(enum stage stage, device_t parent)
{
	struct registration *r = NULL;

	while ((r = registration_next(&hook_spec, NULL, r)) != NULL) {
		device_t dev = __UNCONST(r->object);
		void (*const fn)(void) = r->function;

		if (r->number != (int)stage ||
		    (parent != NULL && dev->dv_parent != parent))
			continue;
		registration_end(r, "autoconf", M9E_CALLER);
		if (stage == FINALLY)
			finalize(dev, (finalizer *)fn);
		else
			((hook *)fn)(dev);
		r = NULL;
	}
}

void
hooks_run_deferred(device_t parent)
{
	run_stage(AFTER_SIBLINGS, parent);
}

static void
run_all_deferred(void *unused __unused)
{
	run_stage(AFTER_SIBLINGS, NULL);
}

void
hooks_finish_boot(void)
{
	m9_autoconf(run_all_deferred, NULL);
	run_stage(WITH_INTERRUPTS, NULL);
	m9_settle();
	run_stage(FINALLY, NULL);
	is_finalized = true;
	root_is_missing = false;
	run_stage(WITH_ROOT, NULL);
}

void
hooks_begin_boot(void)
{
	is_finalized = false;
	root_is_missing = true;
}

void
hooks_forget(device_t dev)
{
	struct registration *r;

	while ((r = registration_next(&hook_spec, dev, NULL)) != NULL)
		registration_end(r, "config_detach", M9E_CALLER);
}

void
KERNEL(config_defer)(device_t dev, hook *fn)
{
	if (dev->dv_parent == NULL)
		m9e_panic(M9E_CALLER,
		    "config_defer: can't defer config of a root device");
	defer(AFTER_SIBLINGS, dev, fn, "config_defer", M9E_CALLER);
}

void
KERNEL(config_interrupts)(device_t dev, hook *fn)
{
	if (m9e_context.cold)
		defer(
		    WITH_INTERRUPTS, dev, fn, "config_interrupts", M9E_CALLER);
	else
		fn(dev);
}

void
KERNEL(config_mountroot)(device_t dev, hook *fn)
{
	if (root_is_missing)
		defer(WITH_ROOT, dev, fn, "config_mountroot", M9E_CALLER);
	else
		fn(dev);
}

int
KERNEL(config_finalize_register)(device_t dev, finalizer *fn)
{
	const struct registration *r = NULL;

	if (is_finalized) {
		finalize(dev, fn);
		return 0;
	}
	while ((r = registration_next(&hook_spec, dev, r)) != NULL)
		if (r->object == dev && r->function == (void (*)(void))fn)
			return EEXIST;
	m9e_may_sleep("config_finalize_register", NULL, M9E_CALLER);
	add_hook(FINALLY, dev, (void (*)(void))fn, M9E_CALLER);
	return 0;
}

/* The boot is not held up for these, so they are only counted. */
void
KERNEL(config_pending_incr)(device_t dev __unused)
{
	lockdebug_takes_mutex("config_pending_incr", M9E_CALLER);
	__atomic_add_fetch(&pending, 1, __ATOMIC_RELAXED);
}

void
KERNEL(config_pending_decr)(device_t dev __unused)
{
	lockdebug_takes_mutex("config_pending_decr", M9E_CALLER);
	if (__atomic_sub_fetch(&pending, 1, __ATOMIC_RELAXED) < 0)
		m9e_panic(
		    M9E_CALLER, "config_pending_decr: config_pending == 0");
}

int
KERNEL(firmware_open)(
    const char *driver, const char *image, firmware_handle_t *result)
{
	firmware_handle_t handle;

	if (driver == NULL || image == NULL)
		return EINVAL;
	if (root_is_missing) {
		printf(
		    "firmware_open(%s/%s) called too early.\n", driver, image);
		return ENOENT;
	}
	m9e_may_sleep("firmware_open", NULL, M9E_CALLER);
	if ((handle = m9e_resource_get(
		 &file_spec, 1, M9E_NOWAIT, M9E_CALLER)) == NULL)
		return ENOENT;
	*result = handle;
	return 0;
}

int
KERNEL(firmware_close)(firmware_handle_t handle)
{
	m9e_may_sleep("firmware_close", NULL, M9E_CALLER);
	m9e_resource_put(&file_spec, handle, "firmware_close", M9E_CALLER);
	return 0;
}

off_t
KERNEL(firmware_get_size)(firmware_handle_t handle)
{
	m9e_resource_use(&file_spec, handle, "firmware_get_size", M9E_CALLER);
	return (off_t)m9e_firmware_size();
}

int
KERNEL(firmware_read)(
    firmware_handle_t handle, off_t offset, void *buffer, size_t size)
{
	m9e_resource_use(&file_spec, handle, "firmware_read", M9E_CALLER);
	m9e_may_sleep("firmware_read", NULL, M9E_CALLER);
	if (offset < 0)
		return EINVAL;
	if ((size_t)offset > m9e_firmware_size() ||
	    size > m9e_firmware_size() - (size_t)offset ||
	    m9e_step_fails("firmware_read", M9E_CALLER))
		return EIO;
	__builtin_memset(buffer, 0, m9e_clip(buffer, size, true, M9E_CALLER));
	return 0;
}

void *
KERNEL(firmware_malloc)(size_t size)
{
	return kmem_get(size, M9E_CALLER);
}

void
KERNEL(firmware_free)(void *p, size_t size)
{
	kmem_put(p, size, M9E_CALLER);
}

#endif
