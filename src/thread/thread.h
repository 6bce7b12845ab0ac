/*
 * What the simulator knows about each thread that has locked, slept or been
 * started by it.  All of it is [G]; call these with giant held.
 */
#ifndef THREAD_THREAD_H
#define THREAD_THREAD_H

#include <bsd/sys/queue.h>
#include <pthread.h>

#include "engine/race.h"
#include "report/finding.h"
#include "thread/object.h"

#define DEPTH_MAX 8 /* interrupts nested on one thread */

struct held {
	struct lock *lock;
	m9e_site site;
	bool exclusive;
};

/* The part of a context that dialects do not see. */
struct frame {
	unsigned first_held;
	unsigned ipl_locks; /* held locks that raised the level */
	int ipl_below_locks;
	int ipl_at_entry;
	m9e_site raised_at;
	m9e_site critical_at;
	struct m9e_context beneath;
};

/* In the order in which a deadlock is blamed on them. */
enum wait_kind {
	WAIT_MEMORY,
	WAIT_HELD, /* by a rule, until m9_release() */
	WAIT_LOCK,
	WAIT_SLEEP,
	WAIT_WORK,
	WAIT_JOIN,
	WAIT_WATCH, /* until enough threads wait for memory */
	WAIT_SETTLE /* until the other threads all wait */
};

enum wait_outcome {
	WAIT_PENDING,
	WAIT_WOKEN,
	WAIT_TIMED_OUT,
	WAIT_STUCK,	      /* no thread could end it */
	WAIT_OVERDUE,	      /* none did within wait_timeout */
	WAIT_WORKER_PANICKED, /* a panic elsewhere goes on here */
	WAIT_DOOMED	      /* a reset ends this thread */
};

/* How long one wait has gone on. */
struct wait_time {
	uint64_t waited;      /* real nanoseconds */
	uint64_t clock_moved; /* waited, when it last moved the clock */
	uint64_t work_begun;  /* when it last looked */
};

struct wait {
	bool active;
	bool blocked;
	enum wait_kind kind;
	enum wait_outcome outcome;
	const volatile void *channel;
	const char *wmesg;
	uint64_t deadline; /* on the virtual clock */
	uint64_t ticket;   /* earlier sleepers wake first */
	unsigned watched;  /* WAIT_WATCH: how many */
	struct wait_time time;
};

/* Time that a thread has spent waiting with nothing to wake it. */
struct poll {
	uint64_t nanoseconds;
	uint64_t rounds;
	unsigned turns_given; /* to others, once it seemed endless */
	uint64_t overdue_at;  /* in real time, while others are running */
};

struct m9_thread {
	LIST_ENTRY(m9_thread) link;
	LIST_ENTRY(m9_thread) to_reap; /* from its end until it is reaped */

	/* For census.c. */
	RB_ENTRY(m9_thread) in_queue, by_deadline, by_handle;
	unsigned groups;

	pthread_t id;
	struct m9e_context *context;
	bool started; /* by the simulator */
	bool worker;  /* ...to run one timer or task */
	bool daemon;  /* ...while the kernel booted */
	bool lost;    /* a fork did not copy it */
	bool doomed;
	bool ended;
	bool reaped;
	void (*fn)(void *);
	void *arg;
	struct origin origin; /* these three from m9e_thread_describe() */
	const void *described_arg;
	char name[NAME_MAX_LENGTH + 1];
	struct finding *panic; /* that stopped it */
	void *data;
	struct wait wait;
	struct frame frames[DEPTH_MAX + 1];
	pthread_cond_t wakeup;
	struct poll poll;
	unsigned held_count, held_room;
	struct held *held;

	/* For a sweep of races. */
	struct actor *actor;	    /* NULL: it takes no part */
	bool of_test;		    /* m9_thread_start() started it */
	bool parked;		    /* it waits for its turn */
	bool out_of_turn;	    /* it is new, or spun and lost its turn */
	bool before_handler;	    /* a worker that has yet to call it */
	bool spare;		    /* a worker with nothing to run */
	bool relies_on_kernel_lock; /* it has asserted that it holds it */
	enum m9e_kernel_lock kernel_lock;

	/* What a panic let go of, which its holder may yet release. */
	unsigned forgiven_criticals;
	unsigned forgiven_count;
	const void **forgiven;
};

LIST_HEAD(thread_list, m9_thread);
extern struct thread_list threads;

/* The newest panic on another thread that no join has collected. */
extern struct finding *panicked_thread_finding;
extern bool panicked_thread_is_worker;

struct m9_thread *thread_self(void);

static inline struct frame *
thread_frame(struct m9_thread *t)
{
	return &t->frames[t->context->depth];
}

enum thread_sort {
	THREAD_OF_TEST,
	THREAD_OF_KERNEL,
	THREAD_WORKER
};

struct m9_thread *thread_start(void (*)(void *), void *, enum thread_sort);

/* Is a thread that the simulator started running, other than the caller? */
bool threads_are_running(void);

/* Is every other thread blocked, even those that the simulator does not know?
 */
bool threads_all_wait(void);

/* Told whether any is, the caller included, whenever that may have changed. */
extern void (*thread_listener)(bool running);

/* Its wait has changed, or whether it can run. */
void thread_changed(struct m9_thread *);

/* The threads that start while this is set are daemons. */
extern bool threads_booting;

/* How often a thread has entered the simulated kernel. */
extern uint64_t kernel_entries;

bool thread_is_tester(void);

/* An uncaught panic aborts on the test's thread, and stops any other. */
void thread_become_tester(void);
void thread_uncaught(struct finding *);

/* Undo what a panic interrupted, down to this depth of handlers. */
void thread_unwind(unsigned depth);

/* Enter giant, unless a reset has doomed this thread: then it ends. */
struct m9_thread *thread_enter(void);
_Noreturn void thread_stop(void);

/* End the simulator's threads, and with sleepers also those asleep in it. */
void threads_end(bool sleepers);
void threads_reset(void);

/* A fork loses the other threads.  Daemons can be kept, to start again. */
void threads_forked(bool keep_daemons);
bool threads_restart_daemons(void); /* false if there is none */

#endif
