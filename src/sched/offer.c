#include <stdlib.h>

#include "host/giant.h"
#include "host/memory.h"
#include "sched/offer.h"
#include "sched/sched.h"
#include "thread/wait.h"

struct offer_list offers = TAILQ_HEAD_INITIALIZER(offers);

static struct offer *
find(const void *cookie)
{
	struct offer *o;

	TAILQ_FOREACH(o, &offers, link)
		if (o->cookie == cookie && !o->withdrawn)
			break;
	return o;
}

static void
discard(struct offer *o)
{
	TAILQ_REMOVE(&offers, o, link);
	free(o);
}

void
m9e_interrupt_offer(void *cookie, const struct m9e_interrupt *spec)
{
	struct offer *o = host_alloc(sizeof(*o));

	*o = (struct offer){ .cookie = cookie, .spec = *spec };
	thread_enter();
	TAILQ_INSERT_TAIL(&offers, o, link);
	giant_leave();
	switch_point_after(cookie, M9E_CALLER);
}

void
m9e_interrupt_mask(const void *cookie, m9e_site site)
{
	const struct m9_thread *t;
	struct offer *o;

	switch_point(M9E_AT_CALL, cookie, site);
	t = thread_enter();
	if ((o = find(cookie)) != NULL)
		o->masks++;
	while (site != NULL && (o = find(cookie)) != NULL &&
	    o->runner != NULL && o->runner != t) {
		wait_prepare(WAIT_WORK, NULL);
		wait_or_report(
		    M9E_FOREVER, "an interrupt handler to return", site);
	}
	giant_leave();
}

void
m9e_interrupt_unmask(const void *cookie)
{
	struct offer *o;

	thread_enter();
	if ((o = find(cookie)) != NULL && o->masks != 0)
		o->masks--;
	giant_leave();
}

void
m9e_interrupt_withdraw(const void *cookie, m9e_site site)
{
	struct offer *o;

	m9e_interrupt_mask(cookie, site);
	thread_enter();
	if ((o = find(cookie)) != NULL) {
		o->withdrawn = true;
		if (o->runner == NULL)
			discard(o);
	}
	giant_leave();
}

bool
offer_is_open(const struct offer *o)
{
	return o->spec.times != 0 && o->masks == 0 && o->runner == NULL;
}

int
offer_ipl(const struct offer *o)
{
	return o->spec.ipl != 0 ? o->spec.ipl : m9e_dialect.ipl[o->spec.kind];
}

unsigned
offer_number(struct offer *o)
{
	if (o->number == 0)
		o->number = ++actors_numbered;
	return o->number;
}

void
offer_assign(struct offer *o, const struct m9_thread *runner)
{
	o->runner = runner;
	o->number = 0;
	o->spec.times--;
}

void
offer_call(struct offer *o)
{
	const struct m9_thread *runner = o->runner;
	const unsigned held = giant_drop();

	o->spec.run(o->cookie);
	giant_retake(held);
	offers_abandon(runner);
}

void
offers_abandon(const struct m9_thread *t)
{
	struct offer *o, *next;

	TAILQ_FOREACH_SAFE(o, &offers, link, next) {
		if (o->runner != t)
			continue;
		o->runner = NULL;
		wait_wake(WAIT_WORK, NULL, M9E_ALL);
		if (o->withdrawn)
			discard(o);
	}
}

void
sched_withdraw_offers(void)
{
	struct offer *o, *next;

	TAILQ_FOREACH_SAFE(o, &offers, link, next) {
		o->withdrawn = true;
		o->spec.times = 0;
		if (o->runner == NULL)
			discard(o);
	}
}
