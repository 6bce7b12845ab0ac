#include <pthread.h>
#include <setjmp.h>
#include <stdlib.h>

#include "host/giant.h"
#include "host/memory.h"
#include "host/signals.h"
#include "host/stack.h"
#include "report/panic.h"
#include "report/trace.h"

/*
 * A catch lives on libc's heap, not on the stack, because a failed cmocka
 * assertion jumps out of it without telling us.
 */
struct catcher {
	jmp_buf jump;
	struct catcher *outer;
	const char *frame; /* where on the stack it began */
	pthread_t thread;
	unsigned depth; /* of interrupts, when it began */
	enum m9_try how;
	enum m9_kind kind;
	struct finding *result;
};

struct panic_policy panic_policy;

static struct catcher *catches; /* [G] of every thread, newest first */
static void (*hook)(const struct m9_finding *, void *); /* [G] */
static void *hook_arg;					/* [G] */
static M9E_TLS const void *hook_call; /* set from a hook's call to its return */

static struct catcher *
innermost(void)
{
	struct catcher *c = catches;

	while (c != NULL && !pthread_equal(c->thread, pthread_self()))
		c = c->outer;
	return c;
}

static void
forget(struct catcher *c)
{
	struct catcher **link = &catches;

	while (*link != c)
		link = &(*link)->outer;
	*link = c->outer;
	free(c);
}

void
panic_forget_catches(const void *live_frame)
{
	struct catcher *c;

	while ((c = innermost()) != NULL && c->frame < (const char *)live_frame)
		forget(c);
}

void
panic_forked(void)
{
	for (struct catcher *c = catches, *outer; c != NULL; c = outer) {
		outer = c->outer;
		if (!pthread_equal(c->thread, pthread_self()))
			forget(c);
	}
}

void
panic_reset(void)
{
	for (struct catcher *c = catches; c != NULL; c = c->outer)
		c->result = NULL;
}

static bool
awaits(const struct catcher *c, enum m9_kind kind, bool panicked)
{
	if (c->how == M9_TRY_PANIC)
		return panicked && c == innermost();
	return c->how == M9_TRY_EXPECT &&
	    (c->kind == M9_ANY_KIND || c->kind == kind);
}

/*
 * M9_EXPECT() also takes a finding from another thread, since its statement may
 * have woken that thread.
 */
bool
panic_expects(enum m9_kind kind, bool panicked)
{
	for (const struct catcher *c = catches; c != NULL; c = c->outer)
		if (awaits(c, kind, panicked))
			return true;
	return false;
}

void
panic_satisfy(struct finding *f)
{
	f->standing = FINDING_EXPECTED;
	for (struct catcher *c = catches; c != NULL; c = c->outer)
		if (awaits(c, f->shown.kind, f->shown.panicked) &&
		    c->result == NULL)
			c->result = f;
}

void *
m9_try_begin(enum m9_try how, enum m9_kind kind)
{
	struct catcher *c = host_zalloc(sizeof(*c));

	c->frame = __builtin_frame_address(0);
	c->thread = pthread_self();
	c->depth = panic_policy.depth();
	c->how = how;
	c->kind = kind;
	giant_enter();
	host_reclaim_faults();
	panic_forget_catches(c->frame);
	c->outer = catches;
	catches = c;
	giant_leave();
	return c->jump;
}

const struct m9_finding *
m9_try_end(void *begun)
{
	const struct finding *result = NULL;
	struct catcher *c;
	bool found = false;

	giant_enter();
	while (!found && (c = innermost()) != NULL) {
		found = c->jump == begun;
		result = c->result;
		forget(c);
	}
	giant_leave();
	return result != NULL ? &result->shown : NULL;
}

const struct m9_finding *
m9_catch(void (*fn)(void *), void *arg)
{
	return M9_TRY_(M9_TRY_CATCH, M9_ANY_KIND, fn(arg));
}

const struct m9_finding *
m9_expect(enum m9_kind kind, void (*fn)(void *), void *arg)
{
	return M9_EXPECT(kind, fn(arg));
}

void
m9_set_panic_hook(void (*fn)(const struct m9_finding *, void *), void *arg)
{
	giant_enter();
	hook = fn;
	hook_arg = arg;
	giant_leave();
}

/*
 * A panic inside the hook must not call the hook again.  A flag would stay set
 * if the hook left by longjmp(3), so hook_call is sought on the stack instead.
 */
static __attribute__((noinline)) void
call_hook(struct finding *f)
{
	void (*const fn)(const struct m9_finding *, void *) = hook;
	void *const arg = hook_arg;
	const enum standing standing = f->standing;
	unsigned held;

	hook_call = M9E_CALLER;
	if (standing == FINDING_OPEN)
		f->standing = FINDING_CAUGHT;
	held = giant_drop();
	fn(&f->shown, arg);
	giant_retake(held);
	hook_call = NULL;
	f->standing = standing;
}

static void
deliver(struct finding *f, bool forgivable)
{
	struct catcher *c = innermost();

	if (c == NULL) {
		panic_policy.uncaught(f);
		trace_close();
		giant_drop();
		return;
	}
	if (c->how != M9_TRY_EXPECT) {
		c->result = f;
		if (forgivable && c->how != M9_TRY_STOP &&
		    f->standing == FINDING_OPEN)
			f->standing = FINDING_CAUGHT;
	}
	giant_drop();
	longjmp(c->jump, 1); /* TSan does not follow _longjmp(3). */
}

static void
unwind(void)
{
	const struct catcher *c = innermost();

	panic_policy.unwind(c != NULL ? c->depth : 0);
}

void
panic_try_throw(struct finding *f)
{
	unwind();
	if (hook != NULL && (hook_call == NULL || !host_stack_has(hook_call)))
		call_hook(f);
	deliver(f, true);
}

void
panic_throw(struct finding *f)
{
	panic_try_throw(f);
	abort();
}

void
panic_rethrow(struct finding *f, bool forgivable)
{
	unwind();
	deliver(f, forgivable);
	abort();
}
