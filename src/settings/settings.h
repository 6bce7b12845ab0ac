/* The values of the options.  The harness sets them; every layer reads them. */
#ifndef SETTINGS_SETTINGS_H
#define SETTINGS_SETTINGS_H

#include "engine/base.h"

#define NAME_MAX_LENGTH 63 /* of a type, a lock or a function */
#define PATH_MAX_LENGTH 1023

enum checks {
	CHECKS_NONE,
	CHECKS_KERNEL,
	CHECKS_STRICT
};

enum sweep_mode {
	SWEEP_ONCE = 1,
	SWEEP_FROM = 2,
	SWEEP_BOTH = SWEEP_ONCE | SWEEP_FROM
};

struct size_range {
	size_t min;
	size_t max;
};

struct guard_filter {
	bool on;
	char type[NAME_MAX_LENGTH + 1]; /* "": any */
	struct size_range size;
};

#define ORDER_MAX 32

/* At its nth switch point, one thread or handler gives way to another. */
struct order_switch {
	uint32_t from;
	uint32_t step;
	uint32_t to; /* 0: to nobody, so that time passes */
};

/* Where a run departs from the scheduler's default choices. */
struct order {
	unsigned count;
	struct order_switch switches[ORDER_MAX];
};

struct replay {
	enum sweep_mode mode; /* 0: nothing fails */
	uint64_t point;
	uint64_t last;	/* SWEEP_FROM: the last to fail */
	uint64_t sweep; /* which call of m9_sweep(); 0: the whole program */
	bool ordered;	/* it is a run of a sweep of races */
	struct order order;
};

static inline bool
replay_is_given(const struct replay *r)
{
	return r->mode != 0 || r->ordered;
}

struct settings {
	enum checks checks;
	size_t kmem_size;
	size_t budget;
	size_t reserve;
	size_t max_request;
	size_t minbucket;
	size_t quarantine;
	uint64_t seed;
	uint64_t stack_depth;
	uint64_t wait_timeout; /* nanoseconds */
	uint64_t poll_timeout; /* on the virtual clock */
	bool fresh;
	bool print_suppressions;
	bool console;
	bool stats;
	struct guard_filter guard;
	struct replay replay;
	bool replay_sysinit;
	enum sweep_mode sweep_mode;
	uint64_t sweep_jobs;
	uint64_t sweep_timeout; /* nanoseconds */
	bool sweep_unique;
	bool sweep_share;
	bool sweep_efault;
	bool sweep_status;
	bool races;
	uint64_t race_orders;
	char sweep_json[PATH_MAX_LENGTH + 1];
	char sweep_junit[PATH_MAX_LENGTH + 1];
	char trace[PATH_MAX_LENGTH + 1];
	char suppressions[PATH_MAX_LENGTH + 1];
};

/* Reasons why a request cannot take the heap's short path. */
enum attention {
	ATTEND_OPTIONS = 0x01,
	ATTEND_RULES = 0x02,
	ATTEND_SWEEP = 0x04,
	ATTEND_SLEEPERS = 0x08,
	ATTEND_CHECKER = 0x10,
	ATTEND_TRACE = 0x20,
	ATTEND_DOOMED = 0x40,
	ATTEND_STACKS = 0x80, /* whole stacks, whatever stack_depth says */
	ATTEND_RACES = 0x8000
};

extern const struct settings default_settings;
extern M9E_HOT struct settings settings; /* [G] */
extern M9E_HOT unsigned attention;	 /* [G] */

static inline void
attend(enum attention reason, bool on)
{
	attention = on ? attention | reason : attention & ~(unsigned)reason;
}

#endif
