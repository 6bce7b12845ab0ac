/* What is no finding, but must not go unsaid.  Each text is said once. */
#ifndef REPORT_REMARK_H
#define REPORT_REMARK_H

#include "engine/report.h"

enum remark_sort {
	REMARK_PLAIN,
	REMARK_LIMIT /* a limit was met, so something was not run or checked */
};

void remark(enum remark_sort, const char *, ...) M9E_PRINTF(2, 3);

/* [G] Nobody reads what a sweep's runs print, so they pass remarks on. */
extern void (*remark_listener)(enum remark_sort, const char *);

#endif
