#ifndef BELL_H
#define BELL_H

#define BELL_ID	       0x00
#define BELL_ACK       0x04
#define BELL_HEAT      0x08
#define BELL_LOAD      0x0c
#define BELL_REGISTERS 0x100

#define BELL_MAGIC 0xbe11be11
#define BELL_RING  PAGE_SIZE
#define BELL_TUNE  16

/* A bug is a resource and what is done wrong with it: -DBUG='MAP+LEAKED'. */
enum bell_resource {
	NO_BUG = 0x00,
	REGISTERS = 0x10,
	TAG = 0x20,
	MAP = 0x30,
	MEMORY = 0x40,
	KVA = 0x50,
	VECTORS = 0x60,
	HANDLER = 0x70,
	CHILD = 0x80,
	SENSORS = 0x90,
	WATCHDOG = 0xa0,
	KNOBS = 0xb0,
	COUNTER = 0xc0,
	ENTROPY = 0xd0,
	EVENTS = 0xe0,
	FIRMWARE = 0xf0,
	IMAGE = 0x100,
	TUNE = 0x110,
	POWER = 0x120
};

enum bell_mistake {
	LEAKED = 1,
	TWICE,
	USED_LATE,
	OVERRUN,
	STALE_AFTER_FAILURE,
	LEAKED_AT_RESUME
};

struct bell_softc {
	device_t dev;
	device_t child;
	pci_chipset_tag_t pc;
	bus_space_tag_t iot;
	bus_space_handle_t ioh;
	bus_size_t ios;
	bus_dma_tag_t dmat;
	bus_dmamap_t map;
	bus_dma_segment_t seg;
	void *ring;
	pci_intr_handle_t *vectors;
	void *ih;
	bool is_published;
	struct evcnt rings;
	krndsource_t entropy;
	struct sysmon_envsys *sensors;
	envsys_data_t sensor;
	struct sysmon_wdog watchdog;
	struct sysctllog *log;
	int volume;
	off_t firmware_size;
	char *tune;
};

#endif
