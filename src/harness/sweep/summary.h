/* What a sweep found, grouped by cause.  Only the server has one. */
#ifndef HARNESS_SWEEP_SUMMARY_H
#define HARNESS_SWEEP_SUMMARY_H

#include <stdio.h>

#include "harness/sweep/board.h"

struct cause {
	struct record record; /* from the earliest run that shows it */
	size_t runs;
	const struct run *last_counted;
	unsigned modes; /* enum sweep_mode */
	bool known;	/* the baseline has it too, and passed all the same */
};

/* One place in the source that was failed. */
struct failed_site {
	const struct point *example;
	size_t points;
	size_t failing_runs;
};

struct summary {
	uint64_t number; /* of the call to m9_sweep(); 0: the command */
	uint64_t began;
	FILE *json;
	FILE *junit;
	bool baseline_fails;
	size_t records_read;
	struct cause **causes;
	size_t cause_count;
	struct failed_site *sites;
	size_t site_count;
	size_t failing_runs;
	size_t cut_short_runs; /* these three have no finding */
	size_t unchecked_runs;
	size_t non_zero_runs;
	size_t unreached_runs;
};

/* This opens the result files, so that a bad path wastes no sweep. */
void summary_open(struct summary *, uint64_t number);

/* False if the baseline fails. */
bool summary_read_baseline(struct summary *);

/* Print and write the results; return the exit status. */
int summary_conclude(struct summary *);

const char *mode_name(enum sweep_mode);

/* Add the command that repeats a run. */
void summary_replay(
    struct m9e_text *, const struct summary *, const struct run *);

/* Add a cause as users see it. */
void summary_print_cause(
    struct m9e_text *, const struct summary *, const struct cause *);

void summary_print(const struct summary *);
void summary_json(struct m9e_text *, const struct summary *);
void summary_junit(struct m9e_text *, const struct summary *);

#endif
