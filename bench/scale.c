/*
 * scale JOB COUNT
 *
 * Print the microseconds that a job of this size takes, and the KiB by which
 * the process grows.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clock.h"
#include "jobs.h"

static long
peak_memory(void)
{
	FILE *status = fopen("/proc/self/status", "re");
	char line[128];
	long peak = 0;

	/* getrusage(2) would count the shell that this process was before. */
	while (status != NULL && fgets(line, sizeof(line), status) != NULL)
		if (strncmp(line, "VmHWM:", 6) == 0)
			peak = strtol(line + 6, NULL, 10);
	if (status == NULL)
		err(1, "/proc/self/status");
	fclose(status);
	return peak;
}

int
main(int argc, char **argv)
{
	const size_t count = argc == 3 ? strtoul(argv[2], NULL, 10) : 0;
	const long before = peak_memory();
	const struct job *job = jobs;
	double elapsed;

	while (
	    count != 0 && job->name != NULL && strcmp(job->name, argv[1]) != 0)
		job++;
	if (count == 0 || job->name == NULL)
		errx(2,
		    "usage: scale timers|tasks|sleepers|locks|maps|findings "
		    "COUNT");
	elapsed = -nanoseconds();
	job->run(count);
	elapsed += nanoseconds();
	if (jobs_done() != count)
		errx(1, "%zu %s of %zu were done", jobs_done(), job->name,
		    count);
	printf("%.1f %ld\n", elapsed / 1e3, peak_memory() - before);
	return 0;
}
