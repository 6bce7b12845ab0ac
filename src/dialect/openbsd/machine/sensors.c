/* sensor_attach(9).  The kernel lock guards everything here. */
#include "dialect/openbsd/machine/machine.h"

#if HAS_MACHINE

#include <sys/sensors.h>

#include "engine/work.h"

/* A ksensordev lies in a softc, so this stands for its place on the list. */
struct installation {
	LIST_ENTRY(installation) entry;
	const struct ksensordev *dev;
	int number;
};

struct sensor_task {
	void (*fn)(void *);
	void *arg;
	unsigned period; /* in seconds; 0 once it is unregistered */
	m9e_site site;
};

static const struct m9e_resource_spec installation_spec = { "sensor device",
	"deinstalled" };
static const struct m9e_resource_spec task_spec = { "sensor task",
	"unregistered" };

static LIST_HEAD(, installation) installed;
static bool is_paused; /* for a suspend */

void
sensors_reset(void)
{
	LIST_INIT(&installed);
	is_paused = false;
}

static bool
is_device_number(int number)
{
	const struct installation *i;

	LIST_FOREACH(i, &installed, entry)
		if (i->number == number)
			return true;
	return false;
}

/* The first free number above the lowest that is in use. */
static int
next_device_number(void)
{
	const struct installation *i;
	int number = LIST_EMPTY(&installed) ? 0 : INT_MAX;

	LIST_FOREACH(i, &installed, entry)
		number = MIN(number, i->number);
	while (is_device_number(number))
		number++;
	return number;
}

void
KERNEL(sensordev_install)(struct ksensordev *dev)
{
	struct installation *i = m9e_resource_get(
	    &installation_spec, sizeof(*i), M9_WAITOK, M9E_CALLER);

	i->dev = dev;
	dev->num = i->number = next_device_number();
	LIST_INSERT_HEAD(&installed, i, entry);
	m9e_published();
}

void
KERNEL(sensordev_deinstall)(struct ksensordev *dev)
{
	struct installation *i;

	LIST_FOREACH(i, &installed, entry)
		if (i->dev == dev) {
			LIST_REMOVE(i, entry);
			m9e_resource_put(&installation_spec, i,
			    "sensordev_deinstall", M9E_CALLER);
			return;
		}
	m9e_rule_broken(M9_INVALID_FREE, M9E_CALLER,
	    "sensordev_deinstall was given a sensor device that is not "
	    "installed, and the kernel would run off the end of its list");
}

/* The link to a sensor, or else the one at the end of the list. */
static struct ksensor **
link_to(struct ksensordev *dev, const struct ksensor *sensor)
{
	struct ksensor **link = &SLIST_FIRST(&dev->sensors_list);

	while (*link != NULL && *link != sensor)
		link = &SLIST_NEXT(*link, list);
	return link;
}

/*
 * The sensors of a type lie together, in order.  A new one takes the first gap
 * in their numbers, and the first of its type goes last.
 */
void
KERNEL(sensor_attach)(struct ksensordev *dev, struct ksensor *sensor)
{
	struct ksensor **link = &SLIST_FIRST(&dev->sensors_list);
	int number;

	if (dev->sensors_count == 0) {
		SLIST_INIT(&dev->sensors_list);
		__builtin_memset(dev->maxnumt, 0, sizeof(dev->maxnumt));
	}
	if (*link_to(dev, sensor) != NULL) {
		m9e_rule_broken(M9_LOCK_MISUSE, M9E_CALLER,
		    "sensor_attach was given a sensor that is attached "
		    "already, and the kernel would corrupt its list");
		return;
	}
	while (*link != NULL && (*link)->type != sensor->type)
		link = &SLIST_NEXT(*link, list);
	number = *link != NULL ? (*link)->numt : 0;
	for (; *link != NULL && (*link)->type == sensor->type &&
	     (*link)->numt == number;
	     number++)
		link = &SLIST_NEXT(*link, list);
	sensor->numt = number;
	SLIST_NEXT(sensor, list) = *link;
	*link = sensor;
	dev->sensors_count++;
	if (dev->maxnumt[sensor->type] == number)
		dev->maxnumt[sensor->type]++;
}

void
KERNEL(sensor_detach)(struct ksensordev *dev, struct ksensor *sensor)
{
	struct ksensor **link = link_to(dev, sensor);

	if (*link == NULL) {
		m9e_rule_broken(M9_INVALID_FREE, M9E_CALLER,
		    "sensor_detach was given a sensor that is not attached, "
		    "and the kernel would run off the end of its list");
		return;
	}
	*link = SLIST_NEXT(sensor, list);
	dev->sensors_count--;
	if (dev->maxnumt[sensor->type] == sensor->numt + 1)
		dev->maxnumt[sensor->type]--;
}

static void refresh(void *);

static const struct m9e_work_spec work_spec = { .sort = "sensor task",
	.run = refresh,
	.level = M9E_PROCESS,
	.queue = &work_spec,
	.locking = M9E_WORK_LOCKED };

/* In the kernel a task runs under an rwlock, which its removal takes too. */
static void
refresh(void *task)
{
	struct sensor_task *st = task;

	if (!is_paused) {
		witness_queue_enter(&work_spec, "sensor", NULL);
		kernel_lock_call(true, st->fn, st->arg);
		witness_queue_leave(&work_spec, NULL);
	}
	if (st->period != 0)
		m9e_work_schedule(
		    st, &work_spec, st->period * M9_SEC, st->site);
}

void
sensors_pause(m9e_site site)
{
	is_paused = true;
	m9e_work_flush_queue(&work_spec, site);
}

void
sensors_restart(void)
{
	is_paused = false;
}

/* The first call creates a task queue, and any driver's may be the first. */
struct sensor_task *
KERNEL(sensor_task_register)(void *arg, void (*fn)(void *), unsigned period)
{
	struct sensor_task *st;

	if (period == 0)
		m9e_panic(M9E_CALLER, "sensor_task_register: period is 0");
	m9e_may_sleep("sensor_task_register", NULL, M9E_CALLER);
	st = m9e_resource_get(&task_spec, sizeof(*st), M9E_NOWAIT, M9E_CALLER);
	if (st != NULL) {
		*st = (struct sensor_task){ fn, arg, period, M9E_CALLER };
		m9e_work_schedule(st, &work_spec, 0, M9E_CALLER);
	}
	return st;
}

void
KERNEL(sensor_task_unregister)(struct sensor_task *st)
{
	m9e_may_sleep("sensor_task_unregister", NULL, M9E_CALLER);
	if (m9e_resource_is_live(&task_spec, st)) {
		witness_queue_enter(&work_spec, "sensor", M9E_CALLER);
		witness_queue_leave(&work_spec, M9E_CALLER);
		st->period = 0;
		m9e_work_cancel(st);
		m9e_work_wait(st, false, M9E_CALLER);
	}
	m9e_resource_put(&task_spec, st, "sensor_task_unregister", M9E_CALLER);
}

#endif
