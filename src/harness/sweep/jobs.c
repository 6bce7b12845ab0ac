#include <sys/wait.h>

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "harness/sweep/jobs.h"
#include "harness/sweep/output.h"
#include "harness/sweep/send.h"
#include "host/memory.h"
#include "host/process.h"
#include "host/threads.h"

/* A run reports its own time limit; this is for one that cannot. */
#define GRACE (2 * HOST_SECOND)
#define TICK  (50 * M9_MSEC)

/* A run that prints in an endless loop must not fill the host's memory. */
#define OUTPUT_MAX ((off_t)64 << 20)

struct job {
	pid_t pid; /* 0: free */
	struct run *run;
	uint64_t began;
	uint64_t heartbeat;
	bool killed;
	int output;
	pid_t trunk; /* that this job has been handed to, or 0 */
};

bool sweep_keeps_daemons;

/* The first job is for the baseline and the trunk, which run alone. */
static struct job *jobs;
static size_t job_count;
static void (*on_tick)(void);
static size_t jobs_handed_on; /* they lie past job_count */
static int home = -1;	      /* the processor that this trunk forks on */
static bool forking;
static volatile sig_atomic_t interrupted;

void
jobs_open(size_t count, void (*tick)(void))
{
	jobs = host_grow(jobs, count + 1, sizeof(jobs[0]));
	for (; job_count <= count; job_count++)
		jobs[job_count] = (struct job){ .output = host_scratch_file() };
	on_tick = tick;
}

int
jobs_baseline_output(void)
{
	return jobs[0].output;
}

void
jobs_interrupt(void)
{
	interrupted = 1;
}

bool
jobs_interrupted(void)
{
	return interrupted != 0;
}

pid_t
sweep_fork(void)
{
	pid_t pid;

	forking = true;
	pid = fork();
	forking = false;
	if (pid == -1)
		host_stop(
		    "sweep: the host refused a process: %s", strerror(errno));
	return pid;
}

bool
sweep_is_forking(void)
{
	return forking;
}

/* Did it end in a way that it could not record itself?  If so, say how. */
static bool
describe_end(const struct job *job, int status, struct m9e_report *r)
{
	const struct run *run = job->run;
	const bool strict = settings.sweep_status || run->point == NULL;

	r->kind = M9_PANIC;
	r->fatal = job->killed || status != 0;
	if (job->killed) {
		r->kind = M9_DEADLOCK;
		m9e_sentence(r,
		    OVERDUE_SENTENCE
		    ", and blocks the signal that would show where");
	} else if (WIFSIGNALED(status)) {
		r->kind = WTERMSIG(status) == SIGABRT ? M9_PANIC : M9_FAULT;
		m9e_sentence(r, "the run was ended by signal %d (%s)",
		    WTERMSIG(status), strsignal(WTERMSIG(status)));
	} else if (WEXITSTATUS(status) != 0)
		m9e_sentence(r, "the run was stopped with status %d",
		    WEXITSTATUS(status));
	else if (strict && run->cut_short && run_is_variant(run))
		m9e_sentence(r, "the test failed an assertion");
	else if (strict && run->status != 0 &&
	    (!run_is_variant(run) || run->status != board->baseline.status))
		m9e_sentence(
		    r, "the program exited with status %d", run->status);
	return r->sentence[0] != '\0';
}

/* The simulator refused an option or a rule, and has said why. */
static _Noreturn void
pass_on_refusal(const struct job *job)
{
	struct m9e_text output = { 0 };

	output_read(job->output, 0, &output);
	fputs(text_string(&output), stderr);
	host_stop("sweep: the first run was stopped with status 2");
}

/* Some sanitizers do not call us, and are known only by what they print. */
static void
report_end(const struct job *job, int status)
{
	struct m9e_report printed = { .kind = M9_SANITIZER }, end = { 0 };
	struct run *run = job->run;

	if (!run->sanitized && !run->died &&
	    (run->point == NULL || run->failed != NULL) &&
	    output_sanitizer_report(
		job->output, printed.sentence, sizeof(printed.sentence)))
		send_report(run, &printed, job->output, false);
	if (describe_end(job, status, &end))
		send_report(run, &end, job->output, true);
}

static void
job_end(struct job *job, int status)
{
	job->pid = 0;
	if (job->run == &board->baseline)
		board->baseline_time = host_now() - job->began;
	if (job->run == &board->baseline && WIFEXITED(status) &&
	    WEXITSTATUS(status) == HOST_BAD_USE)
		pass_on_refusal(job);
	if (job->run != &board->trunk)
		report_end(job, status);
	job->run->done = true;
	if (run_is_variant(job->run))
		__atomic_add_fetch(&board->runs_done, 1, __ATOMIC_RELAXED);
	__atomic_add_fetch(&board->heartbeat, 1, __ATOMIC_RELAXED);
}

