#include <sys/wait.h>

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/check.h"
#include "harness/fresh.h"
#include "harness/sweep/jobs.h"
#include "harness/sweep/orders.h"
#include "harness/sweep/protocol.h"
#include "harness/sweep/results.h"
#include "harness/sweep/sweep.h"
#include "harness/unused.h"
#include "heap/heap.h"
#include "host/giant.h"
#include "host/memory.h"
#include "host/process.h"
#include "report/trace.h"

#define BAR_WIDTH 32

void (*sweep_reporter)(const struct summary *) = summary_print;

static int command_pipe = -1;
static const char *command_line = ""; /* that the command was given */
static struct replay replay;
static uint64_t sweeps_begun; /* [G] */
static bool replaying;	      /* inside the scenario that replay names */
static bool ran_elsewhere;
static bool races_wanted; /* of the next sweep, whatever the options say */

/* What the program had for SIGTERM, before it became the server. */
static struct sigaction program_on_term;

/* The scenario of m9_sweep() that this process is running. */
static struct {
	unsigned nested; /* in it, or in a sweep by the command */
	size_t open;	 /* findings, when the innermost began */
} scenario;

static void
show_progress(void)
{
	static uint64_t shown;
	const size_t done =
	    __atomic_load_n(&board->runs_done, __ATOMIC_RELAXED);
	const size_t total =
	    board->run_count + (settings.races ? settings.race_orders : 0);
	char bar[BAR_WIDTH + 1] = { 0 };

	if (host_now() - shown < 50 * M9_MSEC)
		return;
	shown = host_now();
	memset(bar, '.', BAR_WIDTH);
	memset(bar, '#', done < total ? done * BAR_WIDTH / total : BAR_WIDTH);
	fprintf(stderr, "\rmalloc9: [%s] %zu/%zu runs", bar, done, total);
}

/* Fork a run.  True in the run. */
static bool
start(struct run *run)
{
	if (!jobs_fork(run))
		return false;
	sigaction(SIGTERM, &program_on_term, NULL);
	if (command_pipe != -1)
		close(command_pipe);
	fresh_restart_daemons();
	if (run == &board->baseline && !board->of_scenario &&
	    settings.trace[0] != '\0')
		trace_open(settings.trace);
	sweep_run_begin(run);
	return true;
}

static void
interrupt(int signo)
{
	(void)signo;
	jobs_interrupt();
}

