/* timeout(9), which went in 13.  Its callouts are the kernel's, under Giant. */
#include "dialect/freebsd/freebsd.h"

#include "engine/work.h"

#if __FreeBSD_version < 1300000
#define TIMEOUTS_MAX 4096

struct timeout {
	void (*function)(void *);
	void *arg;
};

/* A struct callout_handle. */
struct handle {
	struct timeout *timeout;
};

static void
fire(void *object)
{
	const struct timeout *t = object;

	m9e_handler_is(M9E_HANDLER(t->function));
	Giant_pickup(1, NULL);
	if (!m9e_work_status(t).superseded)
		t->function(t->arg);
	Giant_drop(NULL);
}

struct handle
KERNEL(timeout)(void (*function)(void *), void *arg, int timo)
{
	static const struct m9e_work_spec spec = {
		.sort = "timeout", .run = fire, .level = M9E_SOFTCLOCK
	};
	static struct timeout table[TIMEOUTS_MAX];
	struct timeout *t = table;

	m9e_enter();
	while (m9e_work_status(t).pending || m9e_work_status(t).running)
		if (++t == &table[TIMEOUTS_MAX])
			m9e_panic(M9E_CALLER, "timeout table full");
	*t = (struct timeout){ function, arg };
	m9e_work_schedule(
	    t, &spec, ticks_to_nanoseconds(MAX(timo, 1)), M9E_CALLER);
	m9e_leave();
	return (struct handle){ t };
}

/* A handle may be stale, and then names somebody else's timeout. */
void
KERNEL(untimeout)(void (*function)(void *), void *arg, struct handle h)
{
	if (h.timeout != NULL && h.timeout->function == function &&
	    h.timeout->arg == arg)
		m9e_work_cancel(h.timeout);
}

void
KERNEL(callout_handle_init)(struct handle *h)
{
	h->timeout = NULL;
}
#endif
