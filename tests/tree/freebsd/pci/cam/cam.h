#ifndef _CAM_CAM_H_
#define _CAM_CAM_H_

typedef u_int path_id_t, target_id_t;
#if __FreeBSD_version >= 1100000
typedef uint64_t lun_id_t;
#else
typedef u_int lun_id_t;
#endif

#define CAM_BUS_WILDCARD    (~0U)
#define CAM_TARGET_WILDCARD (~0U)
#define CAM_LUN_WILDCARD    (~0U)

#define CAM_SUCCESS	   0
#define CAM_UNQUEUED_INDEX (-1)

typedef enum {
	CAM_REQ_INPROG,
	CAM_REQ_CMP,
	CAM_PATH_INVALID = 0x07,
	CAM_RESRC_UNAVAIL = 0x34
} cam_status;

struct cam_path;
struct cam_periph;

#endif
