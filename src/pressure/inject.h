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

/* A sweep's say on each request that may fail, while ATTEND_SWEEP is set. */
extern bool (*inject_sweep)(const struct m9_request *);

/* While set, no rule sees this thread's requests. */
extern M9E_TLS bool inject_suspended;

bool inject_failure(const struct request *);
bool inject_hold(const struct request *);

/* Replace a fixed rule, and start its count again; NULL removes it. */
void inject_set(enum fixed_rule, const struct m9_rule *);

void inject_reset(void);

/* [G] Has any request passed the filters of the fail_* options? */
extern bool options_rule_matched;

#endif
