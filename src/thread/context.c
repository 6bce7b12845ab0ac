#include <stdio.h>

#include "host/giant.h"
#include "thread/context.h"
#include "thread/lock.h"
#include "thread/scheduler.h"

M9E_TLS struct m9e_context m9e_context;

int
context_ipl(enum m9e_level level)
{
	switch (level) {
	case M9E_PROCESS:
		break;
	case M9E_SOFTCLOCK:
		return m9e_dialect.softclock_ipl;
	case M9E_INTR_THREAD:
		return m9e_dialect.ipl[M9_INTR_THREAD];
	case M9E_INTR_FAST:
		return m9e_dialect.ipl[M9_INTR_FAST];
	}
	return 0;
}

static void
set_cold(bool cold)
{
	if (m9e_context.cold != cold && m9e_dialect.set_cold != NULL)
		m9e_dialect.set_cold(cold);
	m9e_context.cold = cold;
}

void
context_run(enum m9e_level level, void (*fn)(void *), void *arg, m9e_site site)
{
	struct m9_thread *t = thread_enter();
	const unsigned depth = m9e_context.depth + 1;

	if (depth > DEPTH_MAX)
		m9e_panic(site, "more than %d nested interrupts", DEPTH_MAX);
	t->frames[depth] = (struct frame){ .first_held = t->held_count,
		.ipl_at_entry = context_ipl(level),
		.beneath = m9e_context };
	m9e_context = (struct m9e_context){ .level = level,
		.ipl = context_ipl(level),
		.depth = depth,
		.cold = m9e_context.cold };
	giant_leave();

	fn(arg);

	thread_enter();
	/* A reset in the handler has left it already. */
	if (m9e_context.depth == depth) {
		context_check_balance("its handler returned", site);
		m9e_context = t->frames[depth].beneath;
	}
	giant_leave();
}

void
m9_interrupt(enum m9_intr kind, void (*fn)(void *), void *arg)
{
	context_run(kind == M9_INTR_FAST ? M9E_INTR_FAST : M9E_INTR_THREAD, fn,
	    arg, M9E_CALLER);
}

void
m9_autoconf(void (*fn)(void *), void *arg)
{
	const bool was_cold = m9e_context.cold;

	set_cold(true);
	fn(arg);
	set_cold(was_cold);
}

void
context_unwind(struct m9_thread *t, unsigned depth)
{
	set_cold(false);
	if (m9e_context.depth > depth)
		m9e_context = t->frames[depth + 1].beneath;
	t->forgiven_criticals += m9e_context.critical;
	m9e_context.critical = 0;
	m9e_context.cold = false;
	m9e_context.ipl = thread_frame(t)->ipl_at_entry;
}

static void
report_left(const char *what, m9e_site entered, const char *when, m9e_site site)
{
	struct m9e_report r = {
		.kind = M9_BAD_CONTEXT, .site = site, .verb = "ended"
	};

	m9e_sentence(&r, "%s when %s", what, when);
	m9e_note(&r, "entered", entered);
	report_post_mortem(&r);
}

void
context_check_balance(const char *when, m9e_site site)
{
	struct m9_thread *t = thread_self();
	const struct frame *frame = thread_frame(t);

	locks_report_held(t, when, site);
	if (m9e_context.critical != 0)
		report_left("a critical section was still open",
		    frame->critical_at, when, site);
	if (m9e_context.ipl > frame->ipl_at_entry)
		report_left(
		    "the spl was still raised", frame->raised_at, when, site);
	m9e_context.critical = 0;
	m9e_context.ipl = frame->ipl_at_entry;
}

int
m9e_spl_raise(int ipl, m9e_site site)
{
	const int old = m9e_context.ipl;
	struct frame *frame;

	if (ipl > old)
		switch_point(M9E_AT_CALL, NULL, site);
	frame = thread_frame(thread_enter());
	if (ipl > old) {
		if (old <= frame->ipl_at_entry)
			frame->raised_at = site;
		m9e_context.ipl = ipl;
	}
	giant_leave();
	return old;
}

int
m9e_spl_set(int ipl)
{
	const int old = m9e_context.ipl;

	m9e_context.ipl = ipl;
	if (ipl < old)
		switch_point(M9E_AT_CALL, NULL, M9E_CALLER);
	return old;
}

