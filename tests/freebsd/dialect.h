/* FreeBSD, for the tests that every dialect shares. */
#ifndef TESTS_DIALECT_H
#define TESTS_DIALECT_H

#include <sys/param.h>
#include <sys/systm.h>
#include <sys/kernel.h>
#include <sys/malloc.h>

/* Macros, so that each site is a line of the test. */
#define kalloc_as(size, type, flags) malloc(size, type, flags)
#define kfree_as(p, type)	     free(p, type)

#endif
