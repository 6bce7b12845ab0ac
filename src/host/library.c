#include <stdint.h>

#include "host/library.h"

#define MARK __attribute__((weak, visibility("default")))

extern char m9e_library_text[] MARK, m9e_library_text_end[] MARK;
extern char m9e_library_data[] MARK, m9e_library_data_end[] MARK;
extern char m9e_library_bss[] MARK, m9e_library_bss_end[] MARK;

static struct host_range
between(char *start, const char *end)
{
	return (struct host_range){ start, (uintptr_t)end - (uintptr_t)start };
}

struct host_range
host_library_variables(size_t index)
{
	return index == 0 ? between(m9e_library_data, m9e_library_data_end) :
			    between(m9e_library_bss, m9e_library_bss_end);
}

static bool
holds(struct host_range r, const void *address)
{
	return (uintptr_t)address - (uintptr_t)r.start < r.size;
}

bool
host_in_library(const void *address)
{
	return holds(
		   between(m9e_library_text, m9e_library_text_end), address) ||
	    holds(host_library_variables(0), address) ||
	    holds(host_library_variables(1), address);
}
