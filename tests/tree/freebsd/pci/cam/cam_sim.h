#ifndef _CAM_CAM_SIM_H_
#define _CAM_CAM_SIM_H_

struct cam_sim {
	struct mtx *mtx;
	uint32_t path_id, bus_id;
};

#endif
