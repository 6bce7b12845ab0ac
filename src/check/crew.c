#include <sys/wait.h>

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "check/crew.h"
#include "check/job.h"
#include "host/memory.h"
#include "host/process.h"
#include "tool/files.h"

#define BAR_WIDTH 32

/* One for each file. */
struct worker {
	pid_t pid; /* 0 unless it is running */
	int results_file, output_file;
	const char *entries;
	size_t size;
	const char *complaint;
};

static volatile sig_atomic_t interrupted;

static void
interrupt(int signo)
{
	interrupted = signo;
}

/* A signal that was being ignored stays so.  These do not restart a wait. */
static void
on_interrupts(void (*handler)(int))
{
	static const int signals[] = HOST_INTERRUPTS;
	const struct sigaction action = { .sa_handler = handler };
	struct sigaction old;

	for (size_t i = 0; i < M9E_COUNT(signals); i++)
		if (sigaction(signals[i], NULL, &old) == 0 &&
		    old.sa_handler != SIG_IGN)
			sigaction(signals[i], &action, NULL);
}

/* In a worker.  A sweep that is terminated still tells what it has found. */
static void
wind_up(int signo)
{
	if (!job_interrupted) {
		job_interrupted = 1;
		kill(0, signo);
	}
}

static void
start(const struct check *c, const char *file, struct worker *w)
{
	const pid_t parent = getpid();

	w->results_file = host_scratch_file();
	w->output_file = host_scratch_file();
	fflush(NULL);
	if ((w->pid = fork()) == -1)
		host_stop("cannot start a process: %s", strerror(errno));
	if (w->pid != 0)
		return;
	setpgid(0, 0);
	on_interrupts(SIG_DFL);
	signal(SIGTERM, wind_up);
	host_follow_parent(parent, SIGTERM);
	dup2(w->output_file, STDOUT_FILENO);
	dup2(w->output_file, STDERR_FILENO);
	job_check(c, file, w->results_file);
	host_exit(job_interrupted ? HOST_BAD_USE : HOST_CLEAN);
}

static const char *
drain(int fd, size_t *size)
{
	struct m9e_text t = { 0 };
	char buffer[4096];
	ssize_t n;

	while ((n = pread(fd, buffer, sizeof(buffer), (off_t)t.length)) > 0)
		text_add(&t, buffer, (size_t)n);
	close(fd);
	*size = t.length;
	return text_string(&t);
}

static void
finish(struct worker *w, int status)
{
	size_t length;
	const char *said = drain(w->output_file, &length);

	w->pid = 0;
	w->entries = drain(w->results_file, &w->size);
	if (status == 0)
		w->complaint = NULL;
	else if (interrupted)
		w->complaint = INTERRUPTED;
	else if (WIFEXITED(status))
		w->complaint = said;
	else
		w->complaint = format("%sits check was ended by signal %d",
		    said, WTERMSIG(status));
}

static void
show_progress(size_t done, size_t count)
{
	char bar[BAR_WIDTH + 1] = { 0 };

	if (count < 2 || !isatty(STDERR_FILENO))
		return;
	memset(bar, '.', BAR_WIDTH);
	memset(bar, '#', done * BAR_WIDTH / count);
	if (done == count)
		fputs("\r\033[K", stderr);
	else
		fprintf(
		    stderr, "\rmalloc9: [%s] %zu/%zu files", bar, done, count);
}

/* Return how many ended, which is none if a signal came first. */
static size_t
reap(struct worker *workers, size_t count)
{
	int status;
	pid_t pid;

	for (size_t i = 0; interrupted && i < count; i++)
		if (workers[i].pid != 0)
			kill(workers[i].pid, SIGTERM);
	if ((pid = wait(&status)) == -1)
		return 0;
	for (size_t i = 0; i < count; i++)
		if (workers[i].pid == pid) {
			finish(&workers[i], status);
			return 1;
		}
	return 0;
}

int
crew_run(const struct check *c, struct results *all)
{
	const size_t count = c->drivers.count;
	struct worker *workers = host_zalloc(count * sizeof(*workers));
	size_t started = 0, done = 0;

	for (size_t i = 0; i < count; i++)
		workers[i] =
		    (struct worker){ .entries = "", .complaint = INTERRUPTED };
	signal(SIGCHLD, SIG_DFL);
	on_interrupts(interrupt);
	while (done < (interrupted ? started : count)) {
		show_progress(done, count);
		if (!interrupted && started < count &&
		    started - done < c->jobs) {
			start(c, c->drivers.at[started], &workers[started]);
			started++;
		} else
			done += reap(workers, started);
	}
	show_progress(count, count);
	on_interrupts(SIG_DFL);
	all->partial = interrupted != 0;
	for (size_t i = 0; i < count; i++)
		results_add(all, c->drivers.at[i], workers[i].entries,
		    workers[i].size, workers[i].complaint);
	free(workers);
	return interrupted;
}
