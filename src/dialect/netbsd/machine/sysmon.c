/* sysmon_envsys(9) and sysmon_wdog(9). */
#include "dialect/netbsd/machine/machine.h"

#if HAS_MACHINE

#include <dev/sysmon/sysmonvar.h>

static const struct m9e_resource_spec group_spec = { "sysmon_envsys device",
	"destroyed" };
static const struct m9e_resource_spec listed_spec = { "sensor registration",
	"unregistered" };
static const struct m9e_resource_spec watchdog_spec = { "watchdog",
	"unregistered" };

struct sysmon_envsys *
KERNEL(sysmon_envsys_create)(void)
{
	struct sysmon_envsys *sme;

	m9e_may_sleep("sysmon_envsys_create", NULL, M9E_CALLER);
	sme =
	    m9e_resource_get(&group_spec, sizeof(*sme), M9_WAITOK, M9E_CALLER);
	TAILQ_INIT(&sme->sme_sensors_list);
	mutex_init(&sme->sme_mtx, MUTEX_DEFAULT, IPL_NONE);
	return sme;
}

static void
destroy(struct sysmon_envsys *sme, const char *op, m9e_site site)
{
	m9e_may_sleep(op, NULL, site);
	if (m9e_resource_is_live(&group_spec, sme))
		mutex_destroy(&sme->sme_mtx);
	m9e_resource_put(&group_spec, sme, op, site);
}

void
KERNEL(sysmon_envsys_destroy)(struct sysmon_envsys *sme)
{
	if (sme != NULL && registration_next(&listed_spec, sme, NULL) != NULL) {
		m9e_rule_broken(M9_USE_AFTER_FREE, M9E_CALLER,
		    "sysmon_envsys_destroy was given a device that is still "
		    "registered; sysmon_envsys_unregister does both");
		unregister_once(&listed_spec, sme, "destroy", M9E_CALLER);
	}
	destroy(sme, "sysmon_envsys_destroy", M9E_CALLER);
}

static const struct sysmon_envsys *
registered_as(const char *name)
{
	const struct registration *r = NULL;

	while ((r = registration_next(&listed_spec, NULL, r)) != NULL)
		if (strcmp(((const struct sysmon_envsys *)r->object)->sme_name,
			name) == 0)
			return r->object;
	return NULL;
}

/* Its allocations all wait, so it fails only for a mistake of the driver's. */
int
KERNEL(sysmon_envsys_register)(struct sysmon_envsys *sme)
{
	m9e_resource_use(
	    &group_spec, sme, "sysmon_envsys_register", M9E_CALLER);
	m9e_may_sleep("sysmon_envsys_register", NULL, M9E_CALLER);
	if (sme->sme_name == NULL)
		m9e_panic(M9E_CALLER, ASSERTION("sme->sme_name != NULL"));
	if (registered_as(sme->sme_name) != NULL)
		return EEXIST;
	if ((sme->sme_flags & SME_DISABLE_REFRESH) == 0 &&
	    sme->sme_refresh == NULL)
		return EINVAL;
	if (TAILQ_EMPTY(&sme->sme_sensors_list))
		return ENOTSUP;
	/* If it is forgotten, the device itself is the leak. */
	m9_keep(registration_add(&listed_spec, sme, M9E_CALLER));
	m9e_published();
	return 0;
}

void
KERNEL(sysmon_envsys_unregister)(struct sysmon_envsys *sme)
{
	static const char op[] = "sysmon_envsys_unregister";

	if (m9e_resource_is_live(&group_spec, sme))
		unregister_once(&listed_spec, sme, op, M9E_CALLER);
	destroy(sme, op, M9E_CALLER);
}

int
KERNEL(sysmon_envsys_sensor_attach)(
    struct sysmon_envsys *sme, envsys_data_t *sensor)
{
	const envsys_data_t *other;

