/* Where the linker has put the files that were taken from a kernel tree. */
#ifndef HOST_LIBRARY_H
#define HOST_LIBRARY_H

#include <stdbool.h>
#include <stddef.h>

#define HOST_LIBRARY_RANGES 2

struct host_range {
	char *start;
	size_t size;
};

struct host_range host_library_variables(size_t index);

/* Is this an address in their code, or one of their variables? */
bool host_in_library(const void *);

/* Call visit for the variables of the program, and of each shared object. */
void host_each_variable_range(
    void (*visit)(const char *, size_t, void *), void *);

#endif
