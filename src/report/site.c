#include <bsd/sys/tree.h>

#include <string.h>

#include "host/giant.h"
#include "host/memory.h"
#include "host/stack.h"
#include "report/site.h"

/* Marks a site that points to a struct stack.  No code address has it. */
#define STACK_BIT ((uintptr_t)1 << 63)

struct stack {
	RB_ENTRY(stack) link;
	size_t count;
	const void *const *frames;
};

/* Not tsearch(3): Memcheck takes its tagged pointers for leaks. */
static RB_HEAD(stacks, stack) stacks; /* [G] kept for good */

static const struct stack *
as_stack(m9e_site site)
{
	if (((uintptr_t)site & STACK_BIT) == 0)
		return NULL;
	return (const struct stack *)((uintptr_t)site & ~STACK_BIT);
}

static int
compare(const struct stack *x, const struct stack *y)
{
	if (x->count != y->count)
		return x->count < y->count ? -1 : 1;
	return memcmp(x->frames, y->frames, x->count * sizeof(x->frames[0]));
}

RB_GENERATE_INTERNAL(
    stacks, stack, link, compare, __attribute__((unused)) static)

m9e_site
site_from_frames(const void *const *frames, size_t count)
{
	struct stack key = { .count = count, .frames = frames };
	const size_t size = count * sizeof(frames[0]);
	struct stack *stack;

	if (count <= 1)
		return count == 1 ? frames[0] : NULL;
	if ((stack = RB_FIND(stacks, &stacks, &key)) == NULL) {
		stack = host_alloc(sizeof(*stack) + size);
		stack->count = count;
		stack->frames = memcpy(stack + 1, frames, size);
		RB_INSERT(stacks, &stacks, stack);
	}
	return (m9e_site)((uintptr_t)stack | STACK_BIT);
}

m9e_site
site_deepen(m9e_site site, size_t depth)
{
	const void *frames[HOST_STACK_MAX];

	if (site == NULL || depth <= 1 || as_stack(site) != NULL)
		return site;
	return site_from_frames(frames, host_stack(site, frames, depth));
}

size_t
site_frames(m9e_site site, const void **frames)
{
	const struct stack *stack = as_stack(site);

	if (stack == NULL) {
		frames[0] = site;
		return site != NULL ? 1 : 0;
	}
	memcpy(frames, stack->frames, stack->count * sizeof(frames[0]));
	return stack->count;
}

const void *
site_top(m9e_site site)
{
	const struct stack *stack = as_stack(site);

	return stack != NULL ? stack->frames[0] : site;
}

const struct host_symbol *
site_symbol(m9e_site site)
{
	static const struct host_symbol nowhere = { .where = "?" };

	return site != NULL ? host_symbol(site_top(site)) : &nowhere;
}

void
site_name(struct m9e_text *t, m9e_site site)
{
	const struct host_symbol *symbol = site_symbol(site);

	if (symbol->function != NULL)
		m9e_append(t, "%s ", symbol->function);
	m9e_append(t, "%s", symbol->where);
}

void
site_print(struct m9e_text *t, const char *label, m9e_site site)
{
	const void *frames[HOST_STACK_MAX];
	const size_t count = site_frames(site, frames);

	for (size_t i = 0; i < count; i++) {
		m9e_append(t, "    %-10s ", i == 0 ? label : "  from");
		site_name(t, frames[i]);
		m9e_append(t, "\n");
	}
}

struct m9_location
m9_locate(const void *site)
{
	const struct host_symbol *symbol;

	giant_enter();
	symbol = site_symbol(site);
	giant_leave();
	return (
	    struct m9_location){ symbol->function, symbol->file, symbol->line };
}

const char *
m9e_where(m9e_site site)
{
	const char *where;

	giant_enter();
	where = site_symbol(site)->where;
	giant_leave();
	return where;
}
