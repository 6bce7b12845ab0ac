/* autoconf(9), in the forms of both NetBSD 7 and NetBSD 10. */
#ifndef M9_KERNEL_SYS_DEVICE_H
#define M9_KERNEL_SYS_DEVICE_H

#include <sys/types.h>
#include <sys/condvar.h>
#include <sys/evcnt.h>
#include <sys/mutex.h>
#include <sys/pmf.h>
#include <sys/queue.h>

#include <m9/uio.h>

#define DVF_ACTIVE	     0x0001
#define DVF_PRIV_ALLOC	     0x0002
#define DVF_POWER_HANDLERS   0x0004
#define DVF_CLASS_SUSPENDED  0x0008
#define DVF_DRIVER_SUSPENDED 0x0010
#define DVF_BUS_SUSPENDED    0x0020
#define DVF_DETACH_SHUTDOWN  0x0080

#define DETACH_FORCE	0x01
#define DETACH_QUIET	0x02
#define DETACH_SHUTDOWN 0x04
#define DETACH_POWEROFF 0x08

#define FSTATE_NOTFOUND 0
#define FSTATE_FOUND	1
#define FSTATE_STAR	2

/* What a cfprint_t returns. */
#define QUIET  0
#define UNCONF 1
#define UNSUPP 2

#define DEVICE_SUSPENSORS_MAX 16

typedef enum devclass {
	DV_DULL,
	DV_CPU,
	DV_DISK,
	DV_IFNET,
	DV_TAPE,
	DV_TTY,
	DV_AUDIODEV,
	DV_DISPLAYDEV,
	DV_BUS,
	DV_VIRTUAL
} devclass_t;

typedef enum devact {
	DVACT_DEACTIVATE
} devact_t;

typedef enum {
	DVA_SYSTEM,
	DVA_HARDWARE
} devactive_t;

typedef struct cfdata {
	const char *cf_name;
	const char *cf_atname;
	short cf_unit;
	short cf_fstate;
	int *cf_loc;
	int cf_flags;
} * cfdata_t;

typedef struct cfattach {
	const char *ca_name;
	size_t ca_devsize;
	int ca_flags;
	int (*ca_match)(device_t, cfdata_t, void *);
	void (*ca_attach)(device_t, device_t, void *);
	int (*ca_detach)(device_t, int);
	int (*ca_activate)(device_t, devact_t);
	int (*ca_rescan)(device_t, const char *, const int *);
	void (*ca_childdetached)(device_t, device_t);
} * cfattach_t;

typedef struct cfdriver {
	const char *cd_name;
	devclass_t cd_class;
	const struct cfiattrdata *const *cd_attrs;
	device_t *cd_devs;
	int cd_ndevs;
} * cfdriver_t;

struct cfattachinit {
	const char *cfai_name;
	struct cfattach *const *cfai_list;
};

struct device {
	char dv_xname[16];
	void *dv_private;
	int dv_unit;
	int dv_flags;
	devclass_t dv_class;
	device_t dv_parent;
	int *dv_locators;
	cfdata_t dv_cfdata;
	cfdriver_t dv_cfdriver;
	cfattach_t dv_cfattach;
	TAILQ_ENTRY(device) dv_list;

	bool (*dv_driver_suspend)(device_t, const pmf_qual_t *);
	bool (*dv_driver_resume)(device_t, const pmf_qual_t *);
	void *dv_class_private;
	bool (*dv_class_suspend)(device_t, const pmf_qual_t *);
	bool (*dv_class_resume)(device_t, const pmf_qual_t *);
	const device_suspensor_t *dv_bus_suspensors[DEVICE_SUSPENSORS_MAX];
};

struct device_compatible_entry {
	union {
		const char *compat;
		uintptr_t id;
	};
	union {
		const void *data;
		uintptr_t value;
	};
};

typedef int (*cfsubmatch_t)(device_t, cfdata_t, const int *, void *);
typedef cfsubmatch_t cfsearch_t;
typedef int (*cfprint_t)(void *, const char *);

struct cfargs {
	cfsubmatch_t submatch;
	cfsearch_t search;
	const char *iattr;
	const int *locators;
};

#define CFARGS(...) (&(const struct cfargs){ __VA_ARGS__ })
#define CFARGS_NONE NULL

#define CFATTACH_DECL3_NEW(                                                    \
    name, size, match, attach, detach, activate, rescan, childdetached, flags) \
	struct cfattach name##_ca = { #name, size, (flags) | DVF_PRIV_ALLOC,   \
		match, attach, detach, activate, rescan, childdetached }
#define CFATTACH_DECL2_NEW(...) CFATTACH_DECL3_NEW(__VA_ARGS__, 0)
#define CFATTACH_DECL_NEW(...)	CFATTACH_DECL2_NEW(__VA_ARGS__, NULL, NULL)

#define CFDRIVER_DECL(name, sort, attributes) \
	struct cfdriver name##_cd = { #name, sort, attributes, NULL, 0 }

__BEGIN_DECLS

device_t config_found(device_t, void *, cfprint_t, const struct cfargs *)
    __KERNEL(config_found);
device_t config_attach(device_t, cfdata_t, void *, cfprint_t,
    const struct cfargs *) __KERNEL(config_attach);
cfdata_t config_search(device_t, void *, const struct cfargs *)
    __KERNEL(config_search);
int config_probe(device_t, cfdata_t, void *) __KERNEL(config_probe);

/* Before 10.  The first two had the names above, and are told by their count.
 */
device_t m9k_config_found7(device_t, void *, cfprint_t);
device_t m9k_config_attach7(device_t, cfdata_t, void *, cfprint_t);
device_t config_found_ia(device_t, const char *, void *, cfprint_t)
    __KERNEL(config_found_ia);
