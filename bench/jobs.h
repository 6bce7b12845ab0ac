/* The kernel code that scale.c times. */
#ifndef BENCH_JOBS_H
#define BENCH_JOBS_H

#include <stddef.h>

struct job {
	const char *name;
	void (*run)(size_t count);
};

/* It ends with a name of NULL. */
extern const struct job jobs[];

/* How many of them have fired, run, woken and so on. */
size_t jobs_done(void);

#endif
