#ifndef _CAM_CAM_XPT_H_
#define _CAM_CAM_XPT_H_

int32_t xpt_bus_register(struct cam_sim *, device_t, uint32_t);
int32_t xpt_bus_deregister(path_id_t);

cam_status xpt_create_path(
    struct cam_path **, struct cam_periph *, path_id_t, target_id_t, lun_id_t);
cam_status xpt_create_path_unlocked(
    struct cam_path **, struct cam_periph *, path_id_t, target_id_t, lun_id_t);
void xpt_free_path(struct cam_path *);
path_id_t xpt_path_path_id(struct cam_path *);
target_id_t xpt_path_target_id(struct cam_path *);
lun_id_t xpt_path_lun_id(struct cam_path *);
struct cam_sim *xpt_path_sim(struct cam_path *);
struct cam_periph *xpt_path_periph(struct cam_path *);
void xpt_print(struct cam_path *, const char *, ...);

uint32_t xpt_freeze_devq(struct cam_path *, u_int);
void xpt_release_devq(struct cam_path *, u_int, int);
uint32_t xpt_freeze_simq(struct cam_sim *, u_int);
void xpt_release_simq(struct cam_sim *, int);
void xpt_async(uint32_t, struct cam_path *, void *);

union ccb *xpt_alloc_ccb(void);
union ccb *xpt_alloc_ccb_nowait(void);
void xpt_free_ccb(union ccb *);
void xpt_setup_ccb(struct ccb_hdr *, struct cam_path *, uint32_t);
void xpt_action(union ccb *);
void xpt_rescan(union ccb *);
void xpt_done(union ccb *);

#endif
