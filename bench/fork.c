/*
 * fork COUNT
 *
 * The least that a run in a process of its own can cost: fork, exit and wait.
 * Print the microseconds for COUNT of them.
 */
#include <sys/wait.h>

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "clock.h"

int
main(int argc, char **argv)
{
	const long count = argc == 2 ? strtol(argv[1], NULL, 10) : 0;
	const double began = nanoseconds();

	if (count <= 0)
		errx(2, "usage: fork COUNT");
	for (long i = 0; i < count; i++) {
		const pid_t pid = fork();

		if (pid == 0)
			_exit(0);
		if (pid == -1 || waitpid(pid, NULL, 0) != pid)
			err(1, "fork");
	}
	printf("%.1f\n", (nanoseconds() - began) / 1e3);
	return 0;
}
