/* CAM's buses, paths and CCBs. */
#include "test_pci.h"

#include <cam/cam.h>
#include <cam/cam_ccb.h>
#include <cam/cam_sim.h>
#include <cam/cam_xpt.h>

/* A test starts with this SIM locked and registered, and a path to 1:2. */
static struct cam_sim sim;
static struct cam_path *path;

static int callbacks;

static struct cam_path *
path_new(target_id_t target, lun_id_t lun)
{
	struct cam_path *p;

	assert_int_equal(
	    xpt_create_path(&p, NULL, sim.path_id, target, lun), CAM_REQ_CMP);
	return p;
}

static int
sim_attach(void **state)
{
	callbacks = 0;
	sim.mtx = mutex_take();
	assert_int_equal(xpt_bus_register(&sim, NULL, 0), CAM_SUCCESS);
	path = path_new(1, 2);
	return 0;
}

/* A panic lets go of the locks that were held. */
static void
relock(void)
{
	if (!mtx_owned(sim.mtx))
		mtx_lock(sim.mtx);
}

static int
sim_detach(void **state)
{
	relock();
	xpt_free_path(path);
	assert_int_equal(xpt_bus_deregister(sim.path_id), CAM_REQ_CMP);
	mutex_drop(sim.mtx);
	return 0;
}

static void
bus_takes_the_lowest_free_id(void **state)
{
	struct cam_sim a = { sim.mtx }, b = { sim.mtx };

	xpt_bus_register(&a, NULL, 7);
	xpt_bus_register(&b, NULL, 8);
	assert_int_equal(a.bus_id, 7);
	assert_int_equal(b.path_id, 2);
	xpt_bus_deregister(a.path_id);
	xpt_bus_register(&a, NULL, 7);
	assert_int_equal(a.path_id, 1);
	xpt_bus_deregister(a.path_id);
	xpt_bus_deregister(b.path_id);
}

static void
bus_that_is_not_registered_is_an_invalid_path(void **state)
{
	struct cam_sim other = { sim.mtx };
	struct cam_path *p = path;

	xpt_bus_register(&other, NULL, 0);
	assert_int_equal(xpt_bus_deregister(other.path_id), CAM_REQ_CMP);
	assert_int_equal(xpt_bus_deregister(other.path_id), CAM_PATH_INVALID);
	assert_int_equal(
	    xpt_bus_deregister(CAM_BUS_WILDCARD), CAM_PATH_INVALID);
	assert_int_equal(
	    xpt_create_path(&p, NULL, other.path_id, 0, 0), CAM_PATH_INVALID);
	assert_null(p);
}

static void
too_many_buses_panic(void **state)
{
	struct cam_sim other = { sim.mtx };

	for (int id = 1; id < 256; id++)
		assert_int_equal(xpt_bus_register(&other, NULL, 0), 0);
	m9_assert_panics_with("over 256", xpt_bus_register(&other, NULL, 0));
	relock();
	for (int id = 1; id < 256; id++)
		xpt_bus_deregister(id);
}

static void
sim_freed_before_its_bus_is_named(void **state)
{
	struct cam_sim *other = malloc(sizeof(*other), M_DEVBUF, M_NOWAIT);

	other->mtx = sim.mtx;
	xpt_bus_register(other, NULL, 0);
	free(other, M_DEVBUF);
	m9_assert_finding_with(M9_USE_AFTER_FREE, "SIM", xpt_bus_deregister(1));
	m9_assert_finding_with(
	    M9_USE_AFTER_FREE, "SIM", xpt_freeze_simq(other, 1));
	m9_keep_all();
}

static void
bus_leaks(void **state)
{
	sim.mtx = mutex_take();
	xpt_bus_register(&sim, NULL, 0);
	mutex_drop(sim.mtx);
	assert_leaks("CAM bus");
}

static void
path_leaks(void **state)
{
	xpt_create_path(&path, NULL, CAM_BUS_WILDCARD, 0, 0);
	assert_null(xpt_path_sim(path));
	assert_leaks("CAM path");
}

