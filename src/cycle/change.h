/* Changes to a device that may take its driver further. */
#ifndef CYCLE_CHANGE_H
#define CYCLE_CHANGE_H

#include "cycle/course.h"

enum change_sort {
	CHANGE_REGISTER,
	CHANGE_SERIAL, /* a word that is read one bit at a time */
	CHANGE_BAR_SPACE,
	CHANGE_BAR_SIZE,
	CHANGE_BAR_COUNT,
	CHANGE_FIRMWARE_SIZE,
	CHANGE_CAPABILITY, /* add one; or with 0, remove all */
	CHANGE_FILL
};

/* Some values are tried for what the driver's comparisons then give away. */
enum question {
	ASK_NOTHING,
	ASK_MASK,  /* all ones: which bits does it look at? */
	ASK_FIELD, /* a marker: where in the register is each field? */
};

struct change {
	enum change_sort sort;
	enum question question;
	struct read read; /* as it was.  Of a BAR, only the bank */
	uint64_t value;
	uint64_t stride; /* reads of the register, from one bit to the next */
};

#define SERIAL_BITS 16

/* The most promising is last.  Starts as zeroes. */
struct changes {
	struct change *at;
	size_t count;
	size_t room;
};

/* Both go by the last probe, which was of this device or of this change. */
void changes_suggest(struct changes *, const struct description *);
void changes_follow_up(struct changes *, const struct change *);

void changes_add(struct changes *, const struct change *);
void changes_free(struct changes *);

/* A changed copy of a device. */
struct description change_apply(
    const struct change *, const struct description *);

/* False if this change has been made before in the same situation. */
bool change_is_new(const struct change *, uint64_t situation);

#endif
