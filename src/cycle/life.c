#include "cycle/course.h"
#include "cycle/leaks.h"
#include "cycle/life.h"
#include "host/giant.h"
#include "machine/device.h"
#include "machine/interrupt.h"
#include "machine/plug.h"
#include "pressure/inject.h"

/* Long enough for a tick of one second to run, and to run again. */
#define PAUSE (5 * M9_SEC / 2)

static bool
begins(const struct life *l, enum phase phase)
{
	if ((l->device->skipped & 1U << phase) != 0)
		return false;
	course_phase(phase);
	return true;
}

static void
interrupt(const struct life *l, struct m9_device *d, bool started)
{
	if (l->driver->sort != M9E_PCI_DRIVER || !started ||
	    !begins(l, PHASE_INTERRUPTS))
		return;
	interrupts_deliver(d, NULL);
	m9_settle();
}

static void
let_time_pass(const struct life *l)
{
	if (begins(l, PHASE_TIMERS))
		m9_clock_advance(PAUSE);
}

static void
suspend_and_resume(const struct life *l, struct m9_device *d)
{
	if (l->driver->sort != M9E_PCI_DRIVER || !begins(l, PHASE_SUSPEND))
		return;
	autoconf()->suspend(d);
	autoconf()->resume(d);
	m9_settle();
}

/* A device that its driver failed to start has nothing to interrupt for. */
static void
use(const struct life *l, struct m9_device *d, bool started)
{
	interrupt(l, d, started);
	let_time_pass(l);
	if (begins(l, PHASE_OPEN)) {
		autoconf()->open(d);
		m9_settle();
		interrupt(l, d, started);
		let_time_pass(l);
		suspend_and_resume(l, d);
		course_phase(PHASE_OPEN);
		autoconf()->close(d);
		m9_settle();
	}
	suspend_and_resume(l, d);
}

static enum m9e_attach
attach(const struct life *l, struct m9_device *d, bool *attached)
{
	enum m9e_attach result;

	course_attach_begins();
	result = plug_attach(l->driver, d);
	*attached = course_attach_ended(result);
	return result;
}

/* Return whether the driver has let go of the device. */
static bool
detach(const struct life *l, struct m9_device *d, bool attached,
    struct live_blocks *from_attach)
{
	const enum m9e_detach result = plug_detach(d);

	course->outcome.kept = result != M9E_DETACHED;
	if (result == M9E_DETACHED)
		leaks_after_detach(l->driver,
		    attached ?
			"the driver had detached" :
			"attach had failed, and the driver had detached");
	else if (attached)
		leaks_while_attached(from_attach);
	else if (result == M9E_NO_DETACH)
		leaks_after_detach(l->driver, "attach had failed");
	return result == M9E_DETACHED;
}

/* The same, for the whole of a first life. */
static bool
live(const struct life *l, struct m9_device *d)
{
	bool *attached = &course->outcome.attached;
	const enum m9e_attach result = attach(l, d, attached);
	struct live_blocks from_attach;
	unsigned long injected;

	if (l->goal == GOAL_ATTACH)
		return false;
	if (result == M9E_ATTACH_FAILED) {
		leaks_after_detach(l->driver, "attach had failed");
		return true;
	}
	/* No kernel goes on without the hooks. */
	if (!begins(l, PHASE_HOOKS))
		return false;
	injected = m9_injected();
	autoconf()->run_hooks(d);
	m9_settle();
	leaks_note(&from_attach);
	if (*attached)
		use(l, d, m9_injected() == injected);
	else
		let_time_pass(l);
	return begins(l, PHASE_DETACH) && detach(l, d, *attached, &from_attach);
}

/* This finds what the first life left in the driver's own variables. */
static void
live_again(const struct life *l, struct m9_device *d)
{
	const struct outcome first = course->outcome;
	struct live_blocks from_attach;
	bool attached;

	giant_enter();
	device_power_on(d);
	giant_leave();
	inject_suspended = true;
	if ((l->driver->sort != M9E_PCI_DRIVER || plug_match(l->driver, d)) &&
	    attach(l, d, &attached) != M9E_ATTACH_FAILED) {
		autoconf()->run_hooks(d);
		m9_settle();
		leaks_note(&from_attach);
		detach(l, d, attached, &from_attach);
	}
	inject_suspended = false;
	course->outcome.kept = first.kept;
}

void
life_run(void *life)
{
	const struct life *l = life;
	struct m9_device *d;

	giant_enter();
	d = device_new(l->device, NULL);
	giant_leave();
	course_phase(PHASE_ATTACH);
	course->outcome.matched =
	    l->driver->sort != M9E_PCI_DRIVER || plug_match(l->driver, d);
	if (course->outcome.matched && l->goal != GOAL_MATCH && live(l, d) &&
	    l->goal == GOAL_ALL && begins(l, PHASE_REATTACH))
		live_again(l, d);
	/* Leaks have been looked for wherever there could be any. */
	if (l->goal >= GOAL_DETACH)
		m9_settle();
	m9_keep_all();
}
