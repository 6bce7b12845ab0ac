/*
 * A function run as if it were a whole program.  Use this from a plain
 * cmocka_unit_test(): the child would inherit the catch of an m9_unit_test().
 */
#ifndef TESTS_SUPPORT_CHILD_H
#define TESTS_SUPPORT_CHILD_H

#include <sys/resource.h>
#include <sys/wait.h>

#include <signal.h>
#include <stdlib.h>

#include "support/capture.h"

#define SIGNALLED(signo) (128 + (signo))

struct child {
	int status; /* as a shell gives it */
	char out[CAPTURE_MAX];
	char err[CAPTURE_MAX];
};

/* The result lasts until the next call. */
static inline const struct child *
run_child(void (*program)(void), const char *options)
{
	static struct child child;
	FILE *out = capture_file(), *err = capture_file();
	int status;
	pid_t pid;

	fflush(NULL);
	if ((pid = fork()) == 0) {
		setrlimit(RLIMIT_CORE, &(struct rlimit){ 0, 0 });
		dup2(fileno(out), STDOUT_FILENO);
		dup2(fileno(err), STDERR_FILENO);
		signal(SIGSEGV, SIG_DFL);
		signal(SIGBUS, SIG_DFL);
		m9_reset();
		if (m9_set_defaults(options) != 0)
			_exit(2);
		program();
		exit(0);
	}
	assert_true(pid > 0);
	assert_int_equal(waitpid(pid, &status, 0), pid);
	child.status = WIFEXITED(status) ? WEXITSTATUS(status) :
					   SIGNALLED(WTERMSIG(status));
	capture_read(out, child.out);
	capture_read(err, child.err);
	return &child;
}

#endif
