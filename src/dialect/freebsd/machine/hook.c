/*
 * config_intrhook(9).  As at boot, a hook waits until attach has returned, and
 * is called once.  The boot then waits for it to be disestablished.
 */
#include "dialect/freebsd/machine/newbus.h"

#ifdef HAS_NEWBUS
struct pending {
	TAILQ_ENTRY(pending) link;
	struct intr_config_hook *hook; /* NULL for a one-shot */
	void (*function)(void *);
	void *arg;
	m9e_site site;
	bool was_called;
};

static const struct m9e_resource_spec hook_spec = { "configuration hook",
	"disestablished" };

/* Changed under m9e_enter(). */
static TAILQ_HEAD(, pending) hooks = TAILQ_HEAD_INITIALIZER(hooks);

void
hooks_reset(void)
{
	TAILQ_INIT(&hooks);
}

static struct pending *
find(const struct intr_config_hook *hook)
{
	struct pending *p;

	m9e_enter();
	TAILQ_FOREACH(p, &hooks, link)
		if (p->hook == hook)
			break;
	m9e_leave();
	return p;
}

static void
add(const struct pending *model)
{
	struct pending *p = m9e_resource_get(
	    &hook_spec, sizeof(*p), M9_WAITOK | M9E_IN_PLACE, model->site);

	*p = *model;
	m9e_enter();
	TAILQ_INSERT_TAIL(&hooks, p, link);
	m9e_leave();
}

static void
drop(struct pending *p, m9e_site site)
{
	m9e_enter();
	TAILQ_REMOVE(&hooks, p, link);
	m9e_wakeup(&hooks, M9E_ALL);
	m9e_leave();
	m9e_resource_put(&hook_spec, p, "config_intrhook_disestablish", site);
}

int
KERNEL(config_intrhook_establish)(struct intr_config_hook *hook)
{
	if (find(hook) != NULL) {
		console_printf("config_intrhook_establish: establishing an "
			       "already established hook.\n");
		return 1;
	}
	add(&(struct pending){ .hook = hook, .site = M9E_CALLER });
	return 0;
}

void
KERNEL(config_intrhook_oneshot)(void (*function)(void *), void *arg)
{
	m9e_may_sleep("config_intrhook_oneshot", NULL, M9E_CALLER);
	add(&(struct pending){
	    .function = function, .arg = arg, .site = M9E_CALLER });
}

void
KERNEL(config_intrhook_disestablish)(struct intr_config_hook *hook)
{
	if (hook == NULL || find(hook) == NULL)
		m9e_panic(M9E_CALLER,
		    "config_intrhook_disestablish: disestablishing an "
		    "unestablished hook");
	drop(find(hook), M9E_CALLER);
}

/* Return false if the hook is gone, and there is nothing to wait for. */
static bool
prepare_to_wait(const struct intr_config_hook *hook)
{
	bool is_established;

	m9e_enter();
	if ((is_established = find(hook) != NULL))
		m9e_sleep_prepare(&hooks, "confhd");
	m9e_leave();
	return is_established;
}

/* The result is ICHS_QUEUED, ICHS_RUNNING or ICHS_DONE. */
int
KERNEL(config_intrhook_drain)(struct intr_config_hook *hook)
{
	struct pending *p = find(hook);
	unsigned giant;

	if (p == NULL)
		return 3;
	if (!p->was_called) {
		drop(p, M9E_CALLER);
		return 1;
	}
	/* A hook that has been called is its driver's to disestablish. */
	m9e_may_sleep("config_intrhook_drain", NULL, M9E_CALLER);
	giant = Giant_drop(M9E_CALLER);
	while (prepare_to_wait(hook))
		m9e_sleep_finish(M9E_FOREVER, M9E_CALLER);
	Giant_pickup(giant, M9E_CALLER);
	return 2;
}

static struct pending *
next_due(void)
{
	struct pending *p;

	m9e_enter();
	TAILQ_FOREACH(p, &hooks, link)
		if (!p->was_called)
			break;
	m9e_leave();
	return p;
}

void
hooks_run(void)
{
	struct pending *p;

	while ((p = next_due()) != NULL) {
		p->was_called = true;
		if (p->hook == NULL) {
			p->function(p->arg);
			drop(p, p->site);
			continue;
		}
		m9e_require_live(p->hook, "configuration hook", p->site);
		p->hook->ich_func(p->hook->ich_arg);
	}
}
#endif
