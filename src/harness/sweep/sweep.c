#include <sys/wait.h>

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/check.h"
#include "harness/sweep/jobs.h"
#include "harness/sweep/protocol.h"
#include "harness/sweep/run.h"
#include "harness/sweep/summary.h"
#include "harness/sweep/sweep.h"
#include "heap/heap.h"
#include "host/giant.h"
#include "host/memory.h"
#include "host/process.h"
#include "report/trace.h"

#define BAR_WIDTH 32
#define IN_A_RUN  (-1)

static int command_pipe = -1;
static struct replay replay;
static uint64_t sweeps_begun; /* [G] */
static bool replaying;	      /* inside the scenario that replay names */

static void
show_progress(void)
{
	static uint64_t shown;
	const size_t done =
	    __atomic_load_n(&board->runs_done, __ATOMIC_RELAXED);
	char bar[BAR_WIDTH + 1] = { 0 };

	if (host_now() - shown < 50 * M9_MSEC)
		return;
	shown = host_now();
	memset(bar, '.', BAR_WIDTH);
	memset(bar, '#', done * BAR_WIDTH / board->run_count);
	fprintf(stderr, "\rmalloc9: [%s] %zu/%zu runs", bar, done,
	    board->run_count);
}

/* Fork a run.  True in the run. */
static bool
start(struct run *run, const struct sigaction *program_on_term)
{
	if (!jobs_fork(run))
		return false;
	sigaction(SIGTERM, program_on_term, NULL);
	sweep_run_begin(run);
	return true;
}

static void
end_everything(int signo)
{
	(void)signo;
	kill(0, SIGKILL);
}

/* All runs, and whatever they start, share a group that dies as one. */
static void
become_server(pid_t parent, struct sigaction *program_on_term)
{
	const struct sigaction action = { .sa_handler = end_everything };
	const int nothing = open("/dev/null", O_RDONLY);
	sigset_t term;

	setpgid(0, 0);
	sigaction(SIGTERM, &action, program_on_term);
	sigemptyset(&term);
	sigaddset(&term, SIGTERM);
	sigprocmask(SIG_UNBLOCK, &term, NULL);
	signal(SIGTTOU, SIG_IGN);
	signal(SIGCHLD, SIG_DFL);
	host_follow_parent(parent, SIGTERM);
	if (nothing > STDIN_FILENO) {
		dup2(nothing, STDIN_FILENO);
		close(nothing);
	}
}

/* True in each run, and false in the server once all have ended. */
static bool
make_runs(const struct sigaction *on_term)
{
	const bool terminal = isatty(STDERR_FILENO) != 0;
	size_t jobs =
	    settings.sweep_jobs != 0 ? settings.sweep_jobs : host_cores();

	board_add_runs();
	if (jobs > board->run_count)
		jobs = board->run_count;
	jobs_open(jobs, terminal ? show_progress : NULL);
	if (settings.sweep_share && start(&board->trunk, on_term))
		return true;
	jobs_finish();
	for (size_t i = 0; i < board->run_count; i++)
		if (!board->runs[i].done && start(&board->runs[i], on_term))
			return true;
	jobs_finish();
	if (terminal)
		fputs("\r\033[K", stderr);
	return false;
}

/* This returns only in the runs. */
static void
serve(pid_t parent, uint64_t number, int *status)
{
	struct sigaction on_term;
	struct summary summary;

	become_server(parent, &on_term);
	if (command_pipe != -1)
		close(command_pipe);
	heap_keep_all();
	summary_open(&summary, number);
	board_open();
	board->of_scenario = number != 0;
	jobs_open(0, NULL);
	if (start(&board->baseline, &on_term)) {
		if (number == 0 && settings.trace[0] != '\0')
			trace_open(settings.trace);
		return;
	}
	jobs_finish();
	if (board->too_many)
		host_stop("sweep: more than %d allocations may fail; try "
			  "--unique (sweep_unique=1)",
		    POINTS_MAX);
	if (summary_read_baseline(&summary) && board->point_count != 0 &&
	    make_runs(&on_term))
		return;
	*status = summary_conclude(&summary);
	_exit(HOST_CLEAN);
}

