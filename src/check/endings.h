/*
 * Reading from a function's text which of its lines lie on a way out that
 * gives up.  That is all there is to go by if attach returns nothing.
 */
#ifndef CHECK_ENDINGS_H
#define CHECK_ENDINGS_H

/* An enum m9e_ending for each line, from 0, of a preprocessed file. */
char *endings_of(const char *preprocessed);

#endif
