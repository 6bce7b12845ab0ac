/*
 * Memcheck, ASan and MSan, told about blocks that they would take for one big
 * mapping.  Each is found at run time, so one build of the library serves with
 * any or none.
 */
#ifndef HOST_CHECKER_H
#define HOST_CHECKER_H

#include <stdbool.h>
#include <stddef.h>

/* For the simulator's own reads and writes of red zones and freed blocks. */
#ifdef __clang__
#define CHECKER_BLIND \
	__attribute__((no_sanitize("address", "thread", "memory")))
#else
#define CHECKER_BLIND __attribute__((no_sanitize("address", "thread")))
#endif

/* What ASan or UBSan is reporting. */
struct checker_report {
	const char *tool;
	const char *what;
	const void *pc;
	const void *address; /* NULL unless it is a bad access */
	bool write;
	bool fatal; /* the tool stops the program next */
};

typedef void checker_handler(const struct checker_report *);

/* Return whether a checker is watching. */
bool checker_boot(checker_handler *);
bool checker_is_valgrind(void);

/* How many errors Memcheck has reported. */
unsigned checker_errors(void);

/* Threads that a sanitizer runs for itself once the program has several. */
unsigned checker_threads(void);

/*
 * Have a fault go straight to the handler just installed.  TSan's wrapper would
 * block every signal in it and forbid it to allocate.
 */
struct sigaction;
void checker_stand_aside(int signo, const struct sigaction *);

/* Pointers in this range keep libc's blocks from counting as leaks. */
void checker_root(const void *, size_t);

/* Hold a pointer to a block for good, so that it counts as no leak. */
void checker_anchor(const void *);

void checker_allocated(const void *, size_t, bool zeroed);
void checker_freed(const void *, size_t);

/* Make a range off limits to the program, or plain memory again. */
void checker_hide(const void *, size_t);
void checker_show(const void *, size_t);

/* Memcheck and MSan know exactly which bytes have been written. */
bool checker_tracks_writes(void);

/* The offset of the first byte that has not been, or the size. */
size_t checker_first_unwritten(const void *, size_t);

/* Have the checker report such a byte in its own way.  MSan does not return. */
void checker_demand_written(const void *, size_t);

/* These bytes have been written, by someone that the checker cannot see. */
void checker_written(const void *, size_t);

/* Call this once on each thread that enters the simulator. */
void checker_adopt_thread(void);

/* Have Memcheck ignore this thread's accesses.  Pairs nest. */
void checker_mute(bool);

#endif
