/* The process that the simulator runs in. */
#ifndef HOST_PROCESS_H
#define HOST_PROCESS_H

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>

#define HOST_SECOND UINT64_C(1000000000)

enum host_status {
	HOST_CLEAN,
	HOST_FINDINGS,
	HOST_BAD_USE
};

void host_boot(char *const *argv);

/* May code that was built for 32-byte vectors run here? */
extern bool host_has_wide_vectors;

/* Real, monotonic nanoseconds. */
uint64_t host_now(void);

/* The nanoseconds of CPU time that a thread has used. */
uint64_t host_thread_cpu(pthread_t);

/* The program's threads, without those of a sanitizer or an emulator. */
unsigned host_threads(void);

/* Is the thread with this gettid(2) asleep in a system call? */
bool host_thread_sleeps(int tid);

/* Changes when descriptors are opened or closed. */
uint64_t host_descriptors(void);

/* Print "malloc9: " and a line on stderr; host_stop() then ends as bad use. */
void host_warn(const char *, ...) __attribute__((format(printf, 1, 2)));
_Noreturn void host_stop(const char *, ...)
    __attribute__((format(printf, 1, 2)));

/* End at once, but keep buffered output and coverage counts. */
_Noreturn void host_exit(int status);

/* Get this signal when the parent, whose pid this was, ends. */
void host_follow_parent(int parent, int signo);

/* The signals by which a terminal or timeout(1) ends a program. */
#define HOST_INTERRUPTS                          \
	{                                        \
		SIGINT, SIGTERM, SIGHUP, SIGQUIT \
	}

/*
 * Wait for a child to end, without reaping it.  An interrupt that would end
 * this process is passed to the child as SIGTERM, and then returned; otherwise
 * 0.
 */
int host_await(int child, siginfo_t *end);

/* End as a child did, or as an interrupt would have ended this process. */
_Noreturn void host_end_like(const siginfo_t *);
_Noreturn void host_obey(int signo);

/* Is gdb or lldb attached? */
bool host_is_debugged(void);

/* Write out the counts for gcov, as exit does. */
void host_dump_coverage(void);

/* A file with no name that lives in memory, opened for appending. */
int host_scratch_file(void);

/* How many cores this process may run on. */
unsigned host_cores(void);

/* The program's command line, as NUL-terminated words ending in NULL. */
char *const *host_arguments(void);

#endif
