#include <sys/wait.h>

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "host/process.h"
#include "tool/files.h"
#include "tool/run.h"

#define NOT_FOUND 127

void
task_add(struct task *t, ...)
{
	va_list ap;

	va_start(ap, t);
	for (const char *word; (word = va_arg(ap, const char *)) != NULL;)
		words_add(&t->argv, word);
	va_end(ap);
}

static _Noreturn void
become(const struct task *t, int output, pid_t parent)
{
	host_follow_parent(parent, SIGTERM);
	if (output != -1) {
		dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
		dup2(output, STDOUT_FILENO);
		dup2(output, STDERR_FILENO);
	}
	WORDS_FOREACH(setting, &t->environment)
		if (strchr(setting, '=') != NULL)
			putenv(format("%s", setting));
		else
			unsetenv(setting);
	if (t->folder == NULL || chdir(t->folder) == 0)
		execvp(t->argv.at[0], t->argv.at);
	host_warn("cannot run \"%s\": %s", t->argv.at[0], strerror(errno));
	_exit(NOT_FOUND);
}

static void
collect(const struct task *t, int fd, pid_t pid)
{
	const uint64_t began = host_now();
	struct pollfd ready = { .fd = fd, .events = POLLIN };
	char buffer[4096];
	ssize_t n = 1;

	while (n > 0 || (n == -1 && errno == EINTR)) {
		const uint64_t spent = host_now() - began;

		if (t->time_limit != 0 && spent > t->time_limit)
			kill(
			    pid, spent / 2 > t->time_limit ? SIGKILL : SIGTERM);
		if (t->time_limit != 0 && spent / 3 > t->time_limit)
			break;
		if (poll(&ready, 1, 200) == 1 &&
		    (n = read(fd, buffer, sizeof(buffer))) > 0)
			text_add(t->output, buffer, (size_t)n);
	}
}

int
task_run(const struct task *t)
{
	const pid_t parent = getpid();
	int channel[2] = { -1, -1 }, status = 0;
	pid_t pid;

	fflush(NULL);
	if ((t->output != NULL && pipe2(channel, O_CLOEXEC) == -1) ||
	    (pid = fork()) == -1)
		host_stop("cannot start a process: %s", strerror(errno));
	if (pid == 0)
		become(t, channel[1], parent);
	if (t->output != NULL) {
		close(channel[1]);
		collect(t, channel[0], pid);
		close(channel[0]);
	}
	while (waitpid(pid, &status, 0) == -1 && errno == EINTR)
		continue;
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

void
task_must(struct task *t)
{
	struct m9e_text own = { 0 };

	if (t->output == NULL)
		t->output = &own;
	if (task_run(t) != 0) {
		fputs(text_string(t->output), stderr);
		host_stop("%s failed", t->argv.at[0]);
	}
	if (t->output == &own)
		t->output = NULL;
}

const char *
program_among(const char *const *names)
{
	struct words folders = { 0 };

	words_split(
	    &folders, getenv("PATH") != NULL ? getenv("PATH") : "", ":");
	for (; *names != NULL; names++)
		WORDS_FOREACH(folder, &folders)
			if (access(format("%s/%s", folder, *names), X_OK) == 0)
				return *names;
	return NULL;
}

void
words_parse(struct words *w, const char *s)
{
	while (s != NULL && *(s += strspn(s, " \t\n")) != '\0') {
		struct m9e_text word = { 0 };
		char quote = '\0';

		for (; *s != '\0' &&
		     (quote != '\0' || strchr(" \t\n", *s) == NULL);
		     s++)
			if (*s == quote)
				quote = '\0';
			else if (quote == '\0' && (*s == '"' || *s == '\''))
				quote = *s;
			else {
				s +=
				    *s == '\\' && quote != '\'' && s[1] != '\0';
				text_add(&word, s, 1);
			}
		words_add(w, text_string(&word));
	}
}
