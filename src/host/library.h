/* Where the linker has put the files that were taken from a kernel tree. */
#ifndef HOST_LIBRARY_H
#define HOST_LIBRARY_H

#include <stdbool.h>
#include <stddef.h>

#define HOST_LIBRARY_RANGES 2

/* src/build/link.c writes this, and the two must agree. */
struct linked {
	char *traps;
	size_t stride;
	size_t count;
	const struct trap {
		const char *name;
		const char *why; /* it was not taken from the tree, or "" */
	} * names;
	size_t has_library;
	size_t call_count;
	const struct boot_call {
		void (*function)(long);
		long argument;
		const char *name;
	} * calls;
};

/* There is none unless the program was built against a tree. */
extern const struct linked m9e_linked __attribute__((weak));

bool host_has_library(void);

/* The trap of the missing symbol at an address, or NULL. */
const struct trap *host_trap_at(const void *);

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
