#include "settings/settings.h"

#define DEFAULTS                                                            \
	{                                                                   \
		.checks = CHECKS_STRICT, .kmem_size = (size_t)1 << 30,      \
		.budget = M9_DEFAULT, .reserve = M9_DEFAULT,                \
		.max_request = M9_DEFAULT, .minbucket = 16,                 \
		.quarantine = (size_t)1 << 18, .seed = 1, .stack_depth = 1, \
		.wait_timeout = 5 * M9_SEC, .poll_timeout = 60 * M9_SEC,    \
		.race_orders = 5000, .console = true,                       \
		.sweep_mode = SWEEP_BOTH, .sweep_timeout = 10 * M9_SEC,     \
		.sweep_share = true                                         \
	}

const struct settings default_settings = DEFAULTS;
struct settings settings = DEFAULTS;
unsigned attention;
