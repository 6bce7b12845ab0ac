/* The commands of malloc9(1).  Each is given its own name as argv[0]. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include <stdio.h>

int check_command(int argc, char **argv);
int sweep_command(int argc, char **argv);
int build_command(int argc, char **argv);

/* For malloc9_add_test(), and for the rules that Ninja is given. */
int step_command(int argc, char **argv);

void check_usage(FILE *);
void sweep_usage(FILE *);
void build_usage(FILE *);

/* That of every command. */
void usage(FILE *);

#endif