device_t config_found_sm_loc(device_t, const char *, const int *, void *,
    cfprint_t, cfsubmatch_t) __KERNEL(config_found_sm_loc);
device_t config_attach_loc(device_t, cfdata_t, const int *, void *, cfprint_t)
    __KERNEL(config_attach_loc);
cfdata_t config_search_ia(cfsubmatch_t, device_t, const char *, void *)
    __KERNEL(config_search_ia);
cfdata_t config_search_loc(cfsubmatch_t, device_t, const char *, const int *,
    void *) __KERNEL(config_search_loc);

#define M9K_SIXTH(a, b, c, d, e, f, ...) f
#define config_found(...) \
	M9K_SIXTH(__VA_ARGS__, , config_found, m9k_config_found7, )(__VA_ARGS__)
#define config_attach(...) \
	M9K_SIXTH(__VA_ARGS__, config_attach, m9k_config_attach7, )(__VA_ARGS__)

int config_match(device_t, cfdata_t, void *) __KERNEL(config_match);
int config_stdsubmatch(device_t, cfdata_t, const int *, void *)
    __KERNEL(config_stdsubmatch);
device_t config_attach_pseudo(cfdata_t) __KERNEL(config_attach_pseudo);
int config_detach(device_t, int) __KERNEL(config_detach);
int config_detach_children(device_t, int) __KERNEL(config_detach_children);
void config_detach_commit(device_t) __KERNEL(config_detach_commit);
int config_deactivate(device_t) __KERNEL(config_deactivate);
bool ifattr_match(const char *, const char *) __KERNEL(ifattr_match);
void null_childdetached(device_t, device_t) __KERNEL(null_childdetached);

void config_defer(device_t, void (*)(device_t)) __KERNEL(config_defer);
void config_interrupts(device_t, void (*)(device_t))
    __KERNEL(config_interrupts);
void config_mountroot(device_t, void (*)(device_t)) __KERNEL(config_mountroot);
int config_finalize_register(device_t, int (*)(device_t))
    __KERNEL(config_finalize_register);
void config_pending_incr(device_t) __KERNEL(config_pending_incr);
void config_pending_decr(device_t) __KERNEL(config_pending_decr);

int config_cfdriver_attach(cfdriver_t) __KERNEL(config_cfdriver_attach);
int config_cfdriver_detach(cfdriver_t) __KERNEL(config_cfdriver_detach);
cfdriver_t config_cfdriver_lookup(const char *)
    __KERNEL(config_cfdriver_lookup);
int config_cfattach_attach(const char *, cfattach_t)
    __KERNEL(config_cfattach_attach);
int config_cfattach_detach(const char *, cfattach_t)
    __KERNEL(config_cfattach_detach);
int config_cfdata_attach(cfdata_t, int) __KERNEL(config_cfdata_attach);
int config_cfdata_detach(cfdata_t) __KERNEL(config_cfdata_detach);
int config_init_component(const cfdriver_t *, const struct cfattachinit *,
    cfdata_t) __KERNEL(config_init_component);
int config_fini_component(const cfdriver_t *, const struct cfattachinit *,
    cfdata_t) __KERNEL(config_fini_component);

void *device_private(device_t) __KERNEL(device_private);
const char *device_xname(device_t) __KERNEL(device_xname);
int device_unit(device_t) __KERNEL(device_unit);
device_t device_parent(device_t) __KERNEL(device_parent);
devclass_t device_class(device_t) __KERNEL(device_class);
cfdata_t device_cfdata(device_t) __KERNEL(device_cfdata);
cfdriver_t device_cfdriver(device_t) __KERNEL(device_cfdriver);
cfattach_t device_cfattach(device_t) __KERNEL(device_cfattach);
int device_locator(device_t, u_int) __KERNEL(device_locator);
bool device_is_a(device_t, const char *) __KERNEL(device_is_a);
bool device_is_active(device_t) __KERNEL(device_is_active);
bool device_is_enabled(device_t) __KERNEL(device_is_enabled);
bool device_has_power(device_t) __KERNEL(device_has_power);
bool device_activation(device_t, devact_level_t) __KERNEL(device_activation);
bool device_pmf_is_registered(device_t) __KERNEL(device_pmf_is_registered);

device_t device_lookup(cfdriver_t, int) __KERNEL(device_lookup);
void *device_lookup_private(cfdriver_t, int) __KERNEL(device_lookup_private);
device_t device_lookup_acquire(cfdriver_t, int) __KERNEL(device_lookup_acquire);
void device_release(device_t) __KERNEL(device_release);
device_t device_find_by_xname(const char *) __KERNEL(device_find_by_xname);
device_t device_find_by_driver_unit(const char *, int)
    __KERNEL(device_find_by_driver_unit);

bool device_active(device_t, devactive_t) __KERNEL(device_active);
bool device_active_register(device_t, void (*)(device_t, devactive_t))
    __KERNEL(device_active_register);
void device_active_deregister(device_t, void (*)(device_t, devactive_t))
    __KERNEL(device_active_deregister);

/* The kernel has these in <sys/systm.h>. */
void aprint_normal_dev(device_t, const char *, ...) __KERNEL(aprint_normal_dev);
void aprint_error_dev(device_t, const char *, ...) __KERNEL(aprint_error_dev);
void aprint_verbose_dev(device_t, const char *, ...)
    __KERNEL(aprint_verbose_dev);
void aprint_debug_dev(device_t, const char *, ...) __KERNEL(aprint_debug_dev);
void aprint_naive_dev(device_t, const char *, ...) __KERNEL(aprint_naive_dev);
void device_printf(device_t, const char *, ...) __KERNEL(device_printf);

__END_DECLS

#endif
