/*
 * launch COUNT PROGRAM ARG...
 *
 * Run a program COUNT times, with FAIL_NTH counting up, and print the
 * microseconds that it all took, and the KiB of its largest process.
 */
#include <sys/resource.h>
#include <sys/wait.h>

#include <err.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "clock.h"

int
main(int argc, char **argv)
{
	const long count = argc > 2 ? strtol(argv[1], NULL, 10) : 0;
	posix_spawn_file_actions_t quiet;
	struct rusage usage;
	double began;

	if (count <= 0)
		errx(2, "usage: launch COUNT PROGRAM ARG...");
	posix_spawn_file_actions_init(&quiet);
	posix_spawn_file_actions_addopen(
	    &quiet, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
	began = nanoseconds();
	for (long i = 1; i <= count; i++) {
		char nth[32];
		int status;
		pid_t pid;

		snprintf(nth, sizeof(nth), "%ld", i);
		setenv("FAIL_NTH", nth, 1);
		if (posix_spawnp(
			&pid, argv[2], &quiet, NULL, argv + 2, environ) != 0 ||
		    waitpid(pid, &status, 0) != pid || status != 0)
			errx(1, "%s failed", argv[2]);
	}
	getrusage(RUSAGE_CHILDREN, &usage);
	printf("%.1f %ld\n", (nanoseconds() - began) / 1e3, usage.ru_maxrss);
	return 0;
}
