/* Keeping what a framework prints about one test, to pass it on as a verdict.
 */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include <malloc9/hooks.h>

#include "harness/sweep/output.h"
#include "host/process.h"

static int scratch = -1;
static int saved[STDERR_FILENO + 1];

void
m9_capture_(void)
{
	if (scratch != -1)
		return;
	fflush(NULL);
	scratch = host_scratch_file();
	for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++) {
		saved[fd] = fcntl(fd, F_DUPFD_CLOEXEC, 0);
		dup2(scratch, fd);
	}
}

const char *
m9_captured_(void)
{
	static struct m9e_text text;

	text_clear(&text);
	if (scratch == -1)
		return "";
	fflush(NULL);
	for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++) {
		dup2(saved[fd], fd);
		close(saved[fd]);
	}
	output_read(scratch, 0, &text);
	close(scratch);
	scratch = -1;
	return text_string(&text);
}