static void
ccb_leaks(void **state)
{
	xpt_alloc_ccb();
	assert_leaks("CCB");
}

static void
acquisitions_may_fail(void **state)
{
	struct cam_sim other = { sim.mtx };
	struct cam_path *p = path;

	m9_rule_add(&(struct m9_rule){ .from = 1 });
	assert_int_equal(xpt_bus_register(&other, NULL, 0), CAM_RESRC_UNAVAIL);
	assert_null(xpt_alloc_ccb_nowait());
	assert_int_equal(
	    xpt_create_path(&p, NULL, sim.path_id, 0, 0), CAM_RESRC_UNAVAIL);
	assert_ptr_equal(p, path);
}

static void
path_knows_its_address(void **state)
{
	struct ccb_hdr header = { .flags = CAM_DIR_IN };

	assert_ptr_equal(xpt_path_sim(path), &sim);
	assert_int_equal(xpt_path_path_id(path), sim.path_id);
	assert_int_equal(xpt_path_target_id(path), 1);
	assert_int_equal(xpt_path_lun_id(path), 2);
	xpt_setup_ccb(&header, path, 5);
	assert_ptr_equal(header.path, path);
	assert_int_equal(header.target_id, 1);
	assert_int_equal(header.target_lun, 2);
	assert_int_equal(header.pinfo.priority, 5);
	assert_int_equal(header.flags, 0);
	xpt_print(path, "%d\n", 3);
	xpt_print(NULL, "lost\n");
	assert_string_equal(
	    m9_console(), "(noperiph:0:1:2): 3\n(nopath): lost\n");
}

static void
freed_path_is_named(void **state)
{
	struct cam_path *p = path_new(0, 0);
	union ccb ccb = { .ccb_h.path = p };

	xpt_free_path(p);
	m9_assert_finding(M9_USE_AFTER_FREE, xpt_async(0, p, NULL));
	m9_assert_finding(M9_USE_AFTER_FREE, xpt_path_lun_id(p));
	m9_assert_finding(M9_USE_AFTER_FREE, xpt_setup_ccb(&ccb.ccb_h, p, 0));
	m9_assert_finding(M9_USE_AFTER_FREE, xpt_action(&ccb));
	m9_assert_finding_with(M9_DOUBLE_FREE, "CAM path", xpt_free_path(p));
}

static void
freed_ccb_is_named(void **state)
{
	union ccb *ccb = xpt_alloc_ccb_nowait();

	xpt_done(ccb);
	xpt_free_ccb(ccb);
	xpt_free_ccb(NULL);
	m9_assert_finding(M9_USE_AFTER_FREE, xpt_done(ccb));
	m9_assert_finding_with(M9_DOUBLE_FREE, "CCB", xpt_free_ccb(ccb));
}

static void
path_may_outlive_its_bus_and_the_id_be_reused(void **state)
{
	struct mtx mutex = { 0 };
	struct cam_sim first = { sim.mtx }, second = { &mutex };
	struct cam_path *p;

	xpt_bus_register(&first, NULL, 0);
	xpt_create_path(&p, NULL, first.path_id, 0, 0);
	xpt_bus_deregister(first.path_id);
	mtx_init(&mutex, "second", NULL, MTX_DEF);
	mtx_lock(&mutex);
	xpt_bus_register(&second, NULL, 0);
	mtx_unlock(&mutex);
	assert_int_equal(xpt_path_path_id(p), second.path_id);
	xpt_free_path(p);
	mtx_lock(&mutex);
	xpt_bus_deregister(second.path_id);
	mtx_unlock(&mutex);
	mtx_destroy(&mutex);
}

