/* The main() of a program that is run as "PROGRAM SCENARIO bug|fixed". */
#ifndef RACES_SCENARIO_H
#define RACES_SCENARIO_H

#include "kernel.h"

struct scenario {
	const char *name;
	void (*run)(void);
};

#define SCENARIO(name)      \
	{                   \
#name, name \
	}

static bool bug;

static int
run_scenario(const struct scenario *s, int argc, char **argv)
{
	bug = argc > 2 && strcmp(argv[2], "bug") == 0;
	for (; argc > 1 && s->name != NULL; s++)
		if (strcmp(argv[1], s->name) == 0) {
			s->run();
			return 0;
		}
	m9_fail("no such scenario");
}

#endif
