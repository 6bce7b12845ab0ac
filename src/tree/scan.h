/*
 * What a source file seems to define, told without compiling it.  It is a guess
 * that errs towards more, since a file is compiled before it is believed.
 */
#ifndef TREE_SCAN_H
#define TREE_SCAN_H

#include "tool/string.h"

/* Each line of the result is one of these letters, a space and words. */
enum fact {
	FACT_FILE = 'F',     /* the index begins each file's lines with this */
	FACT_INCLUDE = 'I',  /* a header with no folder, in its quotes or <> */
	FACT_COUNT = 'N',    /* an #if tests this device count, less its N */
	FACT_DEFINES = 'D',  /* a function or variable that is not static */
	FACT_NO_ARGS = 'V',  /* ...which is an initialiser with no arguments */
	FACT_MACRO = 'M',    /* the names given to a macro, outside functions */
	FACT_CALLS = 'C',    /* an initialiser, what it calls, and a constant */
	FACT_IN_TABLE = 'T', /* an initialiser that a variable points to */
	FACT_DECLARES = 'P'  /* a prototype; only from scan_prototypes() */
};

void scan_header(const char *text, struct m9e_text *facts);
void scan_source(const char *text, struct m9e_text *facts);

/* Of preprocessed text. */
void scan_prototypes(const char *text, struct m9e_text *facts);

/* Is a function named as start-up code is? */
bool is_initialiser(const char *name, size_t length);

#endif
