/*
 * A sweep takes the stack at every request, and unwinding would be most of its
 * work.  So a walk is remembered, with the slot where each return address lay.
 * A return address fixes the size of its function's frame, and so the next
 * slot.  Hence if the stack pointer and every slot are as they were, the stack
 * is the same.
 */
#include <execinfo.h>
#include <stdint.h>
#include <string.h>
#include <unwind.h>

#include "host/checker.h"
#include "host/static.h"
#include "host/walk.h"

#define DEEPEST 48
#define SETS	61
#define WAYS	4

/* Does a return address lie just below its caller's frame? */
#ifdef __x86_64__
#define CALLS_PUSH true
#else
#define CALLS_PUSH false
#endif

struct memory {
	void *const *base; /* host_walk()'s frame; NULL if this is unused */
	const void *hint;
	uint32_t depth;
	uint32_t slots[DEEPEST]; /* in words from the base */
	void *addresses[DEEPEST];
};

struct unwinding {
	void **walk;
	size_t depth, max;
	struct memory *memory;
};

/* These belong to whoever has set busy.  Others do without. */
static bool busy;
static struct memory memories[SETS][WAYS];
static unsigned next_victim;

/* libgcc's.  It fills in three words. */
const void *_Unwind_Find_FDE(void *pc, void *bases);

/*
 * A static program tells the unwinder of its frames only after our constructor
 * has run, and takes that back before our destructor.  The unwinder would
 * abort.
 */
bool
host_can_unwind(void)
{
	void *bases[3];

	return !host_is_static() ||
	    _Unwind_Find_FDE((char *)host_can_unwind + 1, bases) != NULL;
}

/* A stack with an address that no call pushed, as a signal's, is not kept. */
static _Unwind_Reason_Code
visit(struct _Unwind_Context *context, void *unwinding)
{
	struct unwinding *u = unwinding;
	struct memory *m = u->memory;
	int interrupted;
	void *const address = (void *)_Unwind_GetIPInfo(context, &interrupted);
	void *const *const slot = (void *const *)_Unwind_GetCFA(context) - 1;

	if (address == NULL)
		return _URC_END_OF_STACK;
	/* Our own frames lie below the base. */
	if (u->depth == 0 && slot < m->base)
		return _URC_NO_REASON;
	if (!interrupted && u->depth < DEEPEST && m->depth == u->depth &&
	    (size_t)(slot - m->base) <= UINT32_MAX && *slot == address) {
		m->slots[m->depth] = (uint32_t)(slot - m->base);
		m->addresses[m->depth++] = address;
	}
	u->walk[u->depth++] = address;
	return u->depth < u->max ? _URC_NO_REASON : _URC_END_OF_STACK;
}

static size_t
learn(struct memory *m, void **walk, size_t max)
{
	struct unwinding u = { walk, 0, max, m };

	m->depth = 0;
	if (host_can_unwind())
		_Unwind_Backtrace(visit, &u);
	if (u.depth == 0 || m->depth != u.depth || u.depth == max)
		m->base = NULL;
	return u.depth;
}

static bool
still_holds(const struct memory *m)
{
	for (size_t i = 0; i < m->depth; i++)
		if (m->base[m->slots[i]] != m->addresses[i])
			return false;
	return true;
}

static size_t
recall(void *const *base, const void *hint, void **walk, size_t max)
{
	struct memory *const set =
	    memories[((uintptr_t)base ^ (uintptr_t)hint) % SETS];
	struct memory *m;

	for (m = set; m < set + WAYS && m->base != NULL; m++)
		if (m->base == base && m->hint == hint && m->depth < max &&
		    still_holds(m)) {
			memcpy(walk, m->addresses, m->depth * sizeof(*walk));
			return m->depth;
		}
	if (m == set + WAYS)
		m = &set[next_victim++ % WAYS];
	m->base = base;
	m->hint = hint;
	return learn(m, walk, max);
}

__attribute__((noinline)) size_t
host_walk(void **walk, size_t max, const void *hint)
{
	size_t depth = 0;

	if (CALLS_PUSH && !__atomic_exchange_n(&busy, true, __ATOMIC_ACQUIRE)) {
		if (!checker_is_valgrind())
			depth =
			    recall(__builtin_frame_address(0), hint, walk, max);
		__atomic_store_n(&busy, false, __ATOMIC_RELEASE);
	}
	if (depth == 0 && host_can_unwind() &&
	    (depth = (size_t)backtrace(walk, (int)max)) != 0)
		memmove(
		    walk, walk + 1, --depth * sizeof(*walk)); /* our frame */
	return depth;
}