/* All runs, and whatever they start, share a group that dies as one. */
static void
become_server(pid_t parent)
{
	const struct sigaction action = { .sa_handler = interrupt,
		.sa_flags = SA_RESTART };
	const int nothing = open("/dev/null", O_RDONLY);
	sigset_t term;

	setpgid(0, 0);
	sigaction(SIGTERM, &action, &program_on_term);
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
make_runs(struct summary *summary)
{
	const bool terminal = isatty(STDERR_FILENO) != 0;
	size_t jobs =
	    settings.sweep_jobs != 0 ? settings.sweep_jobs : host_cores();

	if (jobs > board->run_count && !settings.races)
		jobs = board->run_count;
	jobs_open(jobs, terminal ? show_progress : NULL);
	if (settings.sweep_share && board->run_count != 0 &&
	    start(&board->trunk))
		return true;
	jobs_finish();
	for (size_t i = 0; i < board->run_count && !jobs_interrupted(); i++)
		if (!board->runs[i].done && start(&board->runs[i]))
			return true;
	jobs_finish();
	if (settings.races) {
		summary_read_runs(summary);
		if (orders_search(start))
			return true;
	}
	if (terminal)
		fputs("\r\033[K", stderr);
	return false;
}

static enum m9_verdict_
verdict_of(const struct summary *s)
{
	switch (s->result) {
	case RESULT_CLEAN:
	case RESULT_INCOMPLETE:
		return M9_PASSED_;
	case RESULT_FINDINGS:
	case RESULT_ALREADY_FAILS:
		return M9_FAILED_;
	case RESULT_NOTHING_TO_FAIL:
		return M9_NOTHING_TO_FAIL_;
	case RESULT_SKIPPED:
		return M9_SKIPPED_;
	case RESULT_UNJUDGED:
		/* In a sweep test, only a skip cuts a run short. */
		return s->counts.runs[RUN_CUT_SHORT] == board->run_count &&
			board->run_count != 0 ?
		    M9_SKIPPED_ :
		    M9_NOT_MADE_;
	default:
		return M9_NOT_MADE_;
	}
}

static int
status_of(enum m9_verdict_ verdict)
{
	if (verdict == M9_PASSED_ || verdict == M9_NOTHING_TO_FAIL_)
		return HOST_CLEAN;
	return verdict == M9_FAILED_ ? HOST_FINDINGS : HOST_BAD_USE;
}

/* Load the unwinder, and libdw if runs will need it, once for all of them. */
static void
warm_up(void)
{
	site_want_stacks(STACKS_FOR_SWEEP, true);
	(void)site_of_caller(M9E_CALLER);
	if (settings.suppressions[0] != '\0')
		(void)site_symbol(M9E_CALLER);
}

/* This returns only in the runs. */
static void
serve(pid_t parent, uint64_t number, enum m9_verdict_ *verdict)
{
	struct summary summary = { .number = number, .began = host_now() };

	become_server(parent);
	settings.races |= races_wanted;
	heap_keep_all();
	results_check(number);
	warm_up();
	board_open();
	board->of_scenario = number != 0;
	jobs_open(0, NULL);
	if (start(&board->baseline))
		return;
	jobs_finish();
	if (board->too_many)
		host_stop("sweep: more than %d allocations may fail; try "
			  "--unique (sweep_unique=1)",
		    POINTS_MAX);
	if (summary_read_baseline(&summary) && make_runs(&summary))
		return;
	/* Ctrl-C ends whoever reads our output too, but the files are wanted.
	 */
	signal(SIGPIPE, SIG_IGN);
	summary_conclude(&summary, jobs_interrupted());
	sweep_reporter(&summary);
	results_write(&summary);
	*verdict = verdict_of(&summary);
	if (getppid() != parent)
		kill(0, SIGKILL);
	_exit(HOST_CLEAN);
}

/*
 * The server is a process of its own, so that the caller keeps its signals,
 * its children and its place at the terminal.  The result comes back in shared
 * memory, since a caller may reap or ignore whatever child it has.
 */
static enum m9_verdict_
sweep(uint64_t number)
{
	const pid_t parent = getpid();
	enum m9_verdict_ verdict,
	    *const shared = host_map(sizeof(verdict), true);
	siginfo_t end;
	int interrupted;
	pid_t server;

	*shared = M9_NOT_MADE_;
	fflush(NULL);
	if ((server = sweep_fork()) == 0) {
		serve(parent, number, shared);
		return M9_IN_A_RUN_;
	}
	interrupted = host_await(server, &end);
	kill(-server, SIGKILL);
	waitpid(server, NULL, 0);
	if (interrupted != 0)
		host_obey(interrupted);
	if (end.si_code == CLD_KILLED || end.si_code == CLD_DUMPED)
		host_warn(
		    "sweep: its server was ended by signal %d", end.si_status);
	verdict = *shared;
	host_unmap(shared, sizeof(verdict));
	return verdict;
}

/* A script may start several programs, so only a plain wrapper is kept. */
const char *
sweep_command_line(void)
{
	static struct m9e_text line;
	struct m9e_text own = { 0 };
	const size_t length = strlen(command_line);

	text_command(&own, host_arguments());
	text_clear(&line);
	if (length > own.length &&
	    strcmp(command_line + length - own.length, own.bytes) == 0 &&
	    strstr(command_line, "MALLOC9_OPTIONS=") == NULL)
		m9e_append(&line, "%s", command_line);
	else
		/* env would take a path with = in it for one more variable. */
		m9e_append(&line, "%s%s",
		    strchr(host_arguments()[0], '=') != NULL ?
			" sh -c 'exec \"$0\" \"$@\"'" :
			"",
		    own.bytes);
	text_free(&own);
	return text_string(&line);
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
	if (getenv(SWEEP_COMMAND_VARIABLE) != NULL)
		command_line = getenv(SWEEP_COMMAND_VARIABLE);
	/* Programs that this one starts are not swept. */
	unsetenv(SWEEP_COMMAND_VARIABLE);
	unsetenv(SWEEP_VARIABLE);
	return options;
}

void
sweep_boot(void)
{
	enum m9_verdict_ verdict;
	int status;

	replay = settings.replay;
	if (command_pipe == -1) {
		if (replay_is_given(&replay) && replay.sweep == 0)
			sweep_replay_begin(&replay);
		return;
	}
	if (replay_is_given(&replay))
		host_stop("sweep: MALLOC9_OPTIONS asks for a replay; run the "
			  "program by itself for that");
	if ((verdict = sweep(0)) == M9_IN_A_RUN_)
		return;
	status = status_of(verdict);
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

bool
sweep_ran_elsewhere(void)
{
	const bool did = ran_elsewhere;

	ran_elsewhere = false;
	return did;
}

void
sweep_progress_save(struct sweep_progress *p)
{
	p->sweeps_begun = sweeps_begun;
	sweep_run_save(&p->run);
}

void
sweep_progress_restore(const struct sweep_progress *p)
{
	sweeps_begun = p->sweeps_begun;
	sweep_run_restore(&p->run);
}

static enum m9_verdict_
begin_scenario(void)
{
	giant_enter();
	heap_keep_all();
	scenario.open = findings_open();
	giant_leave();
	ran_elsewhere = false;
	return M9_IN_A_RUN_;
}

static enum m9_verdict_
begin(void)
{
	enum m9_verdict_ verdict;
	uint64_t number;

	/* The sweep or replay around this one covers it. */
	if (replay.sweep != 0 ? replaying : sweep_run_is_active()) {
		scenario.nested++;
		return begin_scenario();
	}
	giant_enter();
	number = ++sweeps_begun;
	giant_leave();
	ran_elsewhere = true;
	if (replay.sweep == number) {
		replaying = true;
		sweep_replay_begin(&replay);
	} else if (replay.sweep != 0) {
		/* It ran in children, and left this process as it was. */
		return M9_PASSED_;
	} else if ((verdict = sweep(number)) != M9_IN_A_RUN_)
		return verdict;
	return begin_scenario();
}

enum m9_verdict_
m9_sweep_begin_(void)
{
	races_wanted = false;
	return begin();
}

enum m9_verdict_
m9_races_begin_(void)
{
	races_wanted = true;
	return begin();
}

enum m9_verdict_
m9_sweep_check_(void)
{
	return check_all(true, "the scenario ended") > scenario.open ?
	    M9_FAILED_ :
	    M9_PASSED_;
}

void
m9_sweep_end_(void)
{
	if (scenario.nested != 0) {
		scenario.nested--;
		return;
	}
	if (sweep_run_is_baseline())
		unused_report_own();
	sweep_run_end();
	replaying = false;
}

void
m9_sweep_abandon_(void)
{
	if (scenario.nested != 0)
		scenario.nested--;
	else
		replaying = false;
}

static int
sweep_function(enum m9_verdict_ verdict, void (*fn)(void *), void *arg)
{
	if (verdict == M9_IN_A_RUN_) {
		const size_t open = scenario.open;

		(void)M9_TRY_(M9_TRY_STOP, M9_ANY_KIND, fn(arg));
		scenario.open = open;
		verdict = m9_sweep_check_();
		m9_sweep_end_();
	}
	ran_elsewhere = false;
	return status_of(verdict);
}

int
m9_sweep(void (*fn)(void *), void *arg)
{
	return sweep_function(m9_sweep_begin_(), fn, arg);
}

int
m9_sweep_races(void (*fn)(void *), void *arg)
{
	return sweep_function(m9_races_begin_(), fn, arg);
}
