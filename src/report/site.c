#include <bsd/sys/tree.h>

#include <string.h>

#include "host/giant.h"
#include "host/library.h"
#include "host/memory.h"
#include "report/site.h"
#include "settings/settings.h"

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

void
site_want_stacks(enum stack_user user, bool wanted)
{
	static unsigned users; /* [G] */

	users = wanted ? users | user : users & ~(unsigned)user;
	attend(ATTEND_STACKS, users != 0);
}

static size_t
depth(void)
{
	return (attention & ATTEND_STACKS) != 0 ? HOST_STACK_MAX :
						  settings.stack_depth;
}

m9e_site
site_of_caller(const void *return_address)
{
	const void *frames[HOST_STACK_MAX];

	return site_from_frames(
	    frames, host_stack(return_address, frames, depth()));
}

m9e_site
site_deepen(m9e_site site)
{
	if (site == NULL || depth() <= 1 || as_stack(site) != NULL)
		return site;
	return site_of_caller(site);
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

const void *
site_own(m9e_site site)
{
	const struct stack *stack = as_stack(site);

	for (size_t i = 0; stack != NULL && i < stack->count; i++)
		if (!host_in_library(stack->frames[i]))
			return stack->frames[i];
	return site_top(site);
}

size_t
trail_own(const struct trail *trail)
{
	for (size_t i = 0; i < trail->count; i++)
		if (!trail->frames[i]->in_library)
			return i;
	return 0;
}

const struct host_symbol *
site_symbol(m9e_site site)
{
	static const struct host_symbol nowhere = { .where = "?" };

	return site != NULL ? host_symbol(site_own(site)) : &nowhere;
}

bool
symbol_is_glue(const struct host_symbol *s)
{
	return s->function != NULL &&
	    (strncmp(s->function, "m9_cmocka_", 10) == 0 ||
		strncmp(s->function, "m9_run_", 7) == 0);
}

/*
 * The frames above <malloc9/cmocka.h>'s are the same for every test, so a
 * sweep's whole stacks end there.
 */
void
site_trail(m9e_site site, struct trail *trail)
{
	const void *frames[HOST_STACK_MAX];
	const size_t count = site_frames(site, frames);

	trail->count = 0;
	for (size_t i = 0; i < count; i++)
		for (const struct host_symbol *s = host_symbol(frames[i]);
		     s != NULL && trail->count < depth(); s = s->inlined_in)
			if (trail->count == 0 || !symbol_is_glue(s))
				trail->frames[trail->count++] = s;
			else if ((attention & ATTEND_STACKS) != 0)
				return;
}

void
symbol_name(struct m9e_text *t, const struct host_symbol *symbol)
{
	if (symbol->function != NULL)
		m9e_append(t, "%s ", symbol->function);
	m9e_append(t, "%s", symbol->where);
}

void
site_name(struct m9e_text *t, m9e_site site)
{
	symbol_name(t, site_symbol(site));
}

static void
print_frame(struct m9e_text *t, const char *label, const struct host_symbol *s)
{
	m9e_append(t, "    %-10s ", label);
	symbol_name(t, s);
	m9e_append(t, "\n");
}

void
site_print_callers(struct m9e_text *t, m9e_site site)
{
	struct trail trail;

	site_trail(site, &trail);
	for (size_t i = trail_own(&trail); i-- > 0;)
		print_frame(t, "  in", trail.frames[i]);
	for (size_t i = trail_own(&trail) + 1; i < trail.count; i++)
		print_frame(t, "  from", trail.frames[i]);
	if (trail.count == HOST_STACK_MAX)
		m9e_append(t, "    %-10s (%d frames is the limit)\n", "  ...",
		    HOST_STACK_MAX);
}

void
site_print(struct m9e_text *t, const char *label, m9e_site site)
{
	if (site == NULL)
		return;
	print_frame(t, label, site_symbol(site));
	site_print_callers(t, site);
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
