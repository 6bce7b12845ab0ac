#ifndef CHIME_H
#define CHIME_H

#define CHIME_ID	0x00
#define CHIME_ACK	0x04
#define CHIME_HEAT	0x08
#define CHIME_LOAD	0x0c
#define CHIME_REGISTERS 0x100

#define CHIME_MAGIC 0xd1d0d1d0
#define CHIME_RING  PAGE_SIZE
#define CHIME_TUNE  16

enum chime_bug {
	NO_BUG,
	REGISTERS_LEAKED,
	REGISTERS_TWICE,
	REGISTERS_USED_LATE,
	REGISTERS_OVERRUN,
	MAP_LEAKED,
	MAP_TWICE,
	MAP_USED_LATE,
	MAP_OVERRUN,
	MEMORY_LEAKED,
	MEMORY_TWICE,
	MEMORY_USED_LATE,
	MEMORY_OVERRUN,
	KVA_LEAKED,
	KVA_TWICE,
	HANDLER_LEAKED,
	HANDLER_TWICE,
	HANDLER_USED_LATE,
	SOFT_LEAKED,
	SOFT_TWICE,
	SOFT_USED_LATE,
	CHILD_LEAKED,
	CHILD_TWICE,
	CHILD_USED_LATE,
	SENSORS_LEAKED,
	SENSORS_TWICE,
	SENSOR_TWICE,
	TASK_LEAKED,
	TASK_TWICE,
	FIRMWARE_LEAKED,
	FIRMWARE_TWICE,
	FIRMWARE_OVERRUN,
	STALE_MAP_AFTER_FAILURE,
	LEAK_AT_RESUME,
	WRITE_OVERRUN
};

struct chime_softc {
	struct device dev;
	pci_chipset_tag_t pc;
	bus_space_tag_t iot;
	bus_space_handle_t ioh;
	bus_size_t ios;
	bus_dma_tag_t dmat;
	bus_dmamap_t map;
	bus_dma_segment_t seg;
	caddr_t ring;
	void *ih, *soft;
	unsigned interrupts, soft_interrupts;
	struct ksensordev sensors;
	struct ksensor sensor;
	struct sensor_task *task;
	struct device *child;
	size_t firmware_size;
	char *tune;
};

#endif
