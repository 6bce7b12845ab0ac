/*
 * The kernel links much of a driver's own memory into its lists.  Each link is
 * a resource here, so one that outlives its driver is a leak.  This file also
 * has those that are nothing more: evcnt(9) and rnd(9).
 */
#include "dialect/netbsd/machine/machine.h"

#if HAS_MACHINE

#ifdef M9_KERNEL_TREE
struct krndsource;
#else
#include <sys/rndsource.h>
#endif

#define LONGEST_LABEL 254 /* of an event counter */

static const struct m9e_resource_spec counter_spec = { "event counter",
	"detached" };
static const struct m9e_resource_spec source_spec = { "entropy source",
	"detached" };

static TAILQ_HEAD(, registration) all = TAILQ_HEAD_INITIALIZER(all);

void
registry_reset(void)
{
	TAILQ_INIT(&all);
}

struct registration *
registration_add(
    const struct m9e_resource_spec *spec, const void *object, m9e_site site)
{
	struct registration *r =
	    m9e_resource_get(spec, sizeof(*r), M9_WAITOK | M9E_IN_PLACE, site);

	if (m9e_in_library(site))
		m9_keep(r);
	r->spec = spec;
	r->object = object;
	m9e_enter();
	TAILQ_INSERT_TAIL(&all, r, entry);
	m9e_leave();
	return r;
}

void
registration_end(struct registration *r, const char *op, m9e_site site)
{
	m9e_enter();
	TAILQ_REMOVE(&all, r, entry);
	m9e_leave();
	m9e_resource_put(r->spec, r, op, site);
}

struct registration *
registration_next(const struct m9e_resource_spec *spec, const void *object,
    const struct registration *after)
{
	struct registration *r;

	m9e_enter();
	r = after != NULL ? TAILQ_NEXT(after, entry) : TAILQ_FIRST(&all);
	while (r != NULL &&
	    (r->spec != spec || (object != NULL && r->object != object)))
		r = TAILQ_NEXT(r, entry);
	m9e_leave();
	return r;
}

void
register_once(const struct m9e_resource_spec *spec, const void *object,
    const char *op, m9e_site site)
{
	m9e_require_live(object, spec->name, site);
	if (registration_next(spec, object, NULL) == NULL)
		registration_add(spec, object, site);
	else
		m9e_rule_broken(M9_PANIC, site,
		    "%s was given the same %s again, which corrupts the "
		    "kernel's list",
		    op, spec->name);
}

void
unregister_once(const struct m9e_resource_spec *spec, const void *object,
    const char *op, m9e_site site)
{
	struct registration *r =
	    object != NULL ? registration_next(spec, object, NULL) : NULL;

	if (r != NULL)
		registration_end(r, op, site);
	else
		m9e_rule_broken(M9_INVALID_FREE, site,
		    "the %s given to %s is not on the kernel's list: it was "
		    "never put there, or has been %s already",
		    spec->name, op, spec->released);
}

static void
check_label(const char *label, const char *which, m9e_site site)
{
	if (label == NULL)
		m9e_rule_panics(M9_FAULT, site,
		    "an event counter's group or name is NULL", "trap");
	else if (label[0] == '\0' || strlen(label) > LONGEST_LABEL)
		m9e_rule_panics(M9_PANIC, site,
		    "an event counter needs a group and a name of 1 to 254 "
		    "characters when it is attached",
		    "evcnt_attach_static: %s length (%s)", which, label);
}

/* The kernel may name a counter after a processor, and ours has no name. */
static void
list_counter(const struct evcnt *ev, const char *op, m9e_site site)
{
	if (!m9e_in_library(site)) {
		check_label(ev->ev_group, "group", site);
		check_label(ev->ev_name, "name", site);
	}
	lockdebug_takes_mutex(op, site);
	register_once(&counter_spec, ev, op, site);
}

void
KERNEL(evcnt_attach_static)(struct evcnt *ev)
{
	list_counter(ev, "evcnt_attach_static", M9E_CALLER);
}

static void
attach_counter(struct evcnt *ev, int type, const struct evcnt *parent,
    const char *group, const char *name, m9e_site site)
{
	m9e_require_live(ev, counter_spec.name, site);
	ev->ev_type = (unsigned char)type;
	ev->ev_parent = parent;
	ev->ev_group = group;
	ev->ev_name = name;
	list_counter(ev, "evcnt_attach_dynamic", site);
}

void
KERNEL(evcnt_attach_dynamic_nozero)(struct evcnt *ev, int type,
    const struct evcnt *parent, const char *group, const char *name)
{
	attach_counter(ev, type, parent, group, name, M9E_CALLER);
}

void
KERNEL(evcnt_attach_dynamic)(struct evcnt *ev, int type,
    const struct evcnt *parent, const char *group, const char *name)
{
	attach_counter(ev, type, parent, group, name, M9E_CALLER);
	ev->ev_count = 0;
}

void
KERNEL(evcnt_detach)(struct evcnt *ev)
{
	lockdebug_takes_mutex("evcnt_detach", M9E_CALLER);
	unregister_once(&counter_spec, ev, "evcnt_detach", M9E_CALLER);
}

void
KERNEL(rnd_attach_source)(struct krndsource *source, const char *name __unused,
    uint32_t type __unused, uint32_t flags __unused)
{
	m9e_may_sleep("rnd_attach_source", NULL, M9E_CALLER);
	register_once(&source_spec, source, "rnd_attach_source", M9E_CALLER);
}

void
KERNEL(rnd_detach_source)(struct krndsource *source)
{
	m9e_may_sleep("rnd_detach_source", NULL, M9E_CALLER);
	unregister_once(&source_spec, source, "rnd_detach_source", M9E_CALLER);
}

/* A sample goes nowhere, so all that is left of these is to check the source.
 */
#define SAMPLE(name, ...)                                               \
	void KERNEL(name)(struct krndsource * source, __VA_ARGS__)      \
	{                                                               \
		m9e_require_live(source, "entropy source", M9E_CALLER); \
	}

SAMPLE(_rnd_add_uint32, uint32_t value __unused)
SAMPLE(rnd_add_data, const void *data __unused, uint32_t size __unused,
    uint32_t bits __unused)
SAMPLE(rnd_add_data_sync, const void *data __unused, uint32_t size __unused,
    uint32_t bits __unused)
#ifdef M9_KERNEL_TREE
SAMPLE(rnd_add_uint32, uint32_t value __unused)
SAMPLE(_rnd_add_uint64, uint64_t value __unused)
SAMPLE(rnd_add_data_intr, const void *data __unused, uint32_t size __unused,
    uint32_t bits __unused)
#endif

#endif
