/*
 * CAM's transport layer, with buses on which no device is ever found.  So a SIM
 * is registered and given paths, but is sent no command.
 */
#include "dialect/freebsd/machine/bus_dma.h"

#if defined(HAS_NEWBUS) && __has_include(<cam/cam_sim.h>)
#include <cam/cam.h>
#include <cam/cam_ccb.h>
#include <cam/cam_sim.h>

#define BUSES_MAX 256

struct cam_path {
	struct cam_sim *sim; /* NULL for a wildcard */
	struct cam_periph *periph;
	path_id_t bus;
	target_id_t target;
	lun_id_t lun;
};

static const struct m9e_resource_spec bus_spec = { "CAM bus", "deregistered" };
static const struct m9e_resource_spec path_spec = { "CAM path", "freed" };
static const struct m9e_resource_spec ccb_spec = { "CCB", "freed" };

/* By path id.  One that is not live is free, as all are after a reset. */
static struct bus {
	struct cam_sim *sim;
	path_id_t id;
} * buses[BUSES_MAX];

/* Drivers only pass this back. */
struct cam_periph *KERNEL(xpt_periph);

static struct bus *
bus_of(path_id_t id)
{
	return id < BUSES_MAX && m9e_resource_is_live(&bus_spec, buses[id]) &&
		buses[id]->id == id ?
	    buses[id] :
	    NULL;
}

/* In 9, the lock of a SIM guards its bus, and the caller takes it. */
static void
require_locked(const struct cam_sim *sim, m9e_site site)
{
	if (!LEGACY || sim == NULL)
		return;
	m9e_require_live(sim, "SIM", site);
	lock_object_assert(&sim->mtx->lock_object, LA_XLOCKED, site);
}

/* NULL if the path has outlived its bus, whose id another may have now. */
static struct cam_sim *
sim_of(const struct cam_path *path)
{
	const struct bus *bus = bus_of(path->bus);

	return bus != NULL && bus->sim == path->sim ? bus->sim : NULL;
}

static void
use_locked_path(const struct cam_path *path, const char *op, m9e_site site)
{
	m9e_resource_use(&path_spec, path, op, site);
	require_locked(sim_of(path), site);
}

/* 14 began to return an errno, and 0 for success. */
#define NO_BUS (__FreeBSD_version >= 1400000 ? ENOMEM : CAM_RESRC_UNAVAIL)

int32_t
KERNEL(xpt_bus_register)(
    struct cam_sim *sim, device_t parent __unused, uint32_t number)
{
	path_id_t id = 0;

	m9e_require_live(sim, "SIM", M9E_CALLER);
	require_locked(sim, M9E_CALLER);
	sim->bus_id = number;
	while (bus_of(id) != NULL)
		if (++id == BUSES_MAX)
			m9e_panic(M9E_CALLER, "there are over %d CAM buses",
			    BUSES_MAX);
	buses[id] = m9e_resource_get(
	    &bus_spec, sizeof(struct bus), M9E_NOWAIT, M9E_CALLER);
	if (buses[id] == NULL)
		return NO_BUS;
	*buses[id] = (struct bus){ sim, id };
	sim->path_id = id;
	return CAM_SUCCESS;
}

int32_t
KERNEL(xpt_bus_deregister)(path_id_t id)
{
	if (bus_of(id) == NULL)
		return __FreeBSD_version >= 1400000 ? ENOMEM : CAM_PATH_INVALID;
	m9e_require_live(buses[id]->sim, "SIM", M9E_CALLER);
	require_locked(buses[id]->sim, M9E_CALLER);
	m9e_resource_put(
	    &bus_spec, buses[id], "xpt_bus_deregister", M9E_CALLER);
	return __FreeBSD_version >= 1400000 ? 0 : CAM_REQ_CMP;
}

/* As in the kernel, a lack of memory leaves the result as it was. */
static cam_status
path_create(struct cam_path **result, struct cam_periph *periph, path_id_t id,
    target_id_t target, lun_id_t lun, m9e_site site)
{
	struct cam_path *path;

	if (id != CAM_BUS_WILDCARD && bus_of(id) == NULL) {
		*result = NULL;
		return CAM_PATH_INVALID;
	}
	path = m9e_resource_get(&path_spec, sizeof(*path), M9E_NOWAIT, site);
	if (path == NULL)
		return CAM_RESRC_UNAVAIL;
	*path = (struct cam_path){ bus_of(id) != NULL ? bus_of(id)->sim : NULL,
		periph, id, target, lun };
	*result = path;
	return CAM_REQ_CMP;
}

