/* Taking and dropping locks, and the rules that go with it. */
#include <stdio.h>
#include <string.h>

#include "host/giant.h"
#include "host/memory.h"
#include "thread/context.h"
#include "thread/lock.h"
#include "thread/scheduler.h"
#include "thread/wait.h"
#include "thread/witness.h"

static struct m9e_held
view(const struct held *h)
{
	return lock_view(h->lock, h->exclusive, h->site);
}

/* The newest hold on a lock in the current context. */
static struct held *
find_held(struct m9_thread *t, const struct lock *l)
{
	for (unsigned i = t->held_count; i-- > thread_frame(t)->first_held;)
		if (t->held[i].lock == l)
			return &t->held[i];
	return NULL;
}

static void
add_held(struct m9_thread *t, struct lock *l, bool exclusive, m9e_site site)
{
	struct frame *frame = thread_frame(t);

	if (t->held_count == t->held_room) {
		t->held_room = t->held_room * 2 + 8;
		t->held = host_grow(t->held, t->held_room, sizeof(t->held[0]));
	}
	t->held[t->held_count++] = (struct held){ l, site, exclusive };
	l->holders++;
	l->exclusive = exclusive;
	l->taken_at = site;
	m9e_context.locks++;
	m9e_context.spin_locks += (l->flags & M9E_LOCK_SPIN) != 0;
	m9e_context.nosleep_locks += (l->flags & M9E_LOCK_NOSLEEP) != 0;
	if (l->ipl != 0) {
		if (frame->ipl_locks++ == 0)
			frame->ipl_below_locks = m9e_context.ipl;
		if (m9e_context.ipl < l->ipl)
			m9e_context.ipl = l->ipl;
	}
}

/* The hold may belong to any thread, and to a context that was interrupted. */
static void
remove_held(struct m9_thread *t, unsigned index)
{
	struct lock *l = t->held[index].lock;
	struct m9e_context *context = t->context;
	struct frame *frame = thread_frame(t);

	for (; frame->first_held > index; frame--) {
		frame->first_held--;
		context = &frame->beneath;
	}
	context->locks--;
	context->spin_locks -= (l->flags & M9E_LOCK_SPIN) != 0;
	context->nosleep_locks -= (l->flags & M9E_LOCK_NOSLEEP) != 0;
	if (l->ipl != 0 && --frame->ipl_locks == 0)
		context->ipl = frame->ipl_below_locks;
	memmove(&t->held[index], &t->held[index + 1],
	    (--t->held_count - index) * sizeof(t->held[0]));
	if (--l->holders == 0)
		wait_wake(WAIT_LOCK, lock_address(l), M9E_ALL);
}

void
locks_drop(struct m9_thread *t)
{
	while (t->held_count != 0)
		remove_held(t, t->held_count - 1);
}

void
lock_confiscate(const struct lock *l)
{
	struct m9_thread *t;

	if (l->holders == 0)
		return;
	LIST_FOREACH(t, &threads, link)
		for (unsigned i = t->held_count; i-- > 0;)
			if (t->held[i].lock == l)
				remove_held(t, i);
}

void
locks_report_held(struct m9_thread *t, const char *when, m9e_site site)
{
	while (t->held_count > thread_frame(t)->first_held) {
		const struct m9e_trouble trouble = { .cause =
							 M9E_LOCK_LEFT_HELD,
			.lock = view(&t->held[t->held_count - 1]) };
		struct m9e_report r = { .kind = M9_LOCK_MISUSE,
			.address = trouble.lock.lock,
			.site = site,
			.verb = "ended" };

		m9e_sentence(&r, "%s was still held when %s",
		    lock_title(&trouble.lock).text, when);
		m9e_note(&r, "locked", trouble.lock.site);
		m9e_dialect.diagnose(&trouble, &r);
		report_post_mortem(&r);
		remove_held(t, t->held_count - 1);
	}
}

bool
m9e_lock_held(unsigned index, struct m9e_held *held)
{
	struct m9_thread *t = thread_enter();
	const unsigned at = thread_frame(t)->first_held + index;
	const bool found = at < t->held_count;

	if (found)
		*held = view(&t->held[at]);
	giant_leave();
	return found;
}