/*
 * The server is a process of its own, so that the caller keeps its signals,
 * its children and its place at the terminal.  The result comes back in shared
 * memory, since a caller may reap or ignore whatever child it has.
 */
static int
sweep(uint64_t number)
{
	const pid_t parent = getpid();
	siginfo_t end = { 0 };
	int *const shared = host_map(sizeof(int), true);
	pid_t server;
	int status;

	*shared = HOST_BAD_USE;
	fflush(NULL);
	if ((server = sweep_fork()) == 0) {
		serve(parent, number, shared);
		return IN_A_RUN;
	}
	while (waitid(P_PID, (id_t)server, &end, WEXITED | WNOWAIT) == -1 &&
	    errno == EINTR)
		continue;
	kill(-server, SIGKILL);
	waitpid(server, NULL, 0);
	if (end.si_code == CLD_KILLED || end.si_code == CLD_DUMPED)
		host_warn(
		    "sweep: its server was ended by signal %d", end.si_status);
	status = *shared;
	host_unmap(shared, sizeof(int));
	return status;
}

const char *
sweep_command_options(void)
{
	const char *value = getenv(SWEEP_VARIABLE);
	char *options;

	if (value == NULL)
		return NULL;
	command_pipe = (int)strtol(value, &options, 10);
	if (write(command_pipe, &(char){ SWEEP_HELLO }, 1) != 1)
		host_stop("%s is set, but not by the malloc9 command",
		    SWEEP_VARIABLE);
	fcntl(command_pipe, F_SETFD, FD_CLOEXEC);
	/* Programs that this one starts are not swept. */
	unsetenv(SWEEP_VARIABLE);
	return options;
}

void
sweep_boot(void)
{
	int status;

	replay = settings.replay;
	if (command_pipe == -1) {
		if (replay.mode != 0 && replay.sweep == 0)
			sweep_replay_begin(&replay);
		return;
	}
	if (replay.mode != 0)
		host_stop("sweep: MALLOC9_OPTIONS asks for a replay; run the "
			  "program by itself for that");
	if ((status = sweep(0)) == IN_A_RUN)
		return;
	if (write(command_pipe, &(char){ (char)('0' + status) }, 1) != 1)
		status = HOST_BAD_USE;
	_exit(status);
}

void
sweep_exiting(void)
{
	if (replay.sweep > sweeps_begun)
		host_stop("replay: sweep %ju was never reached; the program "
			  "made %ju",
		    (uintmax_t)replay.sweep, (uintmax_t)sweeps_begun);
}

static int
run_scenario(void (*scenario)(void *), void *arg)
{
	size_t before;

	giant_enter();
	before = findings_open();
	giant_leave();
	(void)M9_TRY_(M9_TRY_STOP, M9_ANY_KIND, scenario(arg));
	if (check_all(true, "the scenario ended") > before)
		return HOST_FINDINGS;
	return HOST_CLEAN;
}

int
m9_sweep(void (*scenario)(void *), void *arg)
{
	uint64_t number;
	int status;

	/* The sweep or replay around this one covers it. */
	if (replay.sweep != 0 ? replaying : sweep_run_is_active()) {
		m9_keep_all();
		return run_scenario(scenario, arg);
	}
	giant_enter();
	number = ++sweeps_begun;
	giant_leave();
	if (replay.sweep == number) {
		replaying = true;
		m9_keep_all();
		sweep_replay_begin(&replay);
	} else if (replay.sweep != 0) {
		/* It ran in children, and left this process as it was. */
		return HOST_CLEAN;
	} else if ((status = sweep(number)) != IN_A_RUN)
		return status;
	status = run_scenario(scenario, arg);
	sweep_run_end();
	replaying = false;
	return status;
}
