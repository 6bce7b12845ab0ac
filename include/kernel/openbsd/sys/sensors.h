/* sensor_attach(9). */
#ifndef M9_KERNEL_SYS_SENSORS_H
#define M9_KERNEL_SYS_SENSORS_H

#include <sys/types.h>
#include <sys/queue.h>

enum sensor_type {
	SENSOR_TEMP,
	SENSOR_FANRPM,
	SENSOR_VOLTS_DC,
	SENSOR_VOLTS_AC,
	SENSOR_OHMS,
	SENSOR_WATTS,
	SENSOR_AMPS,
	SENSOR_WATTHOUR,
	SENSOR_AMPHOUR,
	SENSOR_INDICATOR,
	SENSOR_INTEGER,
	SENSOR_PERCENT,
	SENSOR_LUX,
	SENSOR_DRIVE,
	SENSOR_TIMEDELTA,
	SENSOR_HUMIDITY,
	SENSOR_FREQ,
	SENSOR_ANGLE,
	SENSOR_DISTANCE,
	SENSOR_PRESSURE,
	SENSOR_ACCEL,
	SENSOR_VELOCITY,
	SENSOR_ENERGY,
	SENSOR_MAX_TYPES
};

enum sensor_status {
	SENSOR_S_UNSPEC,
	SENSOR_S_OK,
	SENSOR_S_WARN,
	SENSOR_S_CRIT,
	SENSOR_S_UNKNOWN
};

#define SENSOR_FINVALID 0x1
#define SENSOR_FUNKNOWN 0x2

struct ksensor {
	enum sensor_type type;
	enum sensor_status status;
	int64_t value;
	int flags;
	int numt; /* its number among those of its type */
	char desc[32];
	struct timeval tv;
	SLIST_ENTRY(ksensor) list;
};

struct ksensordev {
	char xname[16];
	int num;
	int sensors_count;
	int maxnumt[SENSOR_MAX_TYPES];
	SLIST_HEAD(ksensors_head, ksensor) sensors_list;
};

struct sensor_task;

__BEGIN_DECLS
void sensor_attach(struct ksensordev *, struct ksensor *)
    __KERNEL(sensor_attach);
void sensor_detach(struct ksensordev *, struct ksensor *)
    __KERNEL(sensor_detach);
void sensordev_install(struct ksensordev *) __KERNEL(sensordev_install);
void sensordev_deinstall(struct ksensordev *) __KERNEL(sensordev_deinstall);
struct sensor_task *sensor_task_register(void *, void (*)(void *), unsigned)
    __KERNEL(sensor_task_register);
void sensor_task_unregister(struct sensor_task *)
    __KERNEL(sensor_task_unregister);
__END_DECLS

#endif