static void
check_context(const struct m9e_held *wanted)
{
	const bool sleeps = (wanted->flags & M9E_LOCK_SLEEPS) != 0;
	struct m9e_trouble t = {
		.cause = M9E_BLOCK_FORBIDDEN, .op = "lock", .lock = *wanted
	};
	const char *reason;

	if ((wanted->flags & M9E_LOCK_SPIN) == 0 &&
	    (reason = context_forbids(sleeps, NULL, &t.held)) != NULL) {
		struct m9e_report r = { .address = wanted->lock,
			.site = wanted->site };
		char what[sizeof(struct lock_title) + 32];

		snprintf(what, sizeof(what), "locking %s may %s",
		    lock_title(wanted).text, sleeps ? "sleep" : "block");
		context_report(what, reason, &t, &r);
	}
}

static void
report_order(const struct m9e_held *held, const struct m9e_held *wanted,
    const struct lock_order *opposite)
{
	const struct m9e_trouble t = { .cause = opposite != NULL ?
		    M9E_LOCK_REVERSAL :
		    M9E_LOCK_DUPLICATE,
		.lock = *wanted,
		.held = *held };
	struct m9e_report r = { .kind = M9_LOCK_ORDER,
		.address = wanted->lock,
		.site = wanted->site,
		.verb = "then" };

	m9e_sentence(&r, "%s was taken while holding %s, %s",
	    lock_title(wanted).text, lock_title(held).text,
	    opposite != NULL ? "the reverse of an earlier order" :
			       "another of its class, which has no order");
	if (opposite != NULL) {
		m9e_note(&r, "earlier", opposite->first);
		m9e_note(&r, "then", opposite->second);
	}
	m9e_note(&r, "now", held->site);
	report_trouble(&t, &r);
}

static void
check_order(struct m9_thread *t, const struct lock *l,
    const struct m9e_held *wanted, bool dupok)
{
	for (unsigned i = thread_frame(t)->first_held; i < t->held_count; i++) {
		const struct lock *before = t->held[i].lock;
		const struct m9e_held held = view(&t->held[i]);
		const struct lock_order *opposite;

		if (((before->flags | l->flags) & M9E_LOCK_NOWITNESS) != 0)
			continue;
		if (before->order == l->order) {
			if (!dupok && (l->flags & M9E_LOCK_DUPOK) == 0)
				report_order(&held, wanted, NULL);
			continue;
		}
		opposite = witness_order(before->order, l->order,
		    (struct lock_order){ held.site, wanted->site });
		if (opposite != NULL)
			report_order(&held, wanted, opposite);
	}
}

static bool
may_recurse(const struct held *mine, unsigned how)
{
	if (mine->exclusive != ((how & M9E_SHARED) == 0))
		return false;
	if ((how & M9E_ONCE_RECURSE) != 0)
		return true;
	return (mine->lock->flags &
		   (mine->exclusive ? M9E_LOCK_RECURSE : M9E_LOCK_REREAD)) != 0;
}

static void
report_recursion(const struct held *mine, const struct m9e_held *wanted)
{
	struct m9e_trouble t = {
		.cause = M9E_LOCK_RECURSED, .lock = *wanted, .held = view(mine)
	};
	struct m9e_report r = { .site = wanted->site, .fatal = true };

	m9e_note(&r, "locked", mine->site);
	lock_complain(&t, &r, "was taken again by the thread that holds it");
}

static void
await(const struct lock *l, const struct m9e_held *wanted)
{
	const struct lock_title title = lock_title(wanted);
	struct m9e_report r = { .address = wanted->lock, .site = wanted->site };

	m9e_note(&r, "locked", l->taken_at);
	wait_prepare(WAIT_LOCK, wanted->lock);
	wait_conclude(wait_block(M9E_FOREVER), title.text, &r);
}

