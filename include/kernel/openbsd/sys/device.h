/* autoconf(9), and loadfirmware(9). */
#ifndef M9_KERNEL_SYS_DEVICE_H
#define M9_KERNEL_SYS_DEVICE_H

#include <sys/types.h>
#include <sys/queue.h>

#define DVF_ACTIVE 0x0001

#define DVACT_DEACTIVATE 1
#define DVACT_QUIESCE	 2
#define DVACT_SUSPEND	 3
#define DVACT_RESUME	 4
#define DVACT_WAKEUP	 5
#define DVACT_POWERDOWN	 6

#define DETACH_FORCE 0x01
#define DETACH_QUIET 0x02

#define CD_INDIRECT	 1
#define CD_SKIPHIBERNATE 2

#define FSTATE_NOTFOUND 0
#define FSTATE_FOUND	1
#define FSTATE_STAR	2

/* What a cfprint_t returns. */
#define QUIET  0
#define UNCONF 1
#define UNSUPP 2

enum devclass {
	DV_DULL,
	DV_CPU,
	DV_DISK,
	DV_IFNET,
	DV_TAPE,
	DV_TTY
};

struct device {
	enum devclass dv_class;
	int dv_unit;
	char dv_xname[16];
	struct device *dv_parent;
	int dv_flags;
	int dv_ref;
	struct cfdata *dv_cfdata;
	TAILQ_ENTRY(device) dv_list;
};

TAILQ_HEAD(devicelist, device);

typedef int (*cfmatch_t)(struct device *, void *, void *);
typedef int (*cfprint_t)(void *, const char *);

struct cfattach {
	size_t ca_devsize;
	int (*ca_match)(struct device *, void *, void *);
	void (*ca_attach)(struct device *, struct device *, void *);
	int (*ca_detach)(struct device *, int);
	int (*ca_activate)(struct device *, int);
};

struct cfdriver {
	void **cd_devs;
	const char *cd_name;
	enum devclass cd_class;
	int cd_mode;
	int cd_ndevs;
};

__BEGIN_DECLS

extern struct devicelist alldevs __KERNEL(alldevs);

void *config_search(cfmatch_t, struct device *, void *) __KERNEL(config_search);
struct device *config_attach(struct device *, void *, void *, cfprint_t)
    __KERNEL(config_attach);
struct device *config_found(struct device *, void *, cfprint_t)
    __KERNEL(config_found);
struct device *config_found_sm(struct device *, void *, cfprint_t, cfmatch_t)
    __KERNEL(config_found_sm);
int config_detach(struct device *, int) __KERNEL(config_detach);
int config_detach_children(struct device *, int)
    __KERNEL(config_detach_children);
int config_deactivate(struct device *) __KERNEL(config_deactivate);
int config_suspend(struct device *, int) __KERNEL(config_suspend);
int config_activate_children(struct device *, int)
    __KERNEL(config_activate_children);

void config_defer(struct device *, void (*)(struct device *))
    __KERNEL(config_defer);
void config_mountroot(struct device *, void (*)(struct device *))
    __KERNEL(config_mountroot);
void config_pending_incr(void) __KERNEL(config_pending_incr);
void config_pending_decr(void) __KERNEL(config_pending_decr);

struct device *device_lookup(struct cfdriver *, int) __KERNEL(device_lookup);
void device_ref(struct device *) __KERNEL(device_ref);
void device_unref(struct device *) __KERNEL(device_unref);

int loadfirmware(const char *, u_char **, size_t *) __KERNEL(loadfirmware);

__END_DECLS

#endif
