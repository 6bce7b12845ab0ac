/* The values that options take.  Each parser is false for a bad one. */
#ifndef HARNESS_VALUES_H
#define HARNESS_VALUES_H

#include "settings/settings.h"

struct word {
	const char *text; /* NULL ends a list */
	unsigned value;
};

bool parse_number(const char *, uint64_t *);
bool parse_size(const char *, uint64_t *);
bool parse_duration(const char *, uint64_t *nanoseconds);
bool parse_probability(const char *, double *);
bool parse_range(const char *, struct size_range *);
bool parse_word(const char *, const struct word *, unsigned *);

/* "nowait+zero" or "M_NOWAIT|M_ZERO", as enum m9_flag. */
bool parse_flags(const char *, unsigned *);

/* "all", "none", a type, a range, or "type:range". */
bool parse_guard(const char *, struct guard_filter *);

/* "once:17", "from:17" or "from:17-23", then "@2" for the second m9_sweep. */
bool parse_replay(const char *, struct replay *);

/* Split "name:rest" at its last colon; NULL if the name is missing or long. */
const char *split_name(const char *, char name[NAME_MAX_LENGTH + 1]);

extern const struct word boolean_words[], flag_words[], mode_words[];

/* The closest of the candidates offered so far.  Starts as zeroes. */
struct nearest {
	const char *text;
	size_t distance;
};

void nearest_offer(struct nearest *, const char *given, const char *candidate);

#endif