static bool
acquire(struct m9_thread *t, const void *address, unsigned how, m9e_site site)
{
	const bool exclusive = (how & M9E_SHARED) == 0;
	bool checked = (how & M9E_TRY) != 0;
	struct lock *l;

	/* Look again after each wait: the lock may have gone meanwhile. */
	while ((l = lock_require(address, "lock", site)) != NULL) {
		const struct m9e_held wanted = lock_view(l, exclusive, site);
		const struct held *mine = find_held(t, l);
		const bool available = mine != NULL ?
		    may_recurse(mine, how) :
		    l->holders == 0 || (!exclusive && !l->exclusive);

		if (!checked && mine == NULL && m9e_constrained()) {
			check_context(&wanted);
			check_order(t, l, &wanted, (how & M9E_ONCE_DUPOK) != 0);
		}
		checked = true;
		if (available) {
			add_held(t, l, exclusive, site);
			break;
		}
		if ((how & M9E_TRY) != 0)
			return false;
		if (mine != NULL)
			report_recursion(mine, &wanted);
		await(l, &wanted);
	}
	return true;
}

bool
m9e_lock_acquire(const void *address, unsigned how, m9e_site site)
{
	bool taken;

	switch_point(M9E_AT_LOCK, address, site);
	taken = acquire(thread_enter(), address, how, site);
	giant_leave();
	/* So that a handler can come to wait for it, and be too late to stop.
	 */
	if (m9e_dialect.has_kernel_lock && m9e_context.ipl == 0)
		switch_point(M9E_AT_LOCK, address, site);
	return taken;
}

static bool
forgive(struct m9_thread *t, const void *address)
{
	for (unsigned i = 0; i < t->forgiven_count; i++)
		if (t->forgiven[i] == address) {
			t->forgiven[i] = t->forgiven[--t->forgiven_count];
			return true;
		}
	return false;
}

/* The caller's hold on a lock, in one of these modes; or report its lack. */
static struct held *
require_held(struct m9_thread *t, const void *address, unsigned how,
    const char *op, m9e_site site)
{
	const struct lock *l = lock_find(address);
	struct held *mine = l != NULL ? find_held(t, l) : NULL;

	if (mine != NULL &&
	    (how & (mine->exclusive ? M9E_EXCLUSIVE : M9E_SHARED)) != 0)
		return mine;
	if ((mine != NULL || !forgive(t, address)) &&
	    (l = lock_require(address, op, site)) != NULL) {
		struct m9e_trouble trouble = { .cause = M9E_LOCK_NOT_OWNED,
			.op = op,
			.count = l->holders,
			.lock =
			    lock_view(l, (how & M9E_EXCLUSIVE) != 0, site) };
		struct m9e_report r = { .site = site };

		if (l->holders != 0)
			m9e_note(&r, "locked", l->taken_at);
		lock_complain(&trouble, &r,
		    mine != NULL ?
			"was released in a mode that it is not held in" :
			l->holders != 0 ?
			"was released, but another thread holds it" :
			"was released, but is not held");
	}
	return NULL;
}

void
m9e_lock_release(const void *address, unsigned how, m9e_site site)
{
	struct m9_thread *t = thread_enter();
	const struct held *mine = require_held(t, address, how, "unlock", site);

	if (mine != NULL)
		remove_held(t, (unsigned)(mine - t->held));
	giant_leave();
	switch_point(M9E_AT_LOCK, address, site);
}

bool
m9e_lock_try_upgrade(const void *address, m9e_site site)
{
	struct held *mine =
	    require_held(thread_enter(), address, M9E_SHARED, "upgrade", site);
	const bool alone = mine != NULL && mine->lock->holders == 1;

	if (alone)
		mine->exclusive = mine->lock->exclusive = true;
	giant_leave();
	return alone;
}

void
m9e_lock_downgrade(const void *address, m9e_site site)
{
	struct held *mine = require_held(
	    thread_enter(), address, M9E_EXCLUSIVE, "downgrade", site);

	if (mine != NULL) {
		mine->exclusive = mine->lock->exclusive = false;
		wait_wake(WAIT_LOCK, address, M9E_ALL);
	}
	giant_leave();
}