void
m9e_critical_enter(m9e_site site)
{
	struct frame *frame;

	switch_point(M9E_AT_CALL, NULL, site);
	frame = thread_frame(thread_enter());
	if (m9e_context.critical++ == 0)
		frame->critical_at = site;
	giant_leave();
}

void
m9e_critical_exit(m9e_site site)
{
	struct m9_thread *t = thread_enter();

	if (m9e_context.critical != 0)
		m9e_context.critical--;
	else if (t->forgiven_criticals != 0)
		t->forgiven_criticals--;
	else {
		const struct m9e_trouble trouble = {
			.cause = M9E_CRITICAL_UNDERFLOW
		};
		struct m9e_report r = { .kind = M9_BAD_CONTEXT, .site = site };

		m9e_sentence(
		    &r, "a critical section was left but never entered");
		report_trouble(&trouble, &r);
	}
	giant_leave();
	switch_point(M9E_AT_CALL, NULL, site);
}

const char *
context_forbids(bool sleep, const void *interlock, struct m9e_held *blamed)
{
	const unsigned forbidding =
	    sleep ? M9E_LOCK_SPIN | M9E_LOCK_NOSLEEP : M9E_LOCK_SPIN;
	struct m9e_held held;

	if (m9e_context.level == M9E_INTR_FAST)
		return "in an interrupt handler";
	if (sleep && m9e_context.level == M9E_INTR_THREAD)
		return "in a threaded or soft interrupt";
	if (sleep && m9e_context.level == M9E_SOFTCLOCK)
		return "in a timer's callback";
	for (unsigned i = 0; m9e_lock_held(i, &held); i++)
		if ((held.flags & forbidding) != 0 && held.lock != interlock) {
			*blamed = held;
			return "while holding";
		}
	return m9e_context.critical != 0 ? "in a critical section" : NULL;
}

static void
describe(const char *what, const char *reason, const struct m9e_trouble *t,
    struct m9e_report *r)
{
	r->kind = M9_BAD_CONTEXT;
	r->verb = "called";
	if (t->held.lock != NULL) {
		m9e_sentence(r, "%s, but was called %s %s", what, reason,
		    lock_title(&t->held).text);
		m9e_note(r, "locked", t->held.site);
	} else {
		m9e_sentence(r, "%s, but was called %s", what, reason);
		if (m9e_context.critical != 0)
			m9e_note(r, "entered",
			    thread_frame(thread_self())->critical_at);
	}
}

void
context_report(const char *what, const char *reason, struct m9e_trouble *t,
    struct m9e_report *r)
{
	describe(what, reason, t, r);
	report_trouble(t, r);
}

/* A kernel notices only if the page happens to be absent. */
void
context_may_fault(const char *op, m9e_site site)
{
	struct m9e_trouble t = { 0 };
	const char *reason = context_forbids(true, NULL, &t.held);

	if (reason != NULL) {
		struct m9e_report r = { .site = site };
		char what[64];

		snprintf(what, sizeof(what), "%s may sleep for a page", op);
		describe(what, reason, &t, &r);
		m9e_raise(&r);
	}
}

static void
check_sleep(const char *op, const void *interlock,
    const struct m9e_type_spec *type, size_t size, m9e_site site)
{
	struct m9e_trouble t = { .cause = M9E_SLEEP_FORBIDDEN,
		.op = op,
		.type = type,
		.size = size };
	const char *reason;

	thread_enter();
	if ((reason = context_forbids(true, interlock, &t.held)) != NULL) {
		struct m9e_report r = { .site = site,
			.type = type != NULL ? type->name : NULL,
			.size = size };
		char what[128];

		snprintf(what, sizeof(what), "%s may sleep", op);
		context_report(what, reason, &t, &r);
	}
	giant_leave();
}

void
m9e_may_sleep(const char *op, const void *interlock, m9e_site site)
{
	if (m9e_constrained())
		check_sleep(op, interlock, NULL, 0, site);
}

void
m9e_may_wait(const char *op, const struct m9e_type_spec *type, size_t size,
    m9e_site site)
{
	if (m9e_constrained())
		check_sleep(op, NULL, type, size, site);
}
