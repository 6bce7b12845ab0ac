#include <string.h>
#include <unistd.h>

#include "cycle/course.h"
#include "cycle/subject.h"
#include "cycle/verdict.h"
#include "harness/sweep/state.h"
#include "host/giant.h"
#include "host/memory.h"
#include "host/process.h"
#include "pressure/budget.h"
#include "machine/device.h"
#include "machine/plug.h"
#include "machine/registers.h"
#include "report/site.h"

/*
 * A phase that runs this many blocks is in a loop that will not end.  A sweep
 * allows more, so that it never stops what the search let pass.
 */
#define STEPS_MAX	3000000
#define SWEEP_STEPS_MAX (4 * STEPS_MAX)

/* A count of all ones can make a driver fill memory, which takes seconds. */
#define GREEDY_BYTES	((size_t)64 << 20)
#define GREEDY_REQUESTS 16384

/* A loop's comparison is recorded this often after each read. */
#define REPEATS_MAX  4
#define REPEAT_SLOTS 1021

struct course *course;
uint8_t *course_hits;
uint32_t *course_order;

/* Kernel threads write these at once, which can only blur a count. */
static bool sweeping;
static uint64_t steps_left = STEPS_MAX;
static struct repeat {
	const void *pc;
	uint64_t reads;
	unsigned count;
} repeats[REPEAT_SLOTS];
static uint64_t reads_recorded;
static bool attaching;
static bool follows_failure; /* that was injected before this phase */

size_t
course_block_limit(void)
{
	return (size_t)(subject->text_end - subject->text) / M9E_BLOCK_GRAIN +
	    1;
}

const void *
course_block_address(size_t block)
{
	return subject->text + block * M9E_BLOCK_GRAIN;
}

static M9E_COLD void
report_endless(const void *pc)
{
	struct m9e_report r = {
		.kind = M9_DEADLOCK, .fatal = true, .verb = "polling"
	};

	steps_left = STEPS_MAX;
	m9e_sentence(&r, "a loop had not ended after millions of steps");
	giant_enter();
	r.site = site_of_caller(pc);
	m9e_raise(&r);
	giant_leave();
}

/* Only a search records events, and only it may drop a device for its cost. */
static void
watch_appetite(struct outcome *o)
{
	if (budget.used > o->bytes)
		o->bytes = budget.used;
	if ((o->bytes > GREEDY_BYTES || o->requests > GREEDY_REQUESTS) &&
	    course->focus != 0) {
		o->greedy = true;
		o->attached = false;
		_exit(HOST_CLEAN);
	}
}

static void
ran(const void *pc, const void *frame)
{
	const size_t block =
	    (size_t)((const char *)pc - subject->text) / M9E_BLOCK_GRAIN;
	struct outcome *o = &course->outcome;

	if (attaching)
		verdict_ran(pc, frame);
	if (sweeping) {
		if (course_hits[block] == 0)
			course_hits[block] = 1;
	} else {
		if (course_hits[block] == 0 && o->blocks < course_block_limit())
			course_order[__atomic_fetch_add(
			    &o->blocks, 1, __ATOMIC_RELAXED)] = (uint32_t)block;
		if (course_hits[block] != UINT8_MAX)
			course_hits[block]++;
		o->last_block = block;
		o->steps++;
		watch_appetite(o);
	}
	if (steps_left-- == 0)
		report_endless(pc);
}

static bool
in_focus(void)
{
	return (course->focus & 1U << course->outcome.phase) != 0;
}

static void
add_event(const struct event *e)
{
	course->events[__atomic_fetch_add(
			   &course->event_count, 1, __ATOMIC_RELAXED) %
	    EVENTS_MAX] = *e;
}

static void
kernel_compared(uint64_t a, uint64_t b)
{
	if (in_focus())
		add_event(&(struct event){ .operands = { a, b } });
}

/* The count goes one past the limit, to show that there were more. */
static void
note_command(uint32_t command)
{
	size_t *count = &course->outcome.commands;

	if (command == UNKNOWN_IOCTL || *count > COMMANDS_MAX)
		return;
	for (size_t i = 0; i < *count; i++)
		if (course->commands[i] == command)
			return;
	if (*count < COMMANDS_MAX)
		course->commands[*count] = command;
	++*count;
}

