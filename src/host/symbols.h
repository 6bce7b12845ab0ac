/* From code addresses to the source.  Call these with giant held. */
#ifndef HOST_SYMBOLS_H
#define HOST_SYMBOLS_H

#include <stdbool.h>
#include <stddef.h>

/* Its strings last as long as the process. */
struct host_symbol {
	const char *function; /* or NULL */
	const char *file;     /* or NULL */
	int line;
	const char *where; /* "file:line", or "module+0x1a2b" */
	bool in_library;   /* of files taken from a kernel tree */
	bool returns_nothing;
	size_t result_size; /* of what function returns a pointer to, or 0 */
	struct host_symbol *inlined_in; /* the call, if function was inlined */
};

/* Look up the call that returns to an address. */
const struct host_symbol *host_symbol(const void *return_address);

#endif
