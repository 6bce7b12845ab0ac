#include "engine/dialect.h"
#include "harness/traps.h"
#include "host/memory.h"

/* cmake/tree/link.cmake writes these, and the two must agree. */
struct traps {
	char *start;
	size_t stride;
	size_t count;
	const char *const *names;
};

extern const struct traps m9e_traps __attribute__((weak));

void
traps_arm(bool armed)
{
	if (&m9e_traps != NULL && m9e_traps.count != 0 &&
	    !(armed ? host_forbid : host_allow)(
		m9e_traps.start, m9e_traps.count * m9e_traps.stride))
		host_refused(m9e_traps.count * m9e_traps.stride);
}

const char *
m9e_trap_name(const void *address)
{
	size_t index;

	if (&m9e_traps == NULL)
		return NULL;
	index = ((uintptr_t)address - (uintptr_t)m9e_traps.start) /
	    m9e_traps.stride;
	return index < m9e_traps.count ? m9e_traps.names[index] : NULL;
}
