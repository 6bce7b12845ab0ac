/* swi(9).  A handler is a resource, and runs as a threaded interrupt does. */
#include "dialect/freebsd/machine/newbus.h"

#if defined(HAS_NEWBUS) && __has_include(<sys/interrupt.h>)
#include <sys/interrupt.h>

#include "engine/work.h"

#if defined(M9_KERNEL_TREE) && __FreeBSD_version < 1100000
#define CPU_PARAMETER u_char
#else
#define CPU_PARAMETER int
#endif

struct soft {
	driver_intr_t *handler;
	void *arg;
	bool takes_giant;
};

static const struct m9e_resource_spec soft_spec = { "software interrupt",
	"removed" };

/* Drivers only pass an event back, so one stands for them all. */
static uint64_t any_event[64];

struct intr_event *KERNEL(clk_intr_event) = (void *)any_event;
struct intr_event *KERNEL(tty_intr_event) = (void *)any_event;

int
KERNEL(swi_add)(struct intr_event **event, const char *name __unused,
    driver_intr_t *handler, void *arg, int priority __unused,
    enum intr_type flags, void **cookie)
{
	struct soft *s;

	if ((flags & INTR_ENTROPY) != 0 || handler == NULL)
		return EINVAL;
	m9e_may_sleep("swi_add", NULL, M9E_CALLER);
	s = m9e_resource_get(&soft_spec, sizeof(*s), M9_WAITOK, M9E_CALLER);
	*s = (struct soft){ handler, arg, (flags & INTR_MPSAFE) == 0 };
	if (event != NULL)
		*event = (void *)any_event;
	if (cookie != NULL)
		*cookie = s;
	return 0;
}

static void
run(void *object)
{
	const struct soft s = *(const struct soft *)object;

	Giant_pickup(s.takes_giant, NULL);
	s.handler(s.arg);
	if (s.takes_giant)
		m9e_lock_release(GIANT, M9E_EXCLUSIVE, NULL);
}

static const void *
argument(const void *soft)
{
	return ((const struct soft *)soft)->arg;
}

void
KERNEL(swi_sched)(void *cookie, int flags __unused)
{
	static const struct m9e_work_spec spec = { .sort = "software interrupt",
		.run = run,
		.level = M9E_INTR_THREAD,
		.argument = argument };

	m9e_resource_use(&soft_spec, cookie, "swi_sched", M9E_CALLER);
	m9e_work_schedule(cookie, &spec, 0, M9E_CALLER);
}

int
KERNEL(swi_remove)(void *cookie)
{
	unsigned giant;

	if (cookie == NULL)
		return EINVAL;
	m9e_work_cancel(cookie);
	giant = Giant_drop(M9E_CALLER);
	m9e_work_wait(cookie, false, M9E_CALLER);
	Giant_pickup(giant, M9E_CALLER);
	m9e_resource_put(&soft_spec, cookie, "swi_remove", M9E_CALLER);
	return 0;
}

int
KERNEL(intr_event_bind)(struct intr_event *event __unused, CPU_PARAMETER cpu)
{
	return cpu == 0 || cpu == (CPU_PARAMETER)-1 ? 0 : EINVAL;
}
#endif
