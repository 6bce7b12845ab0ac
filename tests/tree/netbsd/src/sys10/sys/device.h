/* A driver cannot see into a device. */
#ifndef TREE10_SYS_DEVICE_H
#define TREE10_SYS_DEVICE_H

typedef struct device *device_t;

const char *device_xname(device_t);
void device_printf(device_t, const char *, ...);

#endif
