/* pmf(9). */
#ifndef M9_KERNEL_SYS_PMF_H
#define M9_KERNEL_SYS_PMF_H

#include <sys/types.h>

typedef struct device *device_t;

typedef enum devact_level {
	DEVACT_LEVEL_CLASS,
	DEVACT_LEVEL_DRIVER,
	DEVACT_LEVEL_BUS
} devact_level_t;

#define DEVACT_LEVEL_FULL DEVACT_LEVEL_CLASS

typedef enum {
	PMFE_DISPLAY_ON,
	PMFE_DISPLAY_REDUCED,
	PMFE_DISPLAY_STANDBY,
	PMFE_DISPLAY_SUSPEND,
	PMFE_DISPLAY_OFF,
	PMFE_DISPLAY_BRIGHTNESS_UP,
	PMFE_DISPLAY_BRIGHTNESS_DOWN,
	PMFE_AUDIO_VOLUME_UP,
	PMFE_AUDIO_VOLUME_DOWN,
	PMFE_AUDIO_VOLUME_TOGGLE,
	PMFE_CHASSIS_LID_CLOSE,
	PMFE_CHASSIS_LID_OPEN,
	PMFE_RADIO_ON,
	PMFE_RADIO_OFF,
	PMFE_RADIO_TOGGLE,
	PMFE_POWER_CHANGED,
	PMFE_SPEED_CHANGED
} pmf_generic_event_t;

typedef struct device_suspensor {
	const struct device_suspensor *ds_delegator;
	char ds_name[32];
} device_suspensor_t;

typedef struct pmf_qual {
	const device_suspensor_t *pq_suspensor;
	devact_level_t pq_actlvl;
} pmf_qual_t;

#define pmf_device_register(dev, suspend, resume) \
	pmf_device_register1(dev, suspend, resume, NULL)

__BEGIN_DECLS

extern const pmf_qual_t *const PMF_Q_NONE __KERNEL(PMF_Q_NONE);
extern const pmf_qual_t *const PMF_Q_SELF __KERNEL(PMF_Q_SELF);

bool pmf_device_register1(device_t, bool (*)(device_t, const pmf_qual_t *),
    bool (*)(device_t, const pmf_qual_t *), bool (*)(device_t, int))
    __KERNEL(pmf_device_register1);
void pmf_device_deregister(device_t) __KERNEL(pmf_device_deregister);
void pmf_self_suspensor_init(device_t, device_suspensor_t *, pmf_qual_t *)
    __KERNEL(pmf_self_suspensor_init);

bool pmf_device_suspend(device_t, const pmf_qual_t *)
    __KERNEL(pmf_device_suspend);
bool pmf_device_resume(device_t, const pmf_qual_t *)
    __KERNEL(pmf_device_resume);
bool pmf_device_recursive_suspend(device_t, const pmf_qual_t *)
    __KERNEL(pmf_device_recursive_suspend);
bool pmf_device_recursive_resume(device_t, const pmf_qual_t *)
    __KERNEL(pmf_device_recursive_resume);
bool pmf_device_subtree_resume(device_t, const pmf_qual_t *)
    __KERNEL(pmf_device_subtree_resume);

bool pmf_event_register(device_t, pmf_generic_event_t, void (*)(device_t),
    bool global) __KERNEL(pmf_event_register);
void pmf_event_deregister(device_t, pmf_generic_event_t, void (*)(device_t),
    bool global) __KERNEL(pmf_event_deregister);
bool pmf_event_inject(device_t, pmf_generic_event_t) __KERNEL(pmf_event_inject);

__END_DECLS

#endif
