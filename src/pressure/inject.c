#include <string.h>

#include "engine/thread.h"
#include "host/giant.h"
#include "host/memory.h"
#include "host/process.h"
#include "host/signals.h"
#include "pressure/inject.h"
#include "pressure/names.h"
#include "pressure/usage.h"
#include "report/site.h"
#include "report/suppress.h"
#include "report/trace.h"
#include "thread/context.h"
#include "thread/scheduler.h"

#define REQUEST_FLAGS                                                    \
	(M9_NOWAIT | M9_WAITOK | M9_CANFAIL | M9_ZERO | M9_USE_RESERVE | \
	    M9_NODUMP)
#define FILE_MAX_LENGTH 255
#define RULE_SLOTS	(FIXED_RULES + RULES_MAX)

/* All [G]. */
struct rule {
	int number; /* 0: this slot is free */
	struct m9_rule spec;
	char type[NAME_MAX_LENGTH + 1];
	char function[NAME_MAX_LENGTH + 1];
	char file[FILE_MAX_LENGTH + 1];
	unsigned long seen;
	unsigned long acted;
	struct usage *usage;
};

bool (*inject_sweep)(const struct m9_request *, bool);
M9E_TLS bool inject_suspended;
M9E_TLS bool inject_in_sysinit;
unsigned long injected_by_rules;

static struct rule *rules;     /* [G] RULE_SLOTS, once one is set */
static size_t rule_count;      /* [G] no slot from here on is in use */
static int last_number;	       /* [G] */
static unsigned long injected; /* [G] */
static bool swept;	       /* [G] a sweep has failed a request */
static bool holds_stopped;     /* [G] */
static uint64_t draws;	       /* [G] by m9e_random() */

/* splitmix64, as a function of its position, so that no state can drift. */
static uint64_t
draw(uint64_t stream, uint64_t position)
{
	const uint64_t step = UINT64_C(0x9e3779b97f4a7c15);
	uint64_t z = (settings.seed * UINT64_C(0xd1342543de82ef95)) +
	    ((stream << 48) + position) * step;

	z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
	z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
	return z ^ (z >> 31);
}

uint64_t
m9e_random(void)
{
	uint64_t value;

	giant_enter();
	value = draw(RULE_SLOTS, ++draws);
	giant_leave();
	return value;
}

void
random_reset(void)
{
	draws = 0;
}

static bool
path_ends_with(const char *path, const char *end)
{
	const size_t length = strlen(path);
	size_t wanted;

	while (strncmp(end, "./", 2) == 0)
		end += 2;
	wanted = strlen(end);
	return length >= wanted && strcmp(path + length - wanted, end) == 0 &&
	    (length == wanted || *end == '/' ||
		path[length - wanted - 1] == '/');
}

static bool
caller_matches(const struct rule *r, m9e_site site)
{
	const struct host_symbol *caller;

	if (r->function[0] == '\0' && r->file[0] == '\0')
		return true;
	caller = site_symbol(site);
	if ((r->function[0] != '\0' && caller->function == NULL) ||
	    (r->file[0] != '\0' && caller->file == NULL))
		host_stop(
		    "a rule filters by function or file, but the call at "
		    "%s has no such name; build with -g and install libdw",
		    caller->where);
	return (r->function[0] == '\0' ||
		   strcmp(caller->function, r->function) == 0) &&
	    (r->file[0] == '\0' || path_ends_with(caller->file, r->file));
}

static bool
passes_filters(const struct rule *r, const struct m9e_type_spec *type,
    const struct m9_request *q)
{
	return (r->type[0] == '\0' || name_matches(r->type, type)) &&
	    q->size >= r->spec.size_min &&
	    (r->spec.size_max == 0 || q->size <= r->spec.size_max) &&
	    (q->flags & r->spec.flags) == r->spec.flags &&
	    caller_matches(r, q->site);
}

/* The callback may allocate, change the rules or panic. */
static bool
ask(const struct m9_rule *spec, const struct m9_request *q)
{
	int (*const decide)(const struct m9_request *, void *) = spec->decide;
	void *const arg = spec->arg;
	const unsigned held = giant_drop();
	bool yes;

	inject_suspended = true;
	yes = decide(q, arg) != 0;
	inject_suspended = false;
	giant_retake(held);
	return yes;
}

static bool
is_spent(const struct rule *r)
{
	return r->spec.times != 0 && r->acted >= r->spec.times;
}

/* While the callback runs, other threads may spend the rule or replace it. */
static bool
callback_agrees(const struct rule *r, const struct m9_request *q)
{
	const int number = r->number;

	return r->spec.decide == NULL ||
	    (ask(&r->spec, q) && r->number == number && !is_spent(r));
}