/* Unlocked, the call panics in 9 and works in 13.  Locked, it works in both. */
#define assert_needs_lock_in_9(...)                                    \
	do {                                                           \
		mtx_unlock(sim.mtx);                                   \
		if (IS_9)                                              \
			m9_assert_finding_with(                        \
			    M9_LOCK_MISUSE, "not owned", __VA_ARGS__); \
		else                                                   \
			__VA_ARGS__;                                   \
		mtx_lock(sim.mtx);                                     \
		if (IS_9)                                              \
			__VA_ARGS__;                                   \
	} while (0)

static void
calls_on_a_bus_need_its_lock_in_9(void **state)
{
	struct cam_sim other = { sim.mtx };
	struct cam_path *p;

	assert_needs_lock_in_9(xpt_bus_register(&other, NULL, 0));
	assert_needs_lock_in_9(xpt_freeze_simq(&other, 1));
	assert_needs_lock_in_9(xpt_release_simq(&other, 1));
	assert_needs_lock_in_9(xpt_create_path(&p, NULL, other.path_id, 0, 0));
	assert_needs_lock_in_9(xpt_freeze_devq(p, 1));
	assert_needs_lock_in_9(xpt_release_devq(p, 1, 1));
	assert_needs_lock_in_9(xpt_async(0, p, NULL));
	assert_needs_lock_in_9(xpt_path_periph(p));
	assert_needs_lock_in_9(xpt_free_path(p));
	assert_needs_lock_in_9(xpt_bus_deregister(other.path_id));
	assert_int_equal(xpt_bus_deregister(other.path_id), CAM_PATH_INVALID);
}

static void
alloc_ccb_may_sleep(void **state)
{
	union ccb *ccb = NULL;

	assert_may_sleep("xpt_alloc_ccb", ccb = xpt_alloc_ccb());
	xpt_free_ccb(ccb);
}

static void
create_path_unlocked_may_sleep_in_9(void **state)
{
	struct cam_path *p = NULL;

	if (IS_9)
		m9_assert_finding(M9_BAD_CONTEXT,
		    xpt_create_path_unlocked(&p, NULL, sim.path_id, 0, 0));
	else
		xpt_create_path_unlocked(&p, NULL, sim.path_id, 0, 0);
	relock();
	if (p != NULL)
		xpt_free_path(p);
	mtx_unlock(sim.mtx);
	assert_int_equal(
	    xpt_create_path_unlocked(&p, NULL, sim.path_id, 0, 0), CAM_REQ_CMP);
	mtx_lock(sim.mtx);
	xpt_free_path(p);
}

static void
free_the_path(struct cam_periph *periph, union ccb *ccb)
{
	callbacks++;
	xpt_free_path(ccb->ccb_h.path);
}

static void
action_calls_back_only_if_it_is_queued(void **state)
{
	union ccb ccb = { .ccb_h = { .cbfcnp = free_the_path,
			      .func_code = XPT_SASYNC_CB,
			      .path = path_new(0, 0) } };

	xpt_action(&ccb);
	assert_int_equal(ccb.ccb_h.status, CAM_REQ_CMP);
	assert_int_equal(callbacks, 0);
	ccb.ccb_h.func_code = XPT_SCAN_LUN;
	xpt_action(&ccb);
	assert_int_equal(callbacks, 1);
}

static void
rescan_takes_over_the_ccb_and_its_path(void **state)
{
	union ccb *ccb = xpt_alloc_ccb_nowait();
	struct cam_path *p = ccb->ccb_h.path = path_new(0, 0);

	xpt_rescan(ccb);
	m9_assert_finding(M9_DOUBLE_FREE, xpt_free_path(p));
	m9_assert_finding(M9_DOUBLE_FREE, xpt_free_ccb(ccb));

	relock();
	ccb = malloc(sizeof(*ccb), M_TEMP, M_NOWAIT | M_ZERO);
	ccb->ccb_h.path = path_new(0, 0);
	xpt_rescan(ccb);
	m9_assert_finding(M9_DOUBLE_FREE, free(ccb, M_TEMP));
}

