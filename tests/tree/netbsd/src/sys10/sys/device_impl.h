#ifndef TREE10_SYS_DEVICE_IMPL_H
#define TREE10_SYS_DEVICE_IMPL_H

#include <sys/device.h>

struct device {
	int dv_unit;
	char dv_xname[16];
};

#endif