static bool
meets_conditions(struct rule *r, const struct m9_request *q)
{
	const struct m9_rule *c = &r->spec;
	const unsigned long n = ++r->seen;

	return !is_spent(r) && (c->nth == 0 || n == c->nth) && n >= c->from &&
	    (c->every == 0 || n % c->every == 0) &&
	    (c->probability <= 0 ||
		(double)(draw((uint64_t)(r - rules), n) >> 11) * 0x1p-53 <
		    c->probability) &&
	    callback_agrees(r, q);
}

/* Every rule counts the request, whichever of them acts on it. */
static bool
rules_say(enum m9_action action, const struct m9e_type_spec *type,
    const struct m9_request *q)
{
	bool act = false;

	for (size_t i = 0; i < rule_count; i++) {
		struct rule *r = &rules[i];

		if (r->number == 0 || r->spec.action != action ||
		    !passes_filters(r, type, q))
			continue;
		usage_saw(r->usage, r->seen + 1);
		/* A callback that always declines may be there to watch. */
		if (r->spec.decide != NULL)
			usage_acted(r->usage);
		if (meets_conditions(r, q)) {
			usage_acted(r->usage);
			r->acted++;
			act = true;
		}
	}
	return act;
}

static enum injection
should_fail(enum m9_action action, const struct m9e_type_spec *type,
    const struct m9_request *q)
{
	enum injection injection = INJECT_BY_RULE;
	bool spared;

	if (inject_suspended && !inject_in_sysinit)
		return INJECT_NOTHING;
	spared = suppress_injection(q->site);
	if (!spared && !inject_suspended && rules_say(action, type, q))
		injected_by_rules++;
	else if ((attention & ATTEND_SWEEP) != 0 &&
	    (action == M9_FAIL || settings.sweep_efault) &&
	    inject_sweep(q, spared)) {
		injection = INJECT_BY_SWEEP;
		swept = true;
	} else
		return INJECT_NOTHING;
	injected++;
	/* A fault is likely next, and it should be ours to explain. */
	host_reclaim_faults();
	return injection;
}

static struct m9_request
shown(const struct request *q)
{
	return (struct m9_request){ .type = q->account->spec->name,
		.size = q->size,
		.flags = q->how & REQUEST_FLAGS,
		.site = q->site };
}

enum injection
inject_failure(const struct request *q)
{
	const struct m9_request request = shown(q);
	const bool may_fail = (q->how & M9E_FAIL_SHORT) != 0 ||
	    ((q->how & M9E_FAIL_LIMIT) != 0 && q->account->limit != SIZE_MAX);

	return may_fail ? should_fail(M9_FAIL, q->account->spec, &request) :
			  INJECT_NOTHING;
}

bool
inject_hold(const struct request *q)
{
	const struct m9_request request = shown(q);

	return !inject_suspended && !holds_stopped && !m9e_context.cold &&
	    rules_say(M9_HOLD, q->account->spec, &request);
}

bool
inject_stop_holding(void)
{
	return holds_stopped = swept;
}

bool
m9e_copy_user(
    const char *op, const void *user, size_t size, bool write, m9e_site site)
{
	const struct m9e_type_spec type = { .name = op };
	const struct m9_request request = { op, size, 0, site };
	bool fail;

	/* A page fault sleeps as an allocation does. */
	switch_point_allocating(M9_WAITOK, site);
	m9e_enter();
	context_may_fault(op, site);
	if ((fail = should_fail(M9_EFAULT, &type, &request) != INJECT_NOTHING))
		trace_mark("failed", op, size, site);
	m9e_leave();
	return !fail && host_accessible(user, size, write);
}

bool
m9e_user_readable(const void *user)
{
	return host_accessible(user, 1, false);
}

/* As the options would spell it. */
static void
describe(struct m9e_text *t, const struct rule *r)
{
	const char *key = r->spec.action == M9_EFAULT ? "efault" :
	    r->spec.action == M9_HOLD		      ? "hold" :
							"fail";
	const struct {
		const char *name;
		unsigned long number;
		const char *text;
	} parts[] = { { "nth", r->spec.nth, "" }, { "from", r->spec.from, "" },
		{ "every", r->spec.every, "" }, { "type", 0, r->type },
		{ "function", 0, r->function }, { "file", 0, r->file } };

	for (size_t i = 0; i < M9E_COUNT(parts); i++)
		if (parts[i].number != 0)
			m9e_append(t, " %s_%s=%lu", key, parts[i].name,
			    parts[i].number);
		else if (*parts[i].text != '\0')
			m9e_append(
			    t, " %s_%s=%s", key, parts[i].name, parts[i].text);
	if (r->spec.size_min != 0 || r->spec.size_max != 0)
		m9e_append(t, " %s_size=%zu-", key, r->spec.size_min);
	if (r->spec.size_max != 0 && r->spec.size_max != SIZE_MAX)
		m9e_append(t, "%zu", r->spec.size_max);
	if (r->spec.probability > 0)
		m9e_append(t, " %s_prob=%g", key, r->spec.probability);
}