cam_status
KERNEL(xpt_create_path)(struct cam_path **result, struct cam_periph *periph,
    path_id_t id, target_id_t target, lun_id_t lun)
{
	if (bus_of(id) != NULL)
		require_locked(bus_of(id)->sim, M9E_CALLER);
	return path_create(result, periph, id, target, lun, M9E_CALLER);
}

cam_status
KERNEL(xpt_create_path_unlocked)(struct cam_path **result,
    struct cam_periph *periph, path_id_t id, target_id_t target, lun_id_t lun)
{
	if (LEGACY) {
		m9e_may_sleep("xpt_create_path_unlocked", NULL, M9E_CALLER);
		/* There it can fail only after it has its memory. */
		*result = NULL;
	}
	return path_create(result, periph, id, target, lun, M9E_CALLER);
}

void
KERNEL(xpt_free_path)(struct cam_path *path)
{
	if (m9e_resource_is_live(&path_spec, path))
		require_locked(sim_of(path), M9E_CALLER);
	m9e_resource_put(&path_spec, path, "xpt_free_path", M9E_CALLER);
}

#define OF_PATH(type, name, value, ...)                                \
	type KERNEL(name)(struct cam_path * path, ##__VA_ARGS__)       \
	{                                                              \
		m9e_resource_use(&path_spec, path, #name, M9E_CALLER); \
		return value;                                          \
	}

OF_PATH(path_id_t, xpt_path_path_id, path->bus)
OF_PATH(target_id_t, xpt_path_target_id, path->target)
OF_PATH(lun_id_t, xpt_path_lun_id, path->lun)
OF_PATH(struct cam_sim *, xpt_path_sim, path->sim)

struct cam_periph *
KERNEL(xpt_path_periph)(struct cam_path *path)
{
	use_locked_path(path, "xpt_path_periph", M9E_CALLER);
	return path->periph;
}

/* With no device there is no peripheral to find, and no queue to stop. */
OF_PATH(struct cam_periph *, cam_periph_find, NULL, char *name __unused)

uint32_t
KERNEL(xpt_freeze_devq)(struct cam_path *path, u_int count)
{
	use_locked_path(path, "xpt_freeze_devq", M9E_CALLER);
	return count;
}

void
KERNEL(xpt_release_devq)(
    struct cam_path *path, u_int count __unused, int run __unused)
{
	use_locked_path(path, "xpt_release_devq", M9E_CALLER);
}

uint32_t
KERNEL(xpt_freeze_simq)(struct cam_sim *sim, u_int count)
{
	m9e_require_live(sim, "SIM", M9E_CALLER);
	require_locked(sim, M9E_CALLER);
	return count;
}

void
KERNEL(xpt_release_simq)(struct cam_sim *sim, int run __unused)
{
	m9e_require_live(sim, "SIM", M9E_CALLER);
	require_locked(sim, M9E_CALLER);
}

void
KERNEL(xpt_async)(
    uint32_t event __unused, struct cam_path *path, void *arg __unused)
{
	use_locked_path(path, "xpt_async", M9E_CALLER);
}

cam_status
KERNEL(xpt_register_async)(int events __unused, void *callback __unused,
    void *arg __unused, struct cam_path *path __unused)
{
	return CAM_REQ_CMP;
}

static void
print_path(const struct cam_path *path)
{
	if (path == NULL)
		console_printf("(nopath): ");
	else
		console_printf("(noperiph:%d:%d:%d): ", (int)path->bus,
		    (int)path->target, (int)path->lun);
}

void
KERNEL(xpt_print_path)(struct cam_path *path)
{
	print_path(path);
}

void
KERNEL(xpt_print)(struct cam_path *path, const char *fmt, ...)
{
	__builtin_va_list ap;

	print_path(path);
	__builtin_va_start(ap, fmt);
	m9e_vprintf(fmt, ap);
	__builtin_va_end(ap);
}

union ccb *
KERNEL(xpt_alloc_ccb)(void)
{
	m9e_may_sleep("xpt_alloc_ccb", NULL, M9E_CALLER);
	return m9e_resource_get(
	    &ccb_spec, sizeof(union ccb), M9_WAITOK, M9E_CALLER);
}

union ccb *
KERNEL(xpt_alloc_ccb_nowait)(void)
{
	return m9e_resource_get(
	    &ccb_spec, sizeof(union ccb), M9E_NOWAIT, M9E_CALLER);
}

void
KERNEL(xpt_free_ccb)(union ccb *ccb)
{
	if (ccb != NULL)
		m9e_resource_put(&ccb_spec, ccb, "xpt_free_ccb", M9E_CALLER);
}

void
KERNEL(xpt_setup_ccb)(
    struct ccb_hdr *header, struct cam_path *path, uint32_t priority)
{
	m9e_resource_use(&path_spec, path, "xpt_setup_ccb", M9E_CALLER);
	header->pinfo.priority = priority;
	header->pinfo.index = CAM_UNQUEUED_INDEX;
	header->path = path;
	header->path_id = path->bus;
	header->target_id = path->target;
	header->target_lun = path->lun;
	header->flags = 0;
}

/* In 9, a callback runs under the SIM's lock. */
static void
complete(union ccb *ccb, m9e_site site)
{
	const struct cam_sim *sim = sim_of(ccb->ccb_h.path);
	const struct lock_object *lock = NULL;

	ccb->ccb_h.status = CAM_REQ_CMP;
	if ((ccb->ccb_h.func_code & XPT_FC_QUEUED) == 0 ||
	    ccb->ccb_h.cbfcnp == NULL)
		return;
	if (LEGACY && sim != NULL) {
		m9e_require_live(sim, "SIM", site);
		if (KERNEL(_lock_depth)(&sim->mtx->lock_object) == 0)
			lock = &sim->mtx->lock_object;
	}
	if (lock != NULL)
		m9e_lock_acquire(lock, M9E_EXCLUSIVE, site);
	ccb->ccb_h.cbfcnp(NULL, ccb);
	if (lock != NULL)
		m9e_lock_release(lock, M9E_EXCLUSIVE, site);
}

/* What a driver asks of the transport itself succeeds at once. */
void
KERNEL(xpt_action)(union ccb *ccb)
{
	m9e_resource_use(&path_spec, ccb->ccb_h.path, "xpt_action", M9E_CALLER);
	complete(ccb, M9E_CALLER);
}

/* This takes over the CCB and its path, unless the scan runs and calls back. */
void
KERNEL(xpt_rescan)(union ccb *ccb)
{
	const struct cam_path *path = ccb->ccb_h.path;

	m9e_resource_use(&path_spec, path, "xpt_rescan", M9E_CALLER);
	if (path->target == CAM_TARGET_WILDCARD &&
	    path->lun != CAM_LUN_WILDCARD) {
		print_path(path);
		console_printf("illegal scan path\n");
		ccb->ccb_h.cbfcnp = NULL;
	} else if (path->target == CAM_TARGET_WILDCARD)
		ccb->ccb_h.func_code = XPT_SCAN_BUS;
	else if (path->lun == CAM_LUN_WILDCARD)
		ccb->ccb_h.func_code = XPT_SCAN_TGT;
	else
		ccb->ccb_h.func_code = XPT_SCAN_LUN;
	if (ccb->ccb_h.cbfcnp != NULL) {
		complete(ccb, M9E_CALLER);
		return;
	}
	m9e_resource_put(&path_spec, ccb->ccb_h.path, "xpt_rescan", M9E_CALLER);
	if (m9e_resource_is_live(&ccb_spec, ccb))
		m9e_resource_put(&ccb_spec, ccb, "xpt_rescan", M9E_CALLER);
	else
		free_for(ccb, KERNEL(M_TEMP), M9E_CALLER);
}

/* No command was sent, so the SIM has made this one up. */
void
KERNEL(xpt_done)(union ccb *ccb)
{
	m9e_require_live(ccb, "CCB", M9E_CALLER);
}

/* A command that the SIM made up for itself has its data in one buffer. */
int
KERNEL(bus_dmamap_load_ccb)(bus_dma_tag_t tag, bus_dmamap_t map, union ccb *ccb,
    bus_dmamap_callback_t *callback, void *arg, int flags)
{
	bus_dma_segment_t *segments = SEGMENTS_FOR(tag);
	struct load l = load_begin(
	    tag, map, segments, flags, "bus_dmamap_load_ccb", M9E_CALLER);

	if ((ccb->ccb_h.flags & CAM_DIR_MASK) == CAM_DIR_NONE)
		return load_end(&l, callback, arg);
	if (ccb->ccb_h.func_code == XPT_ATA_IO)
		load_add(&l, ccb->ataio.data_ptr, ccb->ataio.dxfer_len);
	else
		load_add(&l, ccb->csio.data_ptr, ccb->csio.dxfer_len);
	return load_end(&l, callback, arg);
}

#define NO_EFFECT(name, ...)           \
	void KERNEL(name)(__VA_ARGS__) \
	{                              \
	}

/* They only hold back the boot, or the completion of commands. */
NO_EFFECT(xpt_hold_boot, void)
NO_EFFECT(xpt_release_boot, void)
NO_EFFECT(xpt_batch_start, struct cam_sim *sim __unused)
NO_EFFECT(xpt_batch_done, struct cam_sim *sim __unused)
#endif
