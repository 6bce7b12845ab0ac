/* What became of each driver: one row of the table. */
#ifndef CHECK_RESULT_H
#define CHECK_RESULT_H

#include "check/check.h"

struct place {
	const char *file; /* NULL: there is none */
	const char *function;
	unsigned long line;
};

/* Those of the last two sorts may need a value that no real device gives. */
enum trust {
	TRUST_SURE,
	TRUST_MARKED,
	TRUST_ASIDE /* another device avoids it, so it fails nothing */
};

struct bug {
	const char *kind;
	const char *message;
	const char *report; /* in full, with its replay line */
	enum trust trust;
	struct place place, failed;
	const char *device;
	const char *replay;
};

enum verdict {
	VERDICT_FINDINGS,
	VERDICT_CLEAN,
	VERDICT_INCOMPLETE, /* it attached and had no finding, but has gaps */
	VERDICT_UNATTACHED,
	VERDICT_NOT_BUILT,
	VERDICT_UNFINISHED,
	VERDICT_OTHER_BUS,
	VERDICT_NO_DRIVER,
	VERDICTS
};

extern const char *const verdict_names[VERDICTS];

struct row {
	const char *file; /* in full */
	const char *path; /* for people */
	enum verdict verdict;
	const char *why; /* it was not checked, in full; or NULL */

	/* Any of these may be NULL. */
	const char *driver, *bus, *id, *device;

	bool attached, ended;
	unsigned long drivers; /* in its file */
	unsigned long probes, requests, points, runs, orders;
	struct words phases, gaps, remarks, raced, unused, companions;
	struct words sources, lines; /* see check/lines.h */
	size_t lines_run, line_count;
	struct bug *bugs; /* worst first */
	size_t bug_count;
	size_t counted; /* of those: the first so many fail the check */
};

struct results {
	const struct check *check;
	struct row *rows;
	size_t count;
	bool partial; /* it was interrupted */
	uint64_t began;
};

#define INTERRUPTED "the check was interrupted"

/*
 * Add the rows of a file from its job's entries.  Complaint is what the job
 * printed if it stopped, or NULL.
 */
void results_add(struct results *, const char *file, const char *entries,
    size_t size, const char *complaint);

/* The line of a row's why that says most. */
const char *row_reason(const struct row *);

int results_status(const struct results *);

void results_print(const struct results *);
void results_json(struct m9e_text *, const struct results *);
void results_junit(struct m9e_text *, const struct results *);
void results_sarif(struct m9e_text *, const struct results *);
void results_lcov(struct m9e_text *, const struct results *);

#endif
