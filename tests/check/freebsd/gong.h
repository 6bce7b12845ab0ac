/* The driver in gong.c, and the bugs that it can be given. */
#ifndef TESTS_CHECK_FREEBSD_GONG_H
#define TESTS_CHECK_FREEBSD_GONG_H

#define GONG_SIGNATURE 0x00
#define GONG_ACK       0x04
#define GONG_RING      0x08
#define GONG_MAGIC     0xd1d0d1d0

/* The bugs that any resource can have. */
#define BUGS_OF(what) what##_LEAKED, what##_TWICE, what##_USED_LATE

enum gong_bug {
	NO_BUG,
	BUGS_OF(REGISTERS),
	REGISTERS_OVERRUN,
	REGISTERS_WRONG_RID,
	BUGS_OF(IRQ),
	MSI_LEAKED,
	BUGS_OF(HANDLER),
	BUGS_OF(TAG),
	BUGS_OF(MAP),
	BUGS_OF(MEMORY),
	MEMORY_OVERRUN,
	BUGS_OF(CHILD),
	BUGS_OF(FIRMWARE),
	FIRMWARE_OVERRUN,
	BUGS_OF(SYSCTL),
	BUGS_OF(NODE),
	HOOK_LEAKED,
	HOOK_TWICE,
	SOFTC_OVERRUN,
	PROBE_KEEPS_REGISTERS, /* which is legal */
	NO_CLEANUP_AFTER_FAILURE,
	LEAK_IN_WRITE,
	NODE_DESTROYED_IN_WRITE,
	LEAK_IN_SYSCTL,
	LEAK_IN_SUSPEND
};

struct gong_softc {
	device_t dev, child;
	struct resource *registers, *irq;
	int irq_rid;
	void *cookie;
	bus_dma_tag_t tag;
	bus_dmamap_t map, ring_map;
	char *ring;
	bus_addr_t ring_address;
	const struct firmware *firmware;
	struct sysctl_oid *leaf;
	struct cdev *node;
	struct intr_config_hook hook;
	int filtered, handled, volume;
	char text[16];
};

#endif
