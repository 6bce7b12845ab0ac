#include "host/giant.h"
#include "host/process.h"
#include "pressure/budget.h"
#include "pressure/inject.h"
#include "report/trace.h"
#include "thread/scheduler.h"
#include "thread/wait.h"

#define RESERVE_SHARE 32 /* by default, one part in this many */

/*
 * Small requests may pass a sleeper that needs more than is free, but not for
 * ever.  After OVERTAKES they stand back and let the memory pile up.  They do
 * so only for COURTESY, as they may be the ones who must free it.
 */
#define OVERTAKES 64
#define COURTESY  (50 * M9_MSEC)

struct sleeper {
	TAILQ_ENTRY(sleeper) link;
	const struct request *request;
	unsigned overtaken;
	bool granted;
};

struct budget budget;

static TAILQ_HEAD(, sleeper) sleepers = TAILQ_HEAD_INITIALIZER(sleepers);

static size_t
less_reserve(size_t size)
{
	size_t reserve = settings.reserve;

	if (reserve == M9_DEFAULT)
		reserve = m9e_dialect.has_reserve ? size / RESERVE_SHARE : 0;
	return size > reserve ? size - reserve : 0;
}

void
budget_configure(void)
{
	budget.brim = settings.budget < settings.kmem_size ? settings.budget :
							     settings.kmem_size;
	budget.ceiling = less_reserve(budget.brim);
	budget_wake();
}

void
budget_forked(void)
{
	TAILQ_INIT(&sleepers);
	attend(ATTEND_SLEEPERS, false);
}

void
budget_reset(void)
{
	budget.used = budget.peak = 0;
	budget.last_failure = NULL;
}

size_t
m9e_memory_used(void)
{
	size_t used;

	giant_enter();
	used = budget.used;
	giant_leave();
	return used;
}

size_t
m9e_memory_size(void)
{
	size_t size;

	giant_enter();
	size = settings.kmem_size;
	giant_leave();
	return size;
}

static bool
at_limit(const struct request *q)
{
	return q->account->used >= q->account->limit;
}

static bool
short_of_memory(const struct request *q)
{
	return budget.used + q->charge >
	    ((q->how & M9_USE_RESERVE) != 0 ? budget.brim : budget.ceiling);
}

static bool
fits(const struct request *q)
{
	return !at_limit(q) && !short_of_memory(q);
}

/* The kernels look at the type's limit before they look for pages. */
static bool
gives_up(const struct request *q)
{
	if (at_limit(q))
		return (q->how & M9E_FAIL_LIMIT) != 0;
	return short_of_memory(q) && (q->how & M9E_FAIL_SHORT) != 0;
}

static struct sleeper *
starving(void)
{
	struct sleeper *s;

	TAILQ_FOREACH(s, &sleepers, link)
		if (!s->granted && !at_limit(s->request))
			return s->overtaken >= OVERTAKES ? s : NULL;
	return NULL;
}

static void
overtake(void)
{
	struct sleeper *s;

	TAILQ_FOREACH(s, &sleepers, link)
		s->overtaken++;
}

/* The memory goes to a sleeper as it is woken, so nobody can snatch it. */
void
budget_wake(void)
{
	struct sleeper *s;

	TAILQ_FOREACH(s, &sleepers, link) {
		if (s->granted)
			continue;
		if (fits(s->request)) {
			budget_charge(s->request->account, s->request->charge);
			s->granted = true;
		}
		if (s->granted || gives_up(s->request))
			wait_wake(WAIT_MEMORY, s, 1);
	}
}

static void
stand_back(void)
{
	const uint64_t until = host_now() + COURTESY;
	struct sleeper *s;

	while ((s = starving()) != NULL)
		if (host_now() < until)
			giant_wait(M9_MSEC);
		else
			s->overtaken = 0;
}

static _Noreturn void
refuse(const struct request *q, enum m9e_cause cause, struct m9e_report *r)
{
	const struct m9e_trouble t = { .cause = cause,
		.type = q->account->spec,
		.size = q->size,
		.charge = q->charge,
		.count = at_limit(q) };

	r->fatal = true;
	r->type = t.type->name;
	r->size = q->size;
	r->site = q->site;
	r->verb = "requested";
	report_trouble(&t, r);
	__builtin_unreachable();
}

