/* softint(9). */
#include "dialect/netbsd/netbsd.h"

#include <sys/intr.h>

#include "engine/work.h"

#define LEVEL_MASK 0xffU
#define LEVELS	   4

struct handler {
	void (*fn)(void *);
	void *arg;
	u_int flags;
};

static struct m9e_type *pool;

static void
run(void *object)
{
	const struct handler h = *(const struct handler *)object;

	handler_begins(M9E_HANDLER(h.fn), (h.flags & SOFTINT_MPSAFE) != 0);
	h.fn(h.arg);
}

void *
KERNEL(softint_establish)(u_int flags, void (*fn)(void *), void *arg)
{
	struct handler *h;

	if ((flags & LEVEL_MASK) >= LEVELS)
		m9e_rule_panics(M9_BAD_FLAGS, M9E_CALLER,
		    "softint_establish takes a level such as SOFTINT_NET, and "
		    "not an IPL",
		    ASSERTION("level < SOFTINT_COUNT"));
	h = object_alloc(
	    "softint_establish", &pool, "softint", sizeof(*h), M9E_CALLER);
	m9e_label(h, "soft interrupt", "disestablished");
	*h = (struct handler){ fn, arg, flags };
	return h;
}

static const void *
argument(const void *object)
{
	return ((const struct handler *)object)->arg;
}

static int
ipl_of(u_int flags)
{
	switch (flags & 0xff) {
	case SOFTINT_CLOCK:
		return IPL_SOFTCLOCK;
	case SOFTINT_BIO:
		return IPL_SOFTBIO;
	case SOFTINT_NET:
		return IPL_SOFTNET;
	default:
		return IPL_SOFTSERIAL;
	}
}

static void
schedule(void *cookie, m9e_site site)
{
	const struct handler *h = cookie;
	struct m9e_work_spec spec = { .sort = "soft interrupt",
		.run = run,
		.level = M9E_INTR_THREAD,
		.argument = argument };

	if (!preemption_is_off())
		m9e_rule_panics(M9_BAD_CONTEXT, site,
		    "softint_schedule needs an interrupt, a raised spl or "
		    "kpreempt_disable",
		    ASSERTION("kpreempt_disabled()"));
	if (cookie == NULL)
		m9e_panic(
		    site, ASSERTION("offset != 0 && offset < softint_bytes"));
	if (m9e_racing()) {
		spec.ipl = ipl_of(h->flags);
		if ((h->flags & SOFTINT_MPSAFE) == 0)
			spec.locking = M9E_WORK_LOCKED;
	}
	m9e_work_schedule(cookie, &spec, 0, site);
}

void
KERNEL(softint_schedule)(void *cookie)
{
	schedule(cookie, M9E_CALLER);
}

#ifdef M9_KERNEL_TREE
/* There is one processor. */
void
KERNEL(softint_schedule_cpu)(void *cookie, struct cpu_info *ci __unused)
{
	schedule(cookie, M9E_CALLER);
}
#endif

/* The kernel's cross call lets a pending handler run first. */
void
KERNEL(softint_disestablish)(void *cookie)
{
	if (cookie == NULL)
		m9e_panic(M9E_CALLER,
		    ASSERTION("offset != 0 && offset < softint_bytes"));
	m9e_may_sleep("softint_disestablish", NULL, M9E_CALLER);
	m9e_work_wait(cookie, true, M9E_CALLER);
	m9e_free(cookie, pool, M9E_ANY_SIZE, M9E_CALLER);
}
