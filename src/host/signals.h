/* Bad accesses, bad instructions and overdue runs, as signals. */
#ifndef HOST_SIGNALS_H
#define HOST_SIGNALS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HOST_REGISTERS 31

enum host_access {
	HOST_READ,
	HOST_WRITE,
	HOST_CALL,
	HOST_TOUCH /* the processor does not say */
};

enum host_cause {
	HOST_BAD_ADDRESS,
	HOST_DIVISION,
	HOST_ILLEGAL,
	HOST_PRIVILEGED
};

struct host_fault {
	enum host_cause cause;
	enum host_access access;
	bool address_known; /* not on x86-64, if it was non-canonical */
	bool stack_overflow;
	uintptr_t address;
	const void *site; /* as a return address would be */
	const uintptr_t *stack;
	uintptr_t registers[HOST_REGISTERS];
	size_t register_count;
};

/*
 * The handler runs on the faulting thread and may jump away.  If it returns,
 * whoever had the signal before gets it; if nobody had, the program aborts.
 */
void host_catch_faults(void (*handler)(const struct host_fault *));

/* Let the calling thread survive an overflow of its stack, until it ends. */
void host_adopt_thread(void);

/* Take the signals back: cmocka installs its own handlers around each test. */
void host_reclaim_faults(void);

/*
 * Have abort(3) call a handler, which may jump away; NULL ends that.  If it
 * returns, whoever had the signal before gets it.
 */
void host_catch_abort(void (*handler)(void));

/*
 * At this real time, call overdue with the place that this thread is at.  A
 * time of 0 cancels it, and so does a fork.
 */
void host_set_deadline(uint64_t when, void (*overdue)(const void *site));

/* From overdue: have each other thread call visit with its own place. */
void host_visit_threads(void (*visit)(const void *site));

#endif
