#include "harness/sweep/output.h"
#include "harness/sweep/send.h"
#include "host/signals.h"
#include "report/suppress.h"

static struct run *overdue_run;

void
send_finding(struct run *run, const struct finding *f, bool counts)
{
	struct record record;

	record_pack(&record, run, &f->report);
	record.standing = f->standing == FINDING_OPEN && !counts ?
	    FINDING_CAUGHT :
	    f->standing;
	record.panicked = f->shown.panicked != 0;
	record_write(&record);
}

void
send_remark(struct run *run, bool limit, const char *text)
{
	struct record record = { .sort = limit ? RECORD_LIMIT : RECORD_REMARK,
		.run = run };

	text_copy(record.output, sizeof(record.output), text);
	record_write(&record);
}

void
send_report(
    struct run *run, const struct m9e_report *r, int output, bool by_failure)
{
	struct record record;

	record_pack(&record, run, r);
	record.by_failure = by_failure;
	record.panicked = r->fatal;
	if (suppress_finding(r))
		record.standing = FINDING_SUPPRESSED;
	if (output != -1)
		output_excerpt(output, record.output, sizeof(record.output));
	record_write(&record);
}

/* This may have interrupted anything, so it takes no lock and no memory. */
static void
send_stack(enum record_sort sort, const void *pc)
{
	struct record record = { .sort = sort,
		.run = overdue_run,
		.panicked = true,
		.by_failure = true,
		.report = { .kind = M9_DEADLOCK, .verb = "running" } };

	m9e_sentence(&record.report, OVERDUE_SENTENCE);
	record.stacks[0].depth =
	    host_stack(pc, record.stacks[0].frames, HOST_STACK_MAX);
	record_write(&record);
}

static void
send_thread(const void *pc)
{
	send_stack(RECORD_THREAD, pc);
}

void
send_overdue(struct run *run, const void *pc)
{
	overdue_run = run;
	host_visit_threads(send_thread);
	send_stack(RECORD_FINDING, pc);
}