/* The trunk has no limit while it makes progress, or waits for a branch. */
static bool
is_overdue(struct job *job)
{
	const uint64_t heartbeat =
	    __atomic_load_n(&board->heartbeat, __ATOMIC_RELAXED);
	uint64_t limit = settings.sweep_timeout + GRACE;

	if (job->run == &board->trunk) {
		if (job->heartbeat != heartbeat)
			job->began = host_now();
		job->heartbeat = heartbeat;
		limit *= 2;
	}
	return host_now() - job->began > limit;
}

static void
discard_output(int output)
{
	if (ftruncate(output, 0) == -1)
		host_stop("sweep: cannot empty a file: %s", strerror(errno));
}

/* Return whether it is still running. */
static bool
job_poll(struct job *job)
{
	int status = 0;

	if (job->pid == 0)
		return false;
	if (interrupted) {
		kill(job->pid, SIGKILL);
		waitpid(job->pid, NULL, 0);
		job->pid = 0;
		return false;
	}
	if (waitpid(job->pid, &status, WNOHANG) != 0) {
		job_end(job, status);
		return false;
	}
	if (run_is_variant(job->run) &&
	    lseek(job->output, 0, SEEK_END) > OUTPUT_MAX)
		discard_output(job->output);
	if (is_overdue(job)) {
		job->killed = true;
		kill(job->pid, SIGKILL);
	}
	return true;
}

static void
wait_until_running(size_t at_most)
{
	const struct timespec tick = { .tv_nsec = TICK };
	sigset_t child, old;

	sigemptyset(&child);
	sigaddset(&child, SIGCHLD);
	sigprocmask(SIG_BLOCK, &child, &old);
	for (;;) {
		size_t running = 0;

		for (size_t i = 0; i < job_count; i++)
			running += job_poll(&jobs[i]);
		if (running <= at_most)
			break;
		if (on_tick != NULL)
			on_tick();
		sigtimedwait(&child, NULL, &tick);
	}
	sigprocmask(SIG_SETMASK, &old, NULL);
}

void
jobs_finish(void)
{
	wait_until_running(0);
}

void
jobs_await(const struct run *run)
{
	for (size_t running = job_count; running-- > 0 && !run->done;)
		wait_until_running(running);
}

void
jobs_split(void)
{
	const pid_t parent = getpid();

	for (; job_count > 2; jobs_handed_on++) {
		struct job *job = &jobs[--job_count];

		home = host_processor(job_count - 1);
		if ((job->trunk = sweep_fork()) != 0)
			continue;
		host_follow_parent(parent, SIGKILL);
		jobs[1] = *job;
		job_count = 2;
		jobs_handed_on = 0;
		return;
	}
	home = host_processor(0);
}

void
jobs_join(void)
{
	for (size_t i = 0; i < jobs_handed_on; i++)
		while (waitpid(jobs[job_count + i].trunk, NULL, 0) == -1 &&
		    errno == EINTR)
			continue;
}

/* A short run is faster where its parent's pages are in the cache. */
static pid_t
fork_at_home(void)
{
	pid_t pid;

	if (home == -1)
		return sweep_fork();
	host_threads_pin(home);
	pid = sweep_fork();
	host_threads_unpin();
	return pid;
}

/* A job is free for it. */
static bool
fork_run(struct run *run)
{
	const pid_t parent = getpid();
	struct job *job = &jobs[0];

	while (run_is_variant(run) && (++job)->pid != 0)
		continue;
	if (interrupted)
		return false;
	discard_output(job->output);
	*job = (struct job){
		.run = run, .began = host_now(), .output = job->output
	};
	if ((job->pid = fork_at_home()) != 0)
		return false;
	host_follow_parent(parent, SIGKILL);
	dup2(job->output, STDOUT_FILENO);
	dup2(job->output, STDERR_FILENO);
	on_tick = NULL;
	return true;
}

bool
jobs_fork(struct run *run)
{
	if (run_is_variant(run))
		wait_until_running(job_count - 2);
	return fork_run(run);
}

bool
jobs_branch(struct run *run)
{
	if (__atomic_load_n(&run->claimed, __ATOMIC_RELAXED))
		return false;
	wait_until_running(job_count - 2);
	return !__atomic_exchange_n(&run->claimed, true, __ATOMIC_RELAXED) &&
	    fork_run(run);
}
