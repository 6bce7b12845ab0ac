/* Interrupt handlers: a filter, a handler on a thread, or one and the other. */
#include "dialect/freebsd/machine/pci.h"

#ifdef HAS_NEWBUS
static M9E_TLS int filter_result;

static void
call_filter(const struct m9e_handler *h)
{
	filter_result = ((driver_filter_t *)h->function)(h->arg);
}

static void
call_on_thread(const struct m9e_handler *h, driver_intr_t *handler)
{
	const bool in_epoch = (h->flags & INTR_TYPE_NET) != 0;

	if (in_epoch)
		network_epoch_enter();
	if ((h->flags & INTR_MPSAFE) == 0)
		Giant_pickup(1, NULL);
	handler(h->arg);
	if ((h->flags & INTR_MPSAFE) == 0)
		m9e_lock_release(GIANT, M9E_EXCLUSIVE, NULL);
	if (in_epoch)
		network_epoch_exit();
}

static void
call_handler(const struct m9e_handler *h)
{
	call_on_thread(h, (driver_intr_t *)h->function);
}

static void
call_if_scheduled(const struct m9e_handler *h)
{
	if ((filter_result & FILTER_SCHEDULE_THREAD) != 0)
		call_on_thread(h, (driver_intr_t *)h->thread_function);
}

int
interrupt_establish(const struct interrupt *i, m9e_site site)
{
	const struct pci_function *f = function_of(i->child);
	struct m9e_handler h = { .kind = M9_INTR_THREAD,
		.flags = (unsigned)i->flags,
		.call = call_handler,
		.function = (void (*)(void))i->handler,
		.arg = i->arg };
	struct resource_i *irq;
	bool is_exclusive;
	void *cookie;

	if (i->irq == NULL)
		m9e_panic(site, "nexus_setup_intr: NULL irq resource!");
	m9e_require_live(i->irq, "interrupt resource", site);
	m9e_may_sleep("bus_setup_intr", NULL, site);
	irq = i->irq->__r_i;
	is_exclusive =
	    (irq->flags & RF_SHAREABLE) == 0 || (i->flags & INTR_EXCL) != 0;
	if ((i->filter == NULL && i->handler == NULL) ||
	    (irq->handlers != 0 && (is_exclusive || irq->is_exclusive)))
		return EINVAL;
	if (i->filter != NULL) {
		h.kind = M9_INTR_FAST;
		h.call = call_filter;
		h.function = (void (*)(void))i->filter;
		h.thread_function = (void (*)(void))i->handler;
		h.call_thread = i->handler != NULL ? call_if_scheduled : NULL;
	}
	cookie = m9e_intr_establish(
	    f != NULL ? f->hardware : NULL, &h, M9E_NOWAIT, site);
	if (cookie == NULL)
		return ENOMEM;
	irq->flags |= RF_ACTIVE;
	irq->handlers++;
	irq->is_exclusive = is_exclusive;
	irq->has_thread |= i->handler != NULL;
	if (i->cookie != NULL)
		*i->cookie = cookie;
	return 0;
}

int
interrupt_disestablish(struct resource *irq, void *cookie, m9e_site site)
{
	unsigned giant;

	if (irq == NULL)
		return EINVAL;
	m9e_require_live(irq, "interrupt resource", site);
	if (cookie == NULL)
		return EINVAL;
	/* 13 takes an sx lock as well, even for a filter. */
	if (!LEGACY || irq->__r_i->has_thread)
		m9e_may_sleep("bus_teardown_intr", NULL, site);
	/* It sleeps until the handler has returned, which may want Giant. */
	giant = Giant_drop(site);
	m9e_interrupt_withdraw(cookie, site);
	Giant_pickup(giant, site);
	m9e_intr_disestablish(cookie, "bus_teardown_intr", site);
	if (irq->__r_i->handlers != 0)
		irq->__r_i->handlers--;
	return 0;
}
#endif
