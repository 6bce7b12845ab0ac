/* What a sweep found, grouped by cause.  Only the server has one. */
#ifndef HARNESS_SWEEP_SUMMARY_H
#define HARNESS_SWEEP_SUMMARY_H

#include "harness/sweep/cause.h"

/* What became of a run. */
enum judgement {
	RUN_CLEAN,
	RUN_FAILING,
	RUN_EXCUSED,   /* a suppressed finding stopped it */
	RUN_CUT_SHORT, /* these three are unjudged */
	RUN_UNCHECKED,
	RUN_UNREACHED,
	RUN_NOT_MADE, /* the sweep was interrupted first */
	JUDGEMENTS
};

struct counts {
	size_t runs[JUDGEMENTS];
};

static inline size_t
unjudged_runs(const struct counts *c)
{
	return c->runs[RUN_CUT_SHORT] + c->runs[RUN_UNCHECKED] +
	    c->runs[RUN_UNREACHED];
}

/* One place in the source that was failed. */
struct failed_site {
	const struct run *example;
	size_t points;
	bool races; /* its failure has a finding in some other order */
	struct counts counts;
};

enum result {
	RESULT_CLEAN,
	RESULT_INCOMPLETE, /* no finding, but not all was run or judged */
	RESULT_FINDINGS,
	RESULT_ALREADY_FAILS,
	RESULT_NOTHING_TO_FAIL,
	RESULT_SKIPPED, /* the scenario skipped with nothing injected */
	RESULT_UNJUDGED,
	RESULT_PARTIAL
};

struct summary {
	uint64_t number; /* of the call to m9_sweep(); 0: the command */
	uint64_t began;
	enum result result;
	bool baseline_fails;
	bool baseline_ended; /* it was not stopped on its way */
	size_t records_read;
	struct cause **causes;
	size_t cause_count;
	size_t suppressed; /* causes */
	struct failed_site *sites;
	size_t site_count;
	struct counts counts;
	size_t failing_orders;
	size_t non_zero_runs; /* among the clean */
	size_t relenting_runs;
	struct words remarks;
	bool limit_met;
};

/* False if there is no sense in making the other runs. */
bool summary_read_baseline(struct summary *);

/* Take in what the runs so far have found. */
void summary_read_runs(struct summary *);

/* Judge the runs, once they have ended. */
void summary_conclude(struct summary *, bool interrupted);

const char *mode_name(enum sweep_mode);

/* Add the command that repeats a run. */
void summary_replay(
    struct m9e_text *, const struct summary *, const struct run *);

/* Add only the value of its replay option; nothing for a plain baseline. */
void summary_replay_value(
    struct m9e_text *, const struct summary *, const struct run *);

/* Add a cause, without its replay line. */
void summary_describe_cause(struct m9e_text *, const struct cause *);

/* Add a cause as users see it, and why runs of a sort were not judged. */
void summary_print_cause(
    struct m9e_text *, const struct summary *, const struct cause *);
void summary_print_unjudged(
    struct m9e_text *, const struct counts *, const char *margin);

/* Add how a run's order went, and what the search of orders covered. */
void summary_print_story(struct m9e_text *, const struct cause *);
/* If both are findings of one race, make the second a line of the first. */
bool story_absorbs(struct cause *, const struct cause *);

void summary_print_orders(struct m9e_text *, const char *margin);
void summary_print_order_caveats(struct m9e_text *, const char *margin);

/* How many orders were run, the default among them. */
size_t summary_orders(void);

void summary_print(const struct summary *);
void summary_json(struct m9e_text *, const struct summary *);
void summary_junit(struct m9e_text *, const struct summary *);

#endif