/* The scan is asked for without the SIM's lock, which the callback needs. */
static xpt_opcode
scan_of(target_id_t target, lun_id_t lun)
{
	union ccb ccb = { .ccb_h = { .cbfcnp = free_the_path,
			      .path = path_new(target, lun) } };

	mtx_unlock(sim.mtx);
	xpt_rescan(&ccb);
	mtx_lock(sim.mtx);
	return ccb.ccb_h.func_code;
}

static void
rescan_leaves_both_to_a_callback(void **state)
{
	assert_int_equal(
	    scan_of(CAM_TARGET_WILDCARD, CAM_LUN_WILDCARD), XPT_SCAN_BUS);
	assert_int_equal(scan_of(1, CAM_LUN_WILDCARD), XPT_SCAN_TGT);
	assert_int_equal(scan_of(1, 0), XPT_SCAN_LUN);
	assert_int_equal(callbacks, 3);
}

static void
rescan_of_one_lun_on_every_target_is_dropped(void **state)
{
	union ccb *ccb = xpt_alloc_ccb_nowait();

	ccb->ccb_h.path = path_new(CAM_TARGET_WILDCARD, 0);
	ccb->ccb_h.cbfcnp = free_the_path;
	xpt_rescan(ccb);
	assert_int_equal(callbacks, 0);
	assert_non_null(__builtin_strstr(m9_console(), "illegal scan path"));
}

static void
add_up(void *total, bus_dma_segment_t *segments, int count, int error)
{
	for (int i = 0; i < count; i++)
		*(bus_size_t *)total += segments[i].ds_len;
}

static bus_size_t
loaded_size(bus_dma_tag_t tag, union ccb *ccb)
{
	bus_size_t total = 0;

	assert_int_equal(
	    bus_dmamap_load_ccb(tag, NULL, ccb, add_up, &total, 0), 0);
	return total;
}

static void
ccb_is_loaded_by_its_sort(void **state)
{
	bus_dma_tag_t tag = tag_new(4, 512);
	uint8_t *data = malloc(512, M_TEMP, M_WAITOK);
	union ccb scsi = { .csio = {
			       { .func_code = XPT_SCSI_IO }, data, 100 } };
	union ccb ata = { .ataio = {
			      { .func_code = XPT_ATA_IO }, { 0 }, data, 512 } };

	assert_int_equal(loaded_size(tag, &scsi), 100);
	assert_int_equal(loaded_size(tag, &ata), 512);
	free(data, M_TEMP);
	m9_assert_finding(M9_USE_AFTER_FREE, loaded_size(tag, &scsi));
	scsi.ccb_h.flags = CAM_DIR_NONE;
	assert_int_equal(loaded_size(tag, &scsi), 0);
	bus_dma_tag_destroy(tag);
}

#define sim_test(f) m9_unit_test_setup_teardown(f, sim_attach, sim_detach)

int
test_cam(void)
{
	const struct CMUnitTest tests[] = {
		sim_test(bus_takes_the_lowest_free_id),
		sim_test(bus_that_is_not_registered_is_an_invalid_path),
		sim_test(too_many_buses_panic),
		sim_test(sim_freed_before_its_bus_is_named),
		m9_unit_test(bus_leaks),
		m9_unit_test(path_leaks),
		m9_unit_test(ccb_leaks),
		sim_test(acquisitions_may_fail),
		sim_test(path_knows_its_address),
		sim_test(freed_path_is_named),
		sim_test(freed_ccb_is_named),
		sim_test(path_may_outlive_its_bus_and_the_id_be_reused),
		sim_test(calls_on_a_bus_need_its_lock_in_9),
		m9_unit_test(alloc_ccb_may_sleep),
		sim_test(create_path_unlocked_may_sleep_in_9),
		sim_test(action_calls_back_only_if_it_is_queued),
		sim_test(rescan_takes_over_the_ccb_and_its_path),
		sim_test(rescan_leaves_both_to_a_callback),
		sim_test(rescan_of_one_lun_on_every_target_is_dropped),
		m9_unit_test(ccb_is_loaded_by_its_sort),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
