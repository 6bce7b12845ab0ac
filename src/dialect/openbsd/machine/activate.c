/* Calling ca_activate, for a device and its children, under the kernel lock. */
#include "dialect/openbsd/machine/machine.h"

#if HAS_MACHINE

int
KERNEL(config_suspend)(struct device *dev, int act)
{
	const struct cfattach *ca;

	m9e_require_live(dev, "device", M9E_CALLER);
	ca = dev->dv_cfdata->cf_attach;
	return ca->ca_activate != NULL ? ca->ca_activate(dev, act) :
					 config_activate_children(dev, act);
}

int
KERNEL(config_deactivate)(struct device *dev)
{
	int error;

	m9e_require_live(dev, "device", M9E_CALLER);
	if ((dev->dv_flags & DVF_ACTIVE) == 0)
		return 0;
	dev->dv_flags &= ~DVF_ACTIVE;
	if ((error = config_suspend(dev, DVACT_DEACTIVATE)) != 0)
		dev->dv_flags |= DVF_ACTIVE;
	return error;
}

static void
resume_older_siblings(struct device *dev)
{
	const struct device *parent = dev->dv_parent;

	while ((dev = TAILQ_PREV(dev, devicelist, dv_list)) != NULL)
		if (dev->dv_parent == parent)
			config_suspend(dev, DVACT_RESUME);
}

int
KERNEL(config_activate_children)(struct device *parent, int act)
{
	struct device *dev;

	TAILQ_FOREACH(dev, &alldevs, dv_list) {
		int error;

		if (dev->dv_parent != parent)
			continue;
		error = act == DVACT_DEACTIVATE ? config_deactivate(dev) :
						  config_suspend(dev, act);
		if (error == 0)
			continue;
		printf("config_activate_children: device %s failed %d\n",
		    dev->dv_xname, act);
		if (act == DVACT_SUSPEND)
			resume_older_siblings(dev);
		return error;
	}
	return 0;
}

#endif
