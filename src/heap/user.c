/*
 * Which addresses are not user space.  The heap is the kernel's, but a test has
 * no other malloc(), and may hand a driver a block as its user's buffer.
 */
#include <string.h>

#include "heap/arena.h"
#include "heap/type.h"
#include "host/giant.h"
#include "report/site.h"

int main(int, char **) __attribute__((__weak__));

static bool
are_same(const char *a, const char *b)
{
	return a != NULL && b != NULL && strcmp(a, b) == 0;
}

/* The file that has main() may hold both a driver and its test. */
static bool
is_test(const char *file)
{
	return main != NULL &&
	    are_same(
		file, host_symbol((const char *)(uintptr_t)main + 1)->file);
}

static bool
are_same_code(m9e_site allocated, m9e_site copied)
{
	const struct host_symbol *a = site_symbol(allocated);
	const struct host_symbol *b = site_symbol(copied);

	return are_same(a->file, b->file) &&
	    (are_same(a->function, b->function) || !is_test(a->file));
}

bool
m9e_is_kernel_address(const void *address, m9e_site site)
{
	struct ref ref;
	bool is_kernel;

	giant_enter();
	is_kernel = arena_find(address, &ref) &&
	    (types[ref.block->type]->spec.family == M9E_RESOURCE ||
		are_same_code(ref.block->allocated, site));
	giant_leave();
	return is_kernel;
}

bool
m9e_in_heap(const void *address)
{
	bool found;

	giant_enter();
	found = arena_span(address) != NULL;
	giant_leave();
	return found;
}
