/* The flags that say what to compile against, which other commands have too. */
#ifndef CLI_BUILD_H
#define CLI_BUILD_H

#include "build/program.h"
#include "cli/flags.h"

struct flag_table program_flag_table(struct program *);

#endif
