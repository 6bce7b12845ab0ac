#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/restart.h"
#include "host/process.h"
#include "report/words.h"

/* It holds the number of a file of outcomes. */
#define VARIABLE "MALLOC9_RESTARTED"

static int outcomes = -1;
static off_t recalled; /* bytes of that file */
static struct words environment;
static char folder[PATH_MAX];

void
restart_boot(void)
{
	const char *value = getenv(VARIABLE);

	if (value == NULL)
		return;
	outcomes = (int)strtol(value, NULL, 10);
	fcntl(outcomes, F_SETFD, FD_CLOEXEC);
	unsetenv(VARIABLE);
	m9_capture_();
}

bool
restart_recall(struct fresh_outcome *outcome)
{
	if (outcomes == -1 ||
	    pread(outcomes, outcome, sizeof(*outcome), recalled) !=
		sizeof(*outcome))
		return false;
	if ((recalled += (off_t)sizeof(*outcome)) ==
	    lseek(outcomes, 0, SEEK_END))
		m9_captured_();
	return true;
}

/* The test may change these. */
void
restart_prepare(void)
{
	for (char *const *entry = environ; *entry != NULL; entry++)
		words_add(&environment, *entry);
	if (getcwd(folder, sizeof(folder)) == NULL)
		folder[0] = '\0';
}

void
restart(const struct fresh_outcome *outcome)
{
	char program[PATH_MAX] = { 0 };

	if (outcomes == -1)
		outcomes = host_scratch_file();
	words_addf(&environment, VARIABLE "=%d", outcomes);
	fflush(NULL);
	host_dump_coverage();
	if (write(outcomes, outcome, sizeof(*outcome)) == sizeof(*outcome) &&
	    fcntl(outcomes, F_SETFD, 0) == 0 &&
	    (folder[0] == '\0' || chdir(folder) == 0) &&
	    readlink("/proc/self/exe", program, sizeof(program) - 1) > 0)
		execve(program, host_arguments(), environment.at);
	host_stop("cannot start the program again for the next fresh test: %s",
	    strerror(errno));
}