static M9E_COLD _Noreturn void
refuse_huge(const struct request *q)
{
	struct m9e_report r = { .kind = M9_TOO_LARGE };
	const bool lowered = q->size > settings.max_request;

	m9e_sentence(&r, "%zu byte%s can never be allocated: %s is %zu",
	    BYTES(q->size), lowered ? "max_request" : "kmem_size",
	    lowered ? settings.max_request : settings.kmem_size);
	refuse(q, M9E_NEVER_FITS, &r);
}

static M9E_COLD _Noreturn void
refuse_wait(const struct request *q, enum m9e_cause cause, const char *excuse)
{
	struct m9e_report r = { .kind = M9_OUT_OF_SPACE };

	if (at_limit(q))
		m9e_sentence(&r,
		    "a request for %zu byte%s waits because %s uses %zu of its "
		    "limit of %zu, and %s",
		    BYTES(q->size), q->account->spec->name, q->account->used,
		    q->account->limit, excuse);
	else
		m9e_sentence(&r,
		    "a request for %zu byte%s waits because %zu of %zu are in "
		    "use, and %s",
		    BYTES(q->size), budget.used, budget.ceiling, excuse);
	refuse(q, cause, &r);
}

static enum wait_outcome
block(const struct request *q)
{
	enum wait_outcome outcome;

	q->account->sleeps++;
	trace_sleep_begin(q->account->spec->name, q->size, q->site);
	outcome = wait_block(M9E_FOREVER);
	trace_sleep_end();
	return outcome;
}

static void
hold(const struct request *q)
{
	struct m9e_report r = {
		.type = q->account->spec->name, .size = q->size, .site = q->site
	};

	wait_prepare(WAIT_HELD, NULL);
	wait_conclude(block(q), "m9_release()", &r);
}

/* Return whether the request was granted; if not, it should look again. */
static bool
sleep_for(const struct request *q)
{
	struct sleeper s = { .request = q };
	enum wait_outcome outcome;

	if (m9e_context.cold)
		refuse_wait(
		    q, M9E_COLD_SLEEP, "nothing sleeps during autoconf");
	TAILQ_INSERT_TAIL(&sleepers, &s, link);
	attend(ATTEND_SLEEPERS, true);
	wait_prepare(WAIT_MEMORY, &s);
	outcome = block(q);
	TAILQ_REMOVE(&sleepers, &s, link);
	attend(ATTEND_SLEEPERS, !TAILQ_EMPTY(&sleepers));
	if (s.granted && outcome != WAIT_DOOMED)
		return true;
	wait_escape(outcome);
	if (outcome >= WAIT_STUCK)
		refuse_wait(q, M9E_NO_SPACE, wait_outcome_text(outcome));
	return false;
}

static bool
admit(const struct request *q)
{
	const bool may_sleep = (q->how & M9_NOWAIT) == 0;
	enum injection injection;

	if (q->charge > settings.kmem_size || q->size > settings.max_request) {
		if ((q->how & M9E_FAIL_HUGE) == 0)
			refuse_huge(q);
		return false;
	}
	if ((injection = inject_failure(q)) == INJECT_BY_RULE)
		return false;
	/* The test is waiting for the hold, so a sweep's failure follows it. */
	if (may_sleep && inject_hold(q))
		hold(q);
	if (injection == INJECT_BY_SWEEP)
		return false;
	if (may_sleep && scheduler == NULL && fits(q))
		stand_back();
	while (!fits(q)) {
		if (gives_up(q))
			return false;
		if (sleep_for(q))
			return true;
	}
	overtake();
	budget_charge(q->account, q->charge);
	return true;
}

bool
budget_admit(const struct request *q)
{
	if ((q->how & M9E_IN_PLACE) != 0)
		budget_charge(q->account, q->charge);
	else if (!admit(q)) {
		q->account->failures++;
		budget.last_failure = q->site;
		trace_mark("failed", q->account->spec->name, q->size, q->site);
		return false;
	}
	return true;
}

void
m9_release(void)
{
	giant_enter();
	wait_wake(WAIT_HELD, NULL, M9E_ALL);
	giant_leave();
}

void
m9_wait_asleep(unsigned count)
{
	struct m9e_report r = { .site = M9E_CALLER };
	enum wait_outcome outcome;

	thread_enter();
	wait_prepare(WAIT_WATCH, NULL)->watched = count;
	wait_escape(outcome = wait_block(M9E_FOREVER));
	if (outcome >= WAIT_STUCK && !inject_stop_holding())
		wait_conclude(outcome, "others to fall asleep for memory", &r);
	giant_leave();
}
