#include <sys/auxv.h>
#include <sys/wait.h>

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/memory.h"
#include "host/process.h"
#include "host/static.h"

bool
host_is_static(void)
{
	const ElfW(Phdr) *segments = (const void *)getauxval(AT_PHDR);

	for (size_t i = getauxval(AT_PHNUM); i-- > 0;)
		if (segments[i].p_type == PT_INTERP)
			return false;
	return true;
}

/* Return an error number. */
static int
start(uintptr_t address, int output, pid_t *pid)
{
	char program[PATH_MAX] = "", number[32];
	char *const argv[] = { "addr2line", "-f", "-i", "-e", program, number,
		NULL };
	posix_spawn_file_actions_t actions;
	int error;

	if (readlink("/proc/self/exe", program, sizeof(program) - 1) == -1)
		return errno;
	snprintf(number, sizeof(number), "%#jx", (uintmax_t)address);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
	error = posix_spawnp(pid, argv[0], &actions, NULL, argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	return error;
}

/* What it prints, or NULL. */
static char *
ask(uintptr_t address)
{
	static char answer[4 * PATH_MAX]; /* [G] */
	static bool failed;		  /* [G] */
	size_t length = 0;
	int channel[2], error;
	pid_t pid = -1;

	if (failed || pipe2(channel, O_CLOEXEC) == -1)
		return NULL;
	error = start(address, channel[1], &pid);
	close(channel[1]);
	for (ssize_t n = 1; n > 0 || (n == -1 && errno == EINTR);)
		if ((n = read(channel[0], answer + length,
			 sizeof(answer) - 1 - length)) > 0)
			length += (size_t)n;
	close(channel[0]);
	if (error != 0) {
		failed = true;
		host_warn(
		    "a static program needs addr2line for file and line: %s",
		    strerror(error));
		return NULL;
	}
	while (waitpid(pid, NULL, 0) == -1 && errno == EINTR)
		continue;
	answer[length] = '\0';
	return answer;
}

/* Each function has two lines, its name and "file:line", the innermost first.
 */
void
addr2line_lookup(uintptr_t address, struct host_symbol *symbol)
{
	char *rest = ask(address), *function, *file, *colon;

	for (bool first = true; (function = strsep(&rest, "\n")) != NULL &&
	     (file = strsep(&rest, "\n")) != NULL &&
	     (colon = strrchr(file, ':')) != NULL;
	     first = false) {
		if (!first)
			symbol = symbol->inlined_in =
			    host_zalloc(sizeof(*symbol));
		*colon = '\0';
		symbol->function = *function != '?' ? function : NULL;
		symbol->line = (int)strtol(colon + 1, NULL, 10);
		symbol->file = symbol->line != 0 ? file : NULL;
	}
}
