#include <link.h>
#include <stdint.h>

#include "host/library.h"

#define MARK __attribute__((weak, visibility("default")))

extern char m9e_library_text[] MARK, m9e_library_text_end[] MARK;
extern char m9e_library_data[] MARK, m9e_library_data_end[] MARK;
extern char m9e_library_bss[] MARK, m9e_library_bss_end[] MARK;

bool
host_has_library(void)
{
	return &m9e_linked != NULL && m9e_linked.has_library != 0;
}

const struct trap *
host_trap_at(const void *address)
{
	size_t index;

	if (&m9e_linked == NULL)
		return NULL;
	index = ((uintptr_t)address - (uintptr_t)m9e_linked.traps) /
	    m9e_linked.stride;
	return index < m9e_linked.count ? &m9e_linked.names[index] : NULL;
}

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

struct visitor {
	void (*visit)(const char *, size_t, void *);
	void *arg;
};

static int
visit_segments(struct dl_phdr_info *object, size_t size, void *visitor)
{
	const struct visitor *v = visitor;

	(void)size;
	for (size_t i = 0; i < object->dlpi_phnum; i++) {
		const ElfW(Phdr) *p = &object->dlpi_phdr[i];

		if (p->p_type == PT_LOAD && (p->p_flags & PF_W) != 0)
			v->visit((const char *)(object->dlpi_addr + p->p_vaddr),
			    p->p_memsz, v->arg);
	}
	return 0;
}

void
host_each_variable_range(void (*visit)(const char *, size_t, void *), void *arg)
{
	dl_iterate_phdr(visit_segments, &(struct visitor){ visit, arg });
}
