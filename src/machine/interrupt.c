#include <stdlib.h>

#include "engine/race.h"
#include "heap/arena.h"
#include "host/giant.h"
#include "host/memory.h"
#include "machine/device.h"
#include "machine/interrupt.h"
#include "machine/resource.h"
#include "report/site.h"
#include "thread/context.h"
#include "thread/object.h"

#define RACING_TIMES                                            \
	2 /* that a handler may be called unasked, in one order \
	   */

struct established {
	TAILQ_ENTRY(established) link;
	uint64_t serial;
	void *cookie;
	struct m9_device *device;
	struct m9e_handler handler;
	m9e_site site;
};

static const struct m9e_resource_spec cookies = { "interrupt handler",
	"disestablished" };

/* [G] Oldest first. */
static TAILQ_HEAD(, established) handlers = TAILQ_HEAD_INITIALIZER(handlers);
static uint64_t serials; /* [G] of handlers and of deliveries */

static void interrupt_unasked(void *cookie);
static void argument_freed(struct object *, const struct m9e_report *);

/* One object watches an argument, however many handlers share it. */
static const struct object_class arguments = { .freed = argument_freed };

static struct established *
with_argument(const void *arg)
{
	struct established *e;

	TAILQ_FOREACH(e, &handlers, link)
		if (e->handler.arg == arg)
			break;
	return e;
}

static void
forget(struct established *e)
{
	struct object *o = object_find(&arguments, e->handler.arg);

	m9e_interrupt_withdraw(e->cookie, NULL);
	TAILQ_REMOVE(&handlers, e, link);
	if (o != NULL && with_argument(e->handler.arg) == NULL) {
		object_remove(o);
		free(o);
	}
	free(e);
}

/* The handlers are never called again, and are not reported again as leaks. */
static void
argument_freed(struct object *o, const struct m9e_report *block)
{
	const void *arg = o->address;
	struct established *e;
	m9e_site site = NULL;
	struct m9e_report r;

	object_remove(o);
	free(o);
	if (block == NULL)
		return;
	while ((e = with_argument(arg)) != NULL) {
		site = e->site;
		m9_keep(e->cookie);
		forget(e);
	}
	r = *block;
	r.kind = M9_USE_AFTER_FREE;
	m9e_sentence(&r,
	    "an interrupt handler was still established when its argument "
	    "was freed");
	m9e_note(&r, "handler", site);
	m9e_raise(&r);
}

void *
m9e_intr_establish(struct m9_device *device, const struct m9e_handler *handler,
    unsigned how, m9e_site site)
{
	void *cookie = m9e_resource_get(&cookies, sizeof(void *), how, site);
	struct established *e;

	if (cookie == NULL)
		return NULL;
	thread_enter();
	e = host_alloc(sizeof(*e));
	*e = (struct established){ .serial = ++serials,
		.cookie = cookie,
		.device = device != NULL ? device : device_latest,
		.handler = *handler,
		.site = site_deepen(site) };
	TAILQ_INSERT_TAIL(&handlers, e, link);
	if (arena_span(handler->arg) != NULL &&
	    object_find(&arguments, handler->arg) == NULL)
		object_add(host_zalloc(sizeof(struct object)), &arguments,
		    handler->arg);
	giant_leave();
	m9e_interrupt_offer(cookie,
	    &(struct m9e_interrupt){ .kind = handler->kind,
		.ipl = handler->ipl,
		.kernel_lock = handler->kernel_lock,
		.times = RACING_TIMES,
		.run = interrupt_unasked,
		.function = handler->function });
	return cookie;
}

void
m9e_intr_disestablish(void *cookie, const char *op, m9e_site site)
{
	struct established *e;

	m9e_interrupt_withdraw(cookie, site);
	thread_enter();
	m9e_resource_put(&cookies, cookie, op, site);
	TAILQ_FOREACH(e, &handlers, link)
		if (e->cookie == cookie) {
			forget(e);
			break;
		}
	giant_leave();
}

static void
call_first(void *established)
{
	const struct established *e = established;
	const int ipl = m9e_spl_raise(e->handler.ipl, e->site);

	e->handler.call(&e->handler);
	/* A level that the handler itself left raised is to be reported. */
	if (m9e_context.ipl <= e->handler.ipl)
		m9e_spl_set(ipl);
}

static void
call_second(void *established)
{
	const struct established *e = established;

	e->handler.call_thread(&e->handler);
}

static void
set_delivery(struct m9_device *device, bool begins)
{
	giant_enter();
	if (device != NULL)
		device->registers.delivery = begins ? ++serials : 0;
	giant_leave();
}

static void
run(struct established *copy, m9e_site site)
{
	set_delivery(copy->device, true);
	if (copy->handler.call != NULL)
		context_run(copy->handler.kind == M9_INTR_FAST ?
			M9E_INTR_FAST :
			M9E_INTR_THREAD,
		    call_first, copy, site);
	if (copy->handler.call_thread != NULL)
		context_run(M9E_INTR_THREAD, call_second, copy, site);
	set_delivery(copy->device, false);
}

static void
interrupt_unasked(void *cookie)
{
	const struct established *e;
	struct established copy;

	giant_enter();
	for (e = TAILQ_FIRST(&handlers); e->cookie != cookie;)
		e = TAILQ_NEXT(e, link);
	copy = *e;
	giant_leave();
	run(&copy, copy.site);
}

/* A handler may disestablish any other, so each is looked for afresh. */
static bool
next_after(const struct m9_device *device, struct established *copy)
{
	const struct established *e;

	giant_enter();
	TAILQ_FOREACH(e, &handlers, link)
		if (e->device == device && e->serial > copy->serial) {
			*copy = *e;
			break;
		}
	giant_leave();
	return e != NULL;
}

unsigned
interrupts_deliver(struct m9_device *device, m9e_site site)
{
	struct established copy = { 0 };
	unsigned count = 0;

	for (; next_after(device, &copy); count++) {
		m9e_interrupt_mask(copy.cookie, site);
		run(&copy, site);
		m9e_interrupt_unmask(copy.cookie);
	}
	return count;
}

unsigned
m9_device_interrupt(struct m9_device *device)
{
	giant_enter();
	device_require(device, "m9_device_interrupt", M9E_CALLER);
	giant_leave();
	return interrupts_deliver(device, M9E_CALLER);
}

void
interrupts_reset(void)
{
	for (struct established *e = TAILQ_FIRST(&handlers), *next; e != NULL;
	     e = next) {
		next = TAILQ_NEXT(e, link);
		forget(e);
	}
}
