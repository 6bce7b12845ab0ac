/* The findings made since the last reset.  Call these with giant held. */
#ifndef REPORT_FINDING_H
#define REPORT_FINDING_H

#include <bsd/sys/tree.h>

#include "engine/dialect.h"
#include "report/text.h"
#include "settings/settings.h"

enum standing {
	FINDING_OPEN,	  /* it fails the test */
	FINDING_CAUGHT,	  /* a panic that m9_catch() or a hook took */
	FINDING_EXPECTED, /* the test asked for it */
	FINDING_SUPPRESSED
};

struct finding {
	struct m9_finding shown; /* first: each converts to the other */
	enum standing standing;
	RB_ENTRY(finding) link;
	struct m9e_report report;
	char type[NAME_MAX_LENGTH + 1];
	char kernel_text[1216];
};

/* Set in a sweep's runs: the sweep prints each cause once, at its end. */
extern bool findings_muted;

/* Record and print a report, whatever the checks option says. */
struct finding *finding_record(const struct m9e_report *, bool panicked);

struct finding *finding_at(size_t index);
size_t findings_open(void);
void findings_reset(void);

/* Add a report as users see it. */
void report_print(struct m9e_text *, const struct m9e_report *);

/* Add the line that suppresses it, if the options ask for that. */
void report_print_suppression(struct m9e_text *, const struct m9e_report *);

/* Have the dialect add its kernel's message to the report, then raise it. */
void report_trouble(const struct m9e_trouble *, struct m9e_report *);

/* As m9e_raise(), but never panic: for checks made after the fact. */
void report_post_mortem(const struct m9e_report *);

#endif
