/*
 * What "malloc9 check" tells the engine about the code under test.  The command
 * generates a file that includes subject_roster.h and fills this in.
 */
#ifndef ENGINE_SUBJECT_H
#define ENGINE_SUBJECT_H

#include "engine/autoconf.h"

/* What it means if a function's last block starts on a line. */
enum m9e_ending {
	M9E_ENDS_EARLY = 'e',	/* it has left by a return or goto on the way */
	M9E_ENDS_CLEANUP = 'c', /* the same, and this is where the goto led */
	M9E_ENDS_WHOLE = 'w',	/* it is past the last of those */
	M9E_ENDS_EITHER = '-'	/* every way out may pass here */
};

struct m9e_subject {
	const struct m9e_symbol *symbols; /* ending in one with no name */
	const char *file;
	const char *endings; /* enum m9e_ending for each line of the file */

	/* The code of the file and its other halves. */
	const char *text, *text_end;

	/* Data and bss.  The file's own end in the middle. */
	struct {
		char *start, *middle, *end;
	} variables[2];

	/* The engine sets these, for the compiler's coverage calls to reach. */
	void (*ran)(const void *pc, const void *frame);
	void (*compared)(const void *pc, uint64_t, uint64_t);
};

/*
 * The arguments are "key=value", and so are the results, with a NUL after each.
 * cycle/main.c lists the first, and cycle/account.c the second.
 */
__attribute__((visibility("default"))) int m9_check_main_(
    struct m9e_subject *, int argc, char **argv);

/* A block's number is the offset of its coverage call's return, over this. */
#define M9E_BLOCK_GRAIN 4

/* Its status if it reached a missing name that the tree may yet supply. */
#define M9E_WANTS_SUPPLY 3

#endif
