#ifndef _CAM_CAM_CCB_H_
#define _CAM_CAM_CCB_H_

#define CAM_DIR_IN   0x40
#define CAM_DIR_NONE 0xc0
#define CAM_DIR_MASK 0xc0

typedef enum {
	XPT_SASYNC_CB = 0x006,
	XPT_FC_QUEUED = 0x100,
	XPT_SCAN_BUS = 0x708,
	XPT_SCAN_LUN = 0x714,
	XPT_SCAN_TGT = 0x71e,
	XPT_SCSI_IO = 0x901,
	XPT_ATA_IO = 0x918
} xpt_opcode;

union ccb;

struct ccb_hdr {
	struct {
		uint32_t priority;
		int index;
	} pinfo;
	void (*cbfcnp)(struct cam_periph *, union ccb *);
	xpt_opcode func_code;
	uint32_t status, flags;
	struct cam_path *path;
	path_id_t path_id;
	target_id_t target_id;
	lun_id_t target_lun;
};

/* The two sorts of command keep their data at different offsets. */
union ccb {
	struct ccb_hdr ccb_h;
	struct {
		struct ccb_hdr ccb_h;
		uint8_t *data_ptr;
		uint32_t dxfer_len;
	} csio;
	struct {
		struct ccb_hdr ccb_h;
		uint8_t cmd[16];
		uint8_t *data_ptr;
		uint32_t dxfer_len;
	} ataio;
};

#endif
