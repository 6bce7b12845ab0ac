#include <sys/wait.h>

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/launch.h"
#include "harness/sweep/protocol.h"
#include "host/process.h"
#include "report/text.h"

#define CANNOT_RUN   'x' /* on the pipe, from our own child */
#define POLL_MS	     100
#define VARIABLE_MAX 65536		/* Linux refuses one of twice that */
#define REPORT_TIME  (30 * HOST_SECOND) /* after an interrupt */

struct answers {
	unsigned hellos; /* a script may start several programs */
	unsigned results;
	int worst;
	bool cannot_run;
	bool closed;
};

static volatile sig_atomic_t group, interrupt;

/* The program has a group of its own.  Its sweep reports, and then it ends. */
static void
interrupted(int signo)
{
	if (interrupt == 0)
		kill(-group, SIGTERM);
	interrupt = signo;
}

static void
pass_command(char *const *argv)
{
	struct m9e_text command = { 0 };

	text_command(&command, argv);
	if (command.length < VARIABLE_MAX && strchr(argv[0], '=') == NULL)
		setenv(SWEEP_COMMAND_VARIABLE, text_string(&command), 1);
}

static _Noreturn void
become_program(
    char *const *argv, const char *options, int pipe_fd, pid_t parent)
{
	struct m9e_text request = { 0 };
	const int nothing = open("/dev/null", O_RDONLY);

	setpgid(0, 0);
	signal(SIGTTOU, SIG_IGN);
	host_follow_parent(parent, SIGKILL);
	if (nothing > STDIN_FILENO) {
		dup2(nothing, STDIN_FILENO);
		close(nothing);
	}
	m9e_append(&request, "%d%s", pipe_fd, options);
	setenv(SWEEP_VARIABLE, text_string(&request), 1);
	pass_command(argv);
	/* Tests without our glue are known by cmocka's default output. */
	setenv("CMOCKA_MESSAGE_OUTPUT", "STDOUT", 1);
	execvp(argv[0], argv);
	host_warn("cannot run \"%s\": %s%s", argv[0], strerror(errno),
	    errno == ENOENT && strchr(argv[0], '/') == NULL ?
		" (a program in this folder needs ./ in front)" :
		"");
	_exit(
	    write(pipe_fd, &(char){ CANNOT_RUN }, 1) == 1 ? HOST_BAD_USE : 127);
}

/* False once the pipe is closed, or has nothing for now. */
static bool
listen_once(int fd, int milliseconds, struct answers *a)
{
	struct pollfd ready = { .fd = fd, .events = POLLIN };
	char c;

	if (poll(&ready, 1, milliseconds) != 1)
		return false;
	if (read(fd, &c, 1) != 1) {
		a->closed = true;
		poll(NULL, 0, milliseconds != 0 ? 1 : 0);
		return false;
	}
	if (c == SWEEP_HELLO)
		a->hellos++;
	else if (c == CANNOT_RUN)
		a->cannot_run = true;
	else {
		a->results++;
		a->worst = c - '0' > a->worst ? c - '0' : a->worst;
	}
	return true;
}

static bool
has_ended(pid_t pid)
{
	siginfo_t info = { 0 };

	return waitid(P_PID, (id_t)pid, &info, WEXITED | WNOHANG | WNOWAIT) ==
	    -1 ||
	    info.si_pid != 0;
}

int
launch(char *const *argv, const char *options, uint64_t patience)
{
	static const int fatal[] = HOST_INTERRUPTS;
	const uint64_t began = host_now();
	const pid_t parent = getpid();
	struct answers a = { 0 };
	int channel[2], status = 0;
	pid_t pid;

	signal(SIGCHLD, SIG_DFL);
	if (pipe(channel) == -1 || (pid = fork()) == -1)
		host_stop("cannot start a process: %s", strerror(errno));
	if (pid == 0) {
		close(channel[0]);
		become_program(argv, options, channel[1], parent);
	}
	setpgid(pid, pid);
	group = pid;
	for (size_t i = 0; i < M9E_COUNT(fatal); i++)
		if (signal(fatal[i], interrupted) == SIG_IGN)
			signal(fatal[i], SIG_IGN);
	close(channel[1]);
	while (!has_ended(pid) && interrupt == 0 &&
	    (a.hellos != 0 || host_now() - began < patience + HOST_SECOND))
		listen_once(channel[0], POLL_MS, &a);
	for (const uint64_t until = host_now() + REPORT_TIME; interrupt != 0 &&
	     a.hellos != 0 && !a.closed && host_now() < until;)
		listen_once(channel[0], POLL_MS, &a);
	while (listen_once(channel[0], 0, &a))
		continue;
	kill(-pid, SIGKILL);
	waitpid(pid, &status, 0);
	if (interrupt != 0)
		host_obey(interrupt);
	if (a.hellos == 0 && !a.cannot_run)
		host_warn(
		    "\"%s\" is not linked with malloc9: it never answered "
		    "(see pkg-config --libs malloc9-<dialect>)",
		    argv[0]);
	else if (a.results < a.hellos && WIFSIGNALED(status))
		host_warn(
		    "\"%s\" was ended by signal %d before its sweep was done",
		    argv[0], WTERMSIG(status));
	return a.hellos != 0 && a.results == a.hellos ? a.worst : HOST_BAD_USE;
}
