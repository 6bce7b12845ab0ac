/* Rules that fail or hold requests.  Call these with giant held. */
#ifndef PRESSURE_INJECT_H
#define PRESSURE_INJECT_H

#include "pressure/budget.h"

#define RULES_MAX 64

/* The rules that options and m9_fail_nth() set, apart from those added. */
enum fixed_rule {
	RULE_OPTIONS_FAIL,
	RULE_OPTIONS_EFAULT,
	RULE_FAIL_NTH,
	FIXED_RULES
};

enum injection {
	INJECT_NOTHING,
	INJECT_BY_RULE,
	INJECT_BY_SWEEP
};

/*
 * A sweep's say on each request that may fail, while ATTEND_SWEEP is set.  It
 * numbers those that are spared as well, so that replay strings stay true.
 */
extern bool (*inject_sweep)(const struct m9_request *, bool spared);

/* [G] How many requests rules have failed in this process. */
extern unsigned long injected_by_rules;

/* While set, no rule sees this thread's requests. */
extern M9E_TLS bool inject_suspended;

/* While this is set too, a sweep sees them all the same. */
extern M9E_TLS bool inject_in_sysinit;

enum injection inject_failure(const struct request *);
bool inject_hold(const struct request *);

/*
 * The test waits in vain for a request to be held.  If a sweep's failure is
 * why, hold no more, since nobody would release them, and return true.
 */
bool inject_stop_holding(void);

/* Replace a fixed rule, and start its count again; NULL removes it. */
void inject_set(enum fixed_rule, const struct m9_rule *);

void inject_reset(void);
void random_reset(void);

#endif
