/* module(9), and the test's kldload and kldunload. */
#include "dialect/freebsd/freebsd.h"

#include <sys/module.h>

#include "dialect/freebsd/machine/newbus.h"
#include "engine/left.h"

#define MODULES_MAX 256

struct module {
	const moduledata_t *data;
	bool loaded;
};

static struct module known[MODULES_MAX];
static size_t known_count;

static struct module *
find(const char *name)
{
	for (size_t i = 0; name != NULL && i < known_count; i++)
		if (same_text(known[i].data->name, name))
			return &known[i];
	return NULL;
}

/* The kernel would load it now; here that waits for the test. */
void
KERNEL(module_register_init)(const void *arg)
{
	const moduledata_t *data = arg;

	/* One that was taken from the tree is built into the kernel. */
	if (m9e_in_library(data)) {
		if (data->evhand != NULL)
			data->evhand(&(struct module){ data, true }, MOD_LOAD,
			    data->priv);
		return;
	}
	if (find(data->name) != NULL)
		return;
	if (known_count == MODULES_MAX)
		m9e_panic(
		    M9E_CALLER, "the program has over %d modules", MODULES_MAX);
	known[known_count++].data = data;
}

const char *
KERNEL(module_getname)(module_t m)
{
	return m->data->name;
}

const moduledata_t *
module_at(size_t index)
{
	return index < known_count ? known[index].data : NULL;
}

/* A DRIVER_MODULE's handler is the kernel's, so its first method stands in. */
m9e_function *
module_code(const moduledata_t *data)
{
#ifdef HAS_NEWBUS
	const struct driver_module_data *d = module_driver(data);

	if (d != NULL && !m9e_is_trap(d->dmd_driver) &&
	    d->dmd_driver->methods != NULL &&
	    !m9e_is_trap(d->dmd_driver->methods))
		return (m9e_function *)d->dmd_driver->methods[0].func;
#endif
	return (m9e_function *)data->evhand;
}

void
modules_reset(void)
{
	for (size_t i = 0; i < known_count; i++)
		known[i].loaded = false;
}

static bool
any_loaded(void)
{
	for (size_t i = 0; i < known_count; i++)
		if (known[i].loaded)
			return true;
	return false;
}

static int
send(struct module *m, modeventtype_t event, m9e_site site)
{
	int error;

	/* A module with no handler loads, and can never be unloaded. */
	if (m->data->evhand == NULL)
		return event == MOD_UNLOAD ? EBUSY : 0;
	Giant_pickup(1, site);
	error = m->data->evhand(m, (int)event, m->data->priv);
	m9e_lock_release(GIANT, M9E_EXCLUSIVE, site);
	return error;
}

int
m9_module_load(const char *name)
{
	struct module *m = find(name);
	bool linked_now;
	int error;

	if (m == NULL)
		return ENOENT;
	if (m->loaded)
		return EEXIST;
	linked_now = sysinits_run();
	m9e_module_loading(m, module_code(m->data));
	if ((error = send(m, MOD_LOAD, M9E_CALLER)) == 0) {
		m->loaded = true;
		m9e_module_loaded(m);
		return 0;
	}
	/* As in the kernel, a handler that failed to load is told to unload. */
	send(m, MOD_UNLOAD, M9E_CALLER);
	console_printf("module_register_init: MOD_LOAD (%s, %p, %p) error %d\n",
	    name, m->data->evhand, m->data->priv, error);
	if (linked_now)
		sysuninits_run(M9E_CALLER);
	m9e_module_gone(m, name, M9E_CALLER);
	return error;
}

int
m9_module_unload(const char *name)
{
	struct module *m = find(name);
	int error;

	if (m == NULL || !m->loaded)
		return ENOENT;
	/* A handler need not know MOD_QUIESCE. */
	error = send(m, MOD_QUIESCE, M9E_CALLER);
	if (error == 0 || error == EOPNOTSUPP || error == EINVAL)
		error = send(m, MOD_UNLOAD, M9E_CALLER);
	if (error != 0)
		return error;
	m->loaded = false;
	if (!any_loaded())
		sysuninits_run(M9E_CALLER);
	m9e_module_gone(m, name, M9E_CALLER);
	return 0;
}