	m9e_resource_use(
	    &group_spec, sme, "sysmon_envsys_sensor_attach", M9E_CALLER);
	lockdebug_takes_mutex("sysmon_envsys_sensor_attach", M9E_CALLER);
	if (sensor->units >= ENVSYS_NSENSORS || sensor->desc[0] == '\0')
		return EINVAL;
	TAILQ_FOREACH(other, &sme->sme_sensors_list, sensors_head)
		if (strcmp(other->desc, sensor->desc) == 0)
			return EEXIST;
	TAILQ_INSERT_TAIL(&sme->sme_sensors_list, sensor, sensors_head);
	sensor->sensor = sme->sme_nsensors++;
	return 0;
}

int
KERNEL(sysmon_envsys_sensor_detach)(
    struct sysmon_envsys *sme, envsys_data_t *sensor)
{
	const envsys_data_t *other;

	m9e_resource_use(
	    &group_spec, sme, "sysmon_envsys_sensor_detach", M9E_CALLER);
	lockdebug_takes_mutex("sysmon_envsys_sensor_detach", M9E_CALLER);
	TAILQ_FOREACH(other, &sme->sme_sensors_list, sensors_head)
		if (other == sensor)
			break;
	if (other == NULL)
		return EINVAL;
	TAILQ_REMOVE(&sme->sme_sensors_list, sensor, sensors_head);
	sme->sme_nsensors--;
	return 0;
}

void
sensors_read(void)
{
	const struct registration *r = NULL;
	envsys_data_t *sensor;

	while ((r = registration_next(&listed_spec, NULL, r)) != NULL) {
		struct sysmon_envsys *sme = __UNCONST(r->object);

		if ((sme->sme_flags & (SME_DISABLE_REFRESH | SME_POLL_ONLY)) !=
		    0)
			continue;
		mutex_enter(&sme->sme_mtx);
		TAILQ_FOREACH(sensor, &sme->sme_sensors_list, sensors_head)
			sme->sme_refresh(sme, sensor);
		mutex_exit(&sme->sme_mtx);
	}
}

static const struct sysmon_wdog *
watchdog_named(const char *name)
{
	const struct registration *r = NULL;

	while ((r = registration_next(&watchdog_spec, NULL, r)) != NULL)
		if (strcmp(((const struct sysmon_wdog *)r->object)->smw_name,
			name) == 0)
			return r->object;
	return NULL;
}

/* At most one is armed.  Its registration has a number of 1. */
static const struct sysmon_wdog *
armed_watchdog(void)
{
	const struct registration *r = NULL;

	while ((r = registration_next(&watchdog_spec, NULL, r)) != NULL)
		if (r->number != 0)
			return r->object;
	return NULL;
}

int
KERNEL(sysmon_wdog_register)(struct sysmon_wdog *dog)
{
	lockdebug_takes_mutex("sysmon_wdog_register", M9E_CALLER);
	if (watchdog_named(dog->smw_name) != NULL)
		return EEXIST;
	dog->smw_mode = WDOG_MODE_DISARMED;
	registration_add(&watchdog_spec, dog, M9E_CALLER);
	m9e_published();
	return 0;
}

int
KERNEL(sysmon_wdog_unregister)(struct sysmon_wdog *dog)
{
	m9e_may_sleep("sysmon_wdog_unregister", NULL, M9E_CALLER);
	unregister_once(
	    &watchdog_spec, dog, "sysmon_wdog_unregister", M9E_CALLER);
	return 0;
}

/* The kernel would go on to tickle it. */
int
KERNEL(sysmon_wdog_setmode)(struct sysmon_wdog *dog, int mode, u_int period)
{
	const struct sysmon_wdog old = *dog;
	const bool arms = (mode & WDOG_MODE_MASK) != WDOG_MODE_DISARMED;
	struct registration *r = registration_next(&watchdog_spec, dog, NULL);
	int error;

	if (armed_watchdog() != (arms ? NULL : dog))
		return arms ? EBUSY : EINVAL;
	dog->smw_mode = mode;
	dog->smw_period = period;
	if ((error = dog->smw_setmode(dog)) != 0) {
		dog->smw_mode = old.smw_mode;
		dog->smw_period = old.smw_period;
	} else if (r != NULL)
		r->number = arms;
	return error;
}

#endif
