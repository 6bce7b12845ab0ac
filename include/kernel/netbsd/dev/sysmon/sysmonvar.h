/* sysmon_envsys(9) and sysmon_wdog(9). */
#ifndef M9_KERNEL_DEV_SYSMON_SYSMONVAR_H
#define M9_KERNEL_DEV_SYSMON_SYSMONVAR_H

#include <sys/param.h>
#include <sys/mutex.h>
#include <sys/queue.h>

#define ENVSYS_DESCLEN 32

enum envsys_units {
	ENVSYS_STEMP,
	ENVSYS_SFANRPM,
	ENVSYS_SVOLTS_AC,
	ENVSYS_SVOLTS_DC,
	ENVSYS_SOHMS,
	ENVSYS_SWATTS,
	ENVSYS_SAMPS,
	ENVSYS_SWATTHOUR,
	ENVSYS_SAMPHOUR,
	ENVSYS_INDICATOR,
	ENVSYS_INTEGER,
	ENVSYS_DRIVE,
	ENVSYS_BATTERY_CAPACITY,
	ENVSYS_BATTERY_CHARGE,
	ENVSYS_SRELHUMIDITY,
	ENVSYS_NSENSORS
};

enum envsys_states {
	ENVSYS_SVALID = 10,
	ENVSYS_SINVALID,
	ENVSYS_SCRITICAL,
	ENVSYS_SCRITUNDER,
	ENVSYS_SCRITOVER,
	ENVSYS_SWARNUNDER,
	ENVSYS_SWARNOVER
};

#define ENVSYS_FPERCENT	     0x0001
#define ENVSYS_FVALID_MAX    0x0002
#define ENVSYS_FVALID_MIN    0x0004
#define ENVSYS_FMONCRITICAL  0x0020
#define ENVSYS_FMONLIMITS    0x0040
#define ENVSYS_FMONSTCHANGED 0x0400
#define ENVSYS_FMONNOTSUPP   0x0800
#define ENVSYS_FHAS_ENTROPY  0x2000

#define SME_DISABLE_REFRESH 0x02
#define SME_INIT_REFRESH    0x08
#define SME_POLL_ONLY	    0x10

typedef struct envsys_data {
	TAILQ_ENTRY(envsys_data) sensors_head;
	uint32_t sensor;
	uint32_t units;
	uint32_t state;
	uint32_t flags;
	int32_t rfact;
	int32_t value_cur;
	int32_t value_max;
	int32_t value_min;
#ifdef __cplusplus
	int32_t private_;
#else
	int32_t private;
#endif
	char desc[ENVSYS_DESCLEN];
} envsys_data_t;

struct sysmon_envsys {
	const char *sme_name;
	u_int sme_nsensors;
	int sme_class;
	int sme_flags;
	void *sme_cookie;
	void (*sme_refresh)(struct sysmon_envsys *, envsys_data_t *);
	uint64_t sme_events_timeout;
	TAILQ_HEAD(, envsys_data) sme_sensors_list;
	kmutex_t sme_mtx;
};

#define WDOG_MODE_DISARMED  0
#define WDOG_MODE_KTICKLE   1
#define WDOG_MODE_UTICKLE   2
#define WDOG_MODE_ETICKLE   3
#define WDOG_MODE_MASK	    3
#define WDOG_PERIOD_DEFAULT ((u_int)-1)

struct sysmon_wdog {
	const char *smw_name;
	void *smw_cookie;
	int (*smw_setmode)(struct sysmon_wdog *);
	int (*smw_tickle)(struct sysmon_wdog *);
	u_int smw_period;
	int smw_mode;
};

__BEGIN_DECLS

struct sysmon_envsys *sysmon_envsys_create(void) __KERNEL(sysmon_envsys_create);
void sysmon_envsys_destroy(struct sysmon_envsys *)
    __KERNEL(sysmon_envsys_destroy);
int sysmon_envsys_register(struct sysmon_envsys *)
    __KERNEL(sysmon_envsys_register);
void sysmon_envsys_unregister(struct sysmon_envsys *)
    __KERNEL(sysmon_envsys_unregister);
int sysmon_envsys_sensor_attach(struct sysmon_envsys *, envsys_data_t *)
    __KERNEL(sysmon_envsys_sensor_attach);
int sysmon_envsys_sensor_detach(struct sysmon_envsys *, envsys_data_t *)
    __KERNEL(sysmon_envsys_sensor_detach);

int sysmon_wdog_register(struct sysmon_wdog *) __KERNEL(sysmon_wdog_register);
int sysmon_wdog_unregister(struct sysmon_wdog *)
    __KERNEL(sysmon_wdog_unregister);
int sysmon_wdog_setmode(struct sysmon_wdog *, int, u_int)
    __KERNEL(sysmon_wdog_setmode);

__END_DECLS

#endif
