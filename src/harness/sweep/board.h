/*
 * What the processes of one sweep share.
 *
 * A server forks the baseline, a run with nothing injected, which lists the
 * points: the requests that may fail.  It then forks the trunk, which runs the
 * same way and forks a branch at each point, so that the work before the point
 * is done once.  Where the trunk has threads, open files or children a fork is
 * not safe, and the server makes that run from the start instead.
 *
 * In a sweep of races all of those runs take the scheduler's default order, and
 * the server then makes the trials: runs with other orders.  See orders.h.
 */
#ifndef HARNESS_SWEEP_BOARD_H
#define HARNESS_SWEEP_BOARD_H

#include <sys/types.h>

#include "host/stack.h"
#include "report/finding.h"
#include "sched/journal.h"

#define POINTS_MAX  500000
#define TEST_LENGTH 127

#define OVERDUE_SENTENCE "the run did not end within sweep_timeout"

struct stack_copy {
	size_t depth;
	const void *frames[HOST_STACK_MAX];
};

struct point {
	uint64_t number; /* among all requests that may fail, from 1 */
	const void *site;
	size_t size;
	off_t output; /* how much the baseline had printed by then */
	char type[NAME_MAX_LENGTH + 1];
	char test[TEST_LENGTH + 1];
	struct stack_copy stack;
};

struct run {
	struct point *point; /* NULL: nothing fails */
	enum sweep_mode mode;
	struct trial *trial; /* that it is part of, or NULL */

	/* From the run itself. */
	const void *failed;	  /* NULL: it never reached its point */
	const void *library_call; /* in which its latest failure was, or NULL */
	uint64_t last;	/* the last point failed, if later ones were spared */
	int status;	/* that the program exited with */
	bool cut_short; /* by a failed assertion, or a skip */
	bool checked;	/* it made its report, with no leak hidden */
	bool died;	/* before its end, and said why */
	bool relented;	/* its shortage ended for a patient loop */
	bool
	    prompted; /* after its failure, an interrupt handler read a cause */
	bool sanitized; /* a sanitizer's report has been recorded */

	bool claimed; /* by one of the trunks */

	/* From the process that waited for it. */
	bool done;

	/* From the summary. */
	bool failing;	 /* it has a finding */
	bool suppressed; /* it has one that is suppressed */
	bool excused;	 /* ...and which stopped it */
};

/* How one search of orders went. */
struct search_tally {
	size_t roots;	   /* default orders that it began from */
	size_t exhaustive; /* orders run by each method */
	size_t sampled;
	int complete; /* all with so many preemptions were run; or -1 */
	bool all;     /* ...and there is none with more */
};

struct order_tally {
	struct search_tally plain,
	    failing; /* without a failure, and with one */
	size_t unjudged;
	size_t stalled;
	size_t untold;	   /* failing orders beyond the last kind reported */
	size_t unrepeated; /* findings that their order did not show again */
	bool plain_done;   /* by the trunk */
	bool outsiders;	   /* as in struct journal */
	bool timed_out;	   /* so the search was given up */
	bool too_slow;	   /* likewise, for its stalls */
};

/* Enough of a finding to know it again in another order. */
struct mark {
	enum m9_kind kind;
	const void *places[2]; /* its site, and where its block was allocated */
};

struct board {
	bool of_scenario;   /* m9_sweep() asked, not the command */
	bool swept_sysinit; /* some requests were made at boot */
	bool has_fresh_tests;
	uint64_t baseline_time;
	uint64_t requests; /* that may fail, in the baseline */
	uint64_t spared;   /* of those */
	uint64_t ruled;	   /* that rules failed first, so not among those */
	unsigned checker_errors; /* that Memcheck found there */
	size_t point_count;
	bool too_many;
	size_t run_count;
	size_t runs_done;
	uint64_t heartbeat; /* of the trunk */
	struct order_tally orders;
	bool trunk_has_orders; /* to fork, in place of failures */
	size_t usual_count;
	struct mark usual[64]; /* the baseline's findings */
	struct run baseline;
	struct run trunk;
	struct run *runs; /* in the order of their points */
	struct point points[POINTS_MAX];
};

#define RECORD_SITES (3 + M9E_NOTES)

enum record_sort {
	RECORD_FINDING,
	RECORD_THREAD, /* where another was, when the next finding was made */
	RECORD_REMARK,
	RECORD_LIMIT /* a remark that one was met */
};

/* A finding on its way to the server, where our strings and stacks are not. */
struct record {
	enum record_sort sort;
	struct run *run;
	size_t index; /* in the order of writing */
	enum standing standing;
	bool panicked;
	bool by_failure; /* what was failed is all that tells it from others */
	struct m9e_report report;
	char type[NAME_MAX_LENGTH + 1];
	struct stack_copy stacks[RECORD_SITES];
	char output[2048]; /* the end of what the run printed */
};

/*
 * A run with an order of its own.  It sends no finding itself: see digest.h.
 */
struct trial {
	struct run run;
	bool searching;
	uint64_t digest;	    /* of its finding; 0: it has none */
	size_t alike;		    /* how many orders had that digest */
	char test[TEST_LENGTH + 1]; /* in which it left the default order */
	struct plan plan;
	struct journal journal;
	struct record first; /* that finding */
};

extern struct board *board;

/* Is it neither the baseline nor the trunk? */
static inline bool
run_is_variant(const struct run *run)
{
	return run->point != NULL || run->trial != NULL;
}

/* In another order, a run may make fewer requests than its point's number. */
static inline bool
run_has_failure(const struct run *run)
{
	return run->point != NULL &&
	    (run->trial == NULL || run->failed != NULL);
}

static inline bool
run_is_search(const struct run *run)
{
	return run->trial != NULL && run->trial->searching;
}

/* The server calls these before its first fork, and after the baseline. */
void board_open(void);
void board_add_runs(void);

/* Give back this process's room for more points, once it will add none. */
void board_trim(void);

/* Safe in a signal handler. */
void record_write(struct record *);

/* The same, for the finding of a trial that is to be reported. */
void record_send(struct record *);

/* The stack of the request that a run failed first, or NULL. */
m9e_site run_failure(const struct run *);

/* Pack a report into a record of an open finding. */
void record_pack(struct record *, struct run *, const struct m9e_report *);

/* Make the report of a record whole again, in the process that reads it. */
void record_unpack(struct record *);

/* Read the record with this index, and unpack it. */
bool record_read(size_t index, struct record *);

#endif
