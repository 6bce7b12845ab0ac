/*
 * The device is attached and opened in the default order.  Then it is pulled
 * out with its interfaces up, its timers pending, and an interrupt's tasks
 * still on their queues, while a process goes on using its nodes.  Its
 * interrupts may come at any time.  If it stays attached, it is closing that is
 * raced.
 */
#include "cycle/course.h"
#include "cycle/race.h"
#include "host/giant.h"
#include "machine/device.h"
#include "machine/interrupt.h"
#include "machine/plug.h"
#include "pressure/inject.h"
#include "sched/sched.h"

/* Long enough for a timer that detach has left behind to run. */
#define PAUSE (5 * M9_SEC / 2)

static bool
is_skipped(const struct life *l, enum phase phase)
{
	return (l->device->skipped & 1U << phase) != 0;
}

/* The other sweep has failed all that can fail on the way here. */
static void
hush(bool on)
{
	giant_enter();
	sched_hush(on);
	giant_leave();
	inject_suspended = on;
}

/* Both threads enter the driver as a system call would. */
static void
enter_kernel(const char *name)
{
	giant_enter();
	sched_name(name);
	giant_leave();
	if (m9e_dialect.has_kernel_lock)
		m9e_kernel_lock(M9E_KERNEL_LOCKED, NULL);
}

static bool
bring_up(const struct life *l, struct m9_device *d)
{
	course_phase(PHASE_ATTACH);
	if ((l->driver->sort == M9E_PCI_DRIVER && !plug_match(l->driver, d)) ||
	    plug_attach(l->driver, d) == M9E_ATTACH_FAILED)
		return false;
	course_phase(PHASE_HOOKS);
	autoconf()->run_hooks(d);
	m9_settle();
	if (!is_skipped(l, PHASE_OPEN)) {
		course_phase(PHASE_OPEN);
		autoconf()->open(d);
		m9_settle();
	}
	if (is_skipped(l, PHASE_INTERRUPTS)) {
		giant_enter();
		sched_withdraw_offers();
		giant_leave();
	} else if (l->driver->sort == M9E_PCI_DRIVER) {
		course_phase(PHASE_INTERRUPTS);
		interrupts_deliver(d, NULL);
	}
	return true;
}

static void
user_process(void *device)
{
	enter_kernel("a user's process");
	autoconf()->finish_nodes(device);
}

static void
tear_down(const struct life *l, struct m9_device *d)
{
	struct m9_thread *process = NULL;
	bool detached = false;

	course_phase(PHASE_DETACH);
	if (!is_skipped(l, PHASE_OPEN) && autoconf()->has_open_nodes(d)) {
		process = m9_thread_start(user_process, d);
		m9e_switch_point(M9E_AT_SLEEP, NULL, M9E_CALLER);
	}
	if (!is_skipped(l, PHASE_DETACH))
		detached = plug_detach(d) == M9E_DETACHED;
	if (process != NULL)
		m9_thread_join(process);
	if (!detached && !is_skipped(l, PHASE_OPEN))
		autoconf()->close(d);
}

static void
race_run(void *life)
{
	const struct life *l = life;
	struct m9_device *d;
	volatile bool up = false;

	giant_enter();
	d = device_new(l->device, NULL);
	giant_leave();
	enter_kernel("autoconf");
	hush(true);
	/* What is wrong up to here has been reported. */
	(void)M9_EXPECT(M9_ANY_KIND, up = bring_up(l, d));
	if (up) {
		hush(false);
		tear_down(l, d);
		hush(true);
		if (!is_skipped(l, PHASE_TIMERS))
			m9_clock_advance(PAUSE);
	}
	m9_settle();
	m9_keep_all();
}

void
race_sweep(struct life *life)
{
	m9_sweep_races(race_run, life);
}