static struct usage *
track(const struct rule *r, m9e_site site)
{
	struct m9e_text t = { 0 };
	struct usage *usage;

	m9e_append(&t, "the rule");
	describe(&t, r);
	usage = usage_track(site, text_string(&t),
	    r->function[0] != '\0' ? r->function : r->file);
	text_free(&t);
	return usage;
}

static void
rule_store(size_t slot, const struct m9_rule *spec, m9e_site site)
{
	struct rule *r;

	if (rules == NULL)
		rules = host_zalloc(RULE_SLOTS * sizeof(rules[0]));
	r = &rules[slot];
	*r = (struct rule){ 0 };
	if (spec != NULL) {
		r->number = ++last_number;
		r->spec = *spec;
		if (spec->type != NULL)
			text_copy(r->type, sizeof(r->type), spec->type);
		if (spec->function != NULL)
			text_copy(
			    r->function, sizeof(r->function), spec->function);
		if (spec->file != NULL)
			text_copy(r->file, sizeof(r->file), spec->file);
		if (spec->action != M9_EFAULT)
			name_mention(r->type);
		r->usage = track(r, site);
		if (rule_count <= slot)
			rule_count = slot + 1;
	}
	while (rule_count != 0 && rules[rule_count - 1].number == 0)
		rule_count--;
	attend(ATTEND_RULES, rule_count != 0);
}

void
inject_set(enum fixed_rule which, const struct m9_rule *spec)
{
	rule_store(which, spec, NULL);
}

void
inject_reset(void)
{
	while (rule_count != 0)
		rule_store(rule_count - 1, NULL, NULL);
	injected = 0;
	inject_suspended = swept = holds_stopped = false;
}

static bool
longer_than(const char *s, size_t limit)
{
	return s != NULL && strlen(s) > limit;
}

static const char *
rule_flaw(const struct m9_rule *r)
{
	if ((unsigned)r->action > M9_EFAULT)
		return "its action is not an enum m9_action";
	if (!(r->probability >= 0 && r->probability <= 1))
		return "its probability is not between 0 and 1";
	if (r->size_max != 0 && r->size_max < r->size_min)
		return "its size_max is below its size_min";
	if ((r->flags & ~(unsigned)REQUEST_FLAGS) != 0)
		return "its flags are not enum m9_flag, such as M9_ZERO";
	if (longer_than(r->type, NAME_MAX_LENGTH) ||
	    longer_than(r->function, NAME_MAX_LENGTH))
		return "a name in it is longer than 63 bytes";
	if (longer_than(r->file, FILE_MAX_LENGTH))
		return "its file is longer than 255 bytes";
	return NULL;
}

int
m9_rule_add_sized(size_t size, const struct m9_rule *rule)
{
	struct m9_rule spec = { 0 };
	size_t slot = FIXED_RULES;
	const char *flaw = NULL;
	int number = -1;

	if (rule == NULL)
		flaw = "it is NULL";
	else if (size > sizeof(spec))
		flaw = "it was compiled for a newer malloc9";
	else
		flaw = rule_flaw(memcpy(&spec, rule, size));
	giant_enter();
	while (slot < rule_count && rules[slot].number != 0)
		slot++;
	if (flaw == NULL && slot == RULE_SLOTS)
		flaw = "there are 64 already";
	if (flaw == NULL) {
		rule_store(slot, &spec, M9E_CALLER);
		number = rules[slot].number;
	} else
		host_warn("cannot add a rule: %s", flaw);
	giant_leave();
	return number;
}

void
m9_rule_remove(int number)
{
	giant_enter();
	for (size_t i = FIXED_RULES; i < rule_count; i++)
		if (rules[i].number == number)
			rule_store(i, NULL, NULL);
	giant_leave();
}

void
m9_fail_nth(unsigned long n)
{
	const struct m9_rule spec = { .nth = n };

	giant_enter();
	rule_store(RULE_FAIL_NTH, n != 0 ? &spec : NULL, M9E_CALLER);
	giant_leave();
}

unsigned long
m9_injected(void)
{
	unsigned long count;

	giant_enter();
	count = injected;
	giant_leave();
	return count;
}