static void
compared(const void *pc, uint64_t a, uint64_t b)
{
	struct repeat *r = &repeats[(uintptr_t)pc % REPEAT_SLOTS];

	if ((uint32_t)a == UNKNOWN_IOCTL || (uint32_t)b == UNKNOWN_IOCTL)
		note_command((uint32_t)(a ^ b ^ UNKNOWN_IOCTL));
	if (!in_focus())
		return;
	if (r->pc != pc || r->reads != reads_recorded)
		*r = (struct repeat){ pc, reads_recorded, 0 };
	if (r->count++ < REPEATS_MAX || course->every_comparison)
		kernel_compared(a, b);
}

/* Of a long poll only the first reads are kept, or it would be all there is. */
static void
register_was_read(const struct access *a, uint64_t nth, uint64_t value)
{
	static struct read last;
	static unsigned streak;
	const struct read read = { { a->bank, a->offset, nth, value }, a->width,
		a->site, (uint32_t)a->device->registers.writes,
		a->device->registers.posted };

	course->outcome.reads += !a->fixed;
	course->outcome.phase_reads += !a->fixed;
	streak = last.site == read.site && last.answer.offset == a->offset &&
		last.writes == read.writes ?
	    streak + 1 :
	    0;
	last = read;
	if (!in_focus() || streak >= REPEATS_MAX * 16)
		return;
	reads_recorded++;
	add_event(&(struct event){ .is_read = true, .read = read });
}

/*
 * A driver that has met a failure may have left a part of its device stopped.
 * The cause that its handler then reads may be one that only a running part
 * could give.
 */
static void
note_prompt(const struct access *a, uint64_t nth, uint64_t value)
{
	(void)nth;
	if (follows_failure && value != 0 && !a->fixed &&
	    course->outcome.phase == PHASE_INTERRUPTS && this_run.run != NULL)
		this_run.run->prompted = true;
}

void
course_open(void)
{
	course = host_map(sizeof(*course), true);
	course_hits = host_map(course_block_limit(), true);
	course_order =
	    host_map((course_block_limit() + 64) * sizeof(uint32_t), true);
	subject->ran = ran;
	subject->compared = compared;
	comparison_observer = kernel_compared;
	register_observer = register_was_read;
	publication_observer = verdict_published;
}

void
course_clear(void)
{
	for (size_t i = 0; i < course->outcome.blocks; i++)
		course_hits[course_order[i]] = 0;
	course->outcome = (struct outcome){ 0 };
	course->console[0] = '\0';
	course->event_count = 0;
}

void
course_for_sweep(void)
{
	course = host_map(sizeof(*course), false);
	sweeping = true;
	subject->compared = NULL;
	comparison_observer = NULL;
	register_observer = note_prompt;
}

void
course_phase(enum phase phase)
{
	course->outcome.phase = phase;
	course->outcome.phases |= 1U << phase;
	course->outcome.phase_reads = 0;
	follows_failure = m9_injected() != 0;
	if (sweeping && this_run.run != NULL)
		this_run.run->prompted = false;
	steps_left = sweeping ? SWEEP_STEPS_MAX : STEPS_MAX;
}

void
course_attach_begins(void)
{
	verdict_begin();
	attaching = true;
}

static void
copy_last_line(char *to, size_t size, const char *text)
{
	size_t end = strlen(text), start;

	while (end != 0 && text[end - 1] == '\n')
		end--;
	for (start = end; start != 0 && text[start - 1] != '\n'; start--)
		continue;
	if (end - start >= size)
		start = end - size + 1;
	text_copy(to, end - start + 1, text + start);
}

bool
course_attach_ended(enum m9e_attach result)
{
	attaching = false;
	if (course->outcome.phase == PHASE_ATTACH && !sweeping) {
		course->outcome.left_at = verdict_exit();
		copy_last_line(
		    course->console, sizeof(course->console), m9_console());
	}
	return result == M9E_ATTACH_RETURNED ? verdict_is_attached() :
					       result == M9E_ATTACHED;
}

const struct event *
course_event(size_t age)
{
	if (age >= course->event_count || age >= EVENTS_MAX)
		return NULL;
	return &course->events[(course->event_count - 1 - age) % EVENTS_MAX];
}
