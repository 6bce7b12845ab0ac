/* What a run writes down about its order, for the process that forked it. */
#ifndef SCHED_JOURNAL_H
#define SCHED_JOURNAL_H

#include "sched/role.h"
#include "sched/strategy.h"
#include "thread/thread.h"

#define STORY_MAX    64
#define STORY_FRAMES 12
#define SURVEY_MAX   32768

/* One switch, from the first that was not the default on. */
struct scene {
	struct role from, to;
	enum stop stop;
	enum wait_kind wait;
	bool chosen;   /* it is one of the order's switches */
	bool preempts; /* and counts as a preemption */
	bool begins;   /* "to" had not run before */
	bool sleeps;   /* "from" was in a call that may sleep */
	bool presumed; /* "from" was taken not to hold the kernel lock */
	size_t depth;
	const void *frames[STORY_FRAMES];
};

struct story {
	unsigned count;
	bool cut; /* there was no room for more */
	struct scene scenes[STORY_MAX];
};

/* A choice that was passed over. */
struct alternative {
	struct order_switch it;
	bool preempts;
	m9e_site site;
	m9e_site last_access; /* as in struct choice */
};

/* A load or a store that was made while something else could have run. */
struct memory_access {
	uintptr_t address;
	m9e_site site;
	const void *lock; /* one that kept other threads off, or NULL */
	uint64_t value;	  /* that was there, unless it counts as a write */
	unsigned by;
	uint8_t size;
	bool write;
};

struct journal {
	struct order taken;
	unsigned preemptions;
	bool stalled;	/* a thread spun or blocked outside the simulator */
	bool outsiders; /* the test's own pthreads used the simulator */
	bool cut;	/* not every choice could be listed */
	size_t beyond;	/* choices with too many preemptions to be listed */
	size_t alternative_count;
	size_t access_count;
	struct story story;
	struct alternative alternatives[SURVEY_MAX];
	struct memory_access accesses[SURVEY_MAX];
};

/* In the run.  Call these with giant held. */
extern struct journal *journal;

void journal_begin(const struct plan *, struct journal *);
bool journal_wants_accesses(void);
void journal_access(const struct memory_access *);

/* Have the strategy choose, and write down what it chose. */
size_t journal_choose(const struct choice *);

/* Add a switch to the story.  Site is used if the stack is not the caller's. */
void journal_switch(struct scene *, m9e_site, bool own_stack);

/* A handler has said which function it runs. */
void journal_name(const struct role *);

/*
 * If set, this is called once: before the first choice, or before a second
 * thread is made.  It may begin another journal.
 */
extern void (*journal_before_choices)(void);
void journal_expect_choices(void);

/* Called at the first switch of an order. */
extern void (*journal_listener)(void);

#endif
