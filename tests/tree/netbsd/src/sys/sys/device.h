#ifndef TREE_SYS_DEVICE_H
#define TREE_SYS_DEVICE_H

typedef struct device {
	char dv_xname[16];
} * device_t;

bool device_is_active(device_t);
const char *device_xname(device_t);
void aprint_error_dev(device_t, const char *, ...);

#endif
