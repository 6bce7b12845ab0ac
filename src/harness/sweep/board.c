#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/sweep/board.h"
#include "harness/sweep/digest.h"
#include "host/memory.h"
#include "host/process.h"
#include "report/site.h"

struct board *board;

static int records = -1;

void
board_open(void)
{
	board = host_map(sizeof(*board), true);
	records = host_scratch_file();
}

/* Memcheck would read all of that room as each run exits, to look for leaks. */
void
board_trim(void)
{
	const size_t page = host_page_size();
	const size_t used =
	    (size_t)((char *)&board->points[board->point_count] -
		(char *)board);
	const size_t kept = (used + page - 1) / page * page;

	if (kept < sizeof(*board))
		host_unmap((char *)board + kept, sizeof(*board) - kept);
}

static int
compare_points(const void *a, const void *b)
{
	const uint64_t x = ((const struct point *)a)->number;
	const uint64_t y = ((const struct point *)b)->number;

	return (x > y) - (x < y);
}

void
board_add_runs(void)
{
	board_trim();
	if (settings.sweep_unique)
		qsort(board->points, board->point_count,
		    sizeof(board->points[0]), compare_points);
	board->runs =
	    host_map((board->point_count * 2 + 1) * sizeof(struct run), true);
	for (size_t i = 0; i < board->point_count; i++)
		for (unsigned mode = SWEEP_ONCE; mode <= SWEEP_FROM; mode++)
			if ((settings.sweep_mode & mode) != 0)
				board->runs[board->run_count++] =
				    (struct run){ .point = &board->points[i],
					    .mode = (enum sweep_mode)mode };
}

m9e_site
run_failure(const struct run *run)
{
	const struct point *p = run->point;

	if (!run_has_failure(run))
		return NULL;
	/* A program that does not repeat itself may have failed another. */
	if (run->failed != NULL && run->failed != p->site)
		return run->failed;
	return site_from_frames(p->stack.frames, p->stack.depth);
}

static m9e_site *
site_at(struct m9e_report *r, size_t index)
{
	m9e_site *const first[] = { &r->site, &r->allocated, &r->freed };

	return index < M9E_COUNT(first) ?
	    first[index] :
	    &r->notes[index - M9E_COUNT(first)].site;
}

void
record_pack(struct record *record, struct run *run, const struct m9e_report *r)
{
	*record = (struct record){ .run = run, .report = *r };
	text_copy(
	    record->type, sizeof(record->type), r->type != NULL ? r->type : "");
	for (size_t i = 0; i < RECORD_SITES; i++)
		record->stacks[i].depth = site_frames(
		    *site_at(&record->report, i), record->stacks[i].frames);
}

void
record_write(struct record *record)
{
	if (!settings.races || digest_lets_through(record))
		record_send(record);
}

/* One write to a file in append mode, so that runs cannot interleave. */
void
record_send(struct record *record)
{
	if (write(records, record, sizeof(*record)) != sizeof(*record))
		host_stop("cannot record a finding: %s", strerror(errno));
}

void
record_unpack(struct record *record)
{
	record->report.type = record->type;
	for (size_t i = 0; i < RECORD_SITES; i++)
		*site_at(&record->report, i) = site_from_frames(
		    record->stacks[i].frames, record->stacks[i].depth);
}

bool
record_read(size_t index, struct record *record)
{
	if (pread(records, record, sizeof(*record),
		(off_t)(index * sizeof(*record))) != sizeof(*record))
		return false;
	record->index = index;
	record_unpack(record);
	return true;
}
