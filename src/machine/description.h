/*
 * What a device is like, and the text that says so.  docs/check.md describes
 * the format.
 */
#ifndef MACHINE_DESCRIPTION_H
#define MACHINE_DESCRIPTION_H

#include "engine/machine.h"
#include "report/text.h"

#define DESCRIPTION_VERSION 1
#define CAPABILITIES_MAX    8
#define CONFIG_SIZE	    4096

/* The largest BAR, and how far a driver may reach in one of unknown size. */
#define WINDOW_SIZE ((uint64_t)1 << 28)

/* What a BAR of unknown size says that its size is. */
#define DEFAULT_MEMORY_SIZE 0x100000
#define DEFAULT_IO_SIZE	    0x100

#define DEFAULT_FIRMWARE_SIZE 0x10000
#define FIRMWARE_SIZE_MAX     0x1000000

/* _IOWR('9', 255, char[64]) in every BSD. */
#define UNKNOWN_IOCTL 0xc04039ffU

/* Where a register lies.  The BARs come first, by their numbers. */
enum bank {
	BANK_CONFIG = M9E_BARS,
	BANK_IO, /* these two are outside any BAR, and go by bus address */
	BANK_MEMORY,
	BANK_IOCTL /* no register: a command, and the byte that fills its data
		    */
};

/* The bytes that a driver matches a device by. */
enum identity_byte {
	ID_VENDOR = 0,
	ID_PRODUCT = 2,
	ID_REVISION = 4,
	ID_INTERFACE,
	ID_SUBCLASS,
	ID_CLASS,
	ID_SUBVENDOR,
	ID_SUBPRODUCT = 10,
	ID_BYTES = 12
};

struct identity {
	uint8_t bytes[ID_BYTES]; /* in the order of configuration space */
};

/* A driver's life, in order. */
enum phase {
	PHASE_ATTACH,
	PHASE_HOOKS,
	PHASE_INTERRUPTS,
	PHASE_TIMERS,
	PHASE_OPEN,
	PHASE_SUSPEND,
	PHASE_DETACH,
	PHASE_REATTACH,
	PHASES
};

extern const char *const phase_names[PHASES];

/* What a register reads as. */
struct answer {
	enum bank bank;
	uint64_t offset;
	uint64_t nth; /* which read of it, from 1; 0: every one */
	uint64_t value;
};

struct description {
	struct identity identity;
	uint64_t fill; /* what a register holds until it is written */
	struct {
		enum m9e_space space;
		uint64_t size; /* 0: unknown */
	} bars[M9E_BARS];
	uint8_t capabilities[CAPABILITIES_MAX]; /* ending in 0, if fewer */
	uint64_t firmware_size;
	unsigned skipped; /* 1 << enum phase */
	struct answer *answers;
	size_t answer_count;
};

/* What a driver has asked of a device, as hints for a search. */
struct wants {
	unsigned bars;	       /* 1 << index, of those that it looked at */
	unsigned untyped_bars; /* those whose type it read, and did not name */
	unsigned capability;   /* the last that it asked for in vain, or 0 */
	bool firmware;
};

enum capability {
	CAPABILITY_POWER = 0x01,
	CAPABILITY_MSI = 0x05,
	CAPABILITY_EXPRESS = 0x10,
	CAPABILITY_MSIX = 0x11
};

/* A device with no identity, whose registers hold zeroes. */
struct description description_blank(void);
struct description description_copy(const struct description *);
void description_free(struct description *);

/* Add an answer, in place of one for the same read. */
void description_answer(struct description *, const struct answer *);
void description_unanswer(struct description *, size_t index);

/* False, with "line N: why" added to error, if the text is bad. */
bool description_parse(
    struct description *, const char *text, struct m9e_text *error);
void description_print(struct m9e_text *, const struct description *);

/* Add "8086:100e", and "bar0 0x10". */
void identity_print(struct m9e_text *, const struct identity *);
void register_print(struct m9e_text *, enum bank, uint64_t offset);

#endif
