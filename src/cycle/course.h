/*
 * The course of one life of a driver: how far it got, which of its basic blocks
 * ran, which registers it read, and what it compared.
 */
#ifndef CYCLE_COURSE_H
#define CYCLE_COURSE_H

#include "engine/autoconf.h"
#include "harness/sweep/board.h"
#include "machine/description.h"

#define OTHERS_MAX   8
#define COMMANDS_MAX 128
#define EVENTS_MAX   8192 /* the latest are kept */

struct read {
	struct answer answer; /* that would give the same */
	unsigned width;
	m9e_site site;
	uint32_t writes; /* to any register, so far */
	uint32_t posted; /* as in struct registers */
};

struct event {
	bool is_read;
	union {
		struct read read;
		uint64_t operands[2];
	};
};

struct outcome {
	enum phase phase; /* the last that began */
	unsigned phases;  /* 1 << enum phase, of those that began */
	bool matched, attached;
	bool kept;   /* it has no detach, or that refused */
	bool died;   /* of course->fatal */
	bool greedy; /* it was stopped for taking too much */
	size_t blocks;
	size_t findings;   /* that it survived; course->others has the first */
	size_t commands;   /* that the unknown ioctl was compared with */
	uint64_t steps;	   /* blocks, with repeats */
	size_t bytes;	   /* the most memory that was in use */
	uint64_t requests; /* that may fail */
	uint64_t reads;	   /* of the device's own registers */
	uint64_t phase_reads;
	size_t last_block;
	const void *left_at; /* the last block of the attach function */
	struct wants wants;
};

struct course {
	/* What to record: events of these phases, and even repeated ones. */
	unsigned focus;
	bool every_comparison;

	struct outcome outcome;
	char console[120]; /* its last line, when attach ended */
	size_t event_count;
	uint32_t commands[COMMANDS_MAX];
	struct record fatal;
	struct record others[OTHERS_MAX];
	struct event events[EVENTS_MAX];
};

/* Children share these with their parent, until course_for_sweep(). */
extern struct course *course;
extern uint8_t *course_hits;   /* by block, up to 255 */
extern uint32_t *course_order; /* the blocks, as they first ran */

/* Blocks are numbered by their addresses, so most numbers are unused. */
size_t course_block_limit(void);
const void *course_block_address(size_t);

void course_open(void);
void course_clear(void);

/* From now on record only course_hits, as a flag, for many runs at once. */
void course_for_sweep(void);

void course_phase(enum phase);

/* Bracket a call of attach.  The second judges one that returns nothing. */
void course_attach_begins(void);
bool course_attach_ended(enum m9e_attach);

/* Counting back from the latest; NULL if there is none. */
const struct event *course_event(size_t age);

#endif
