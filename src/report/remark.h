/* Warnings that are not findings.  Each text is printed once. */
#ifndef REPORT_REMARK_H
#define REPORT_REMARK_H

#include "engine/report.h"

enum remark_sort {
	REMARK_PLAIN,
	REMARK_LIMIT /* a limit was met, so something was not run or checked */
};

void remark(enum remark_sort, const char *, ...) M9E_PRINTF(2, 3);

/* [G] A sweep's runs set this, since their own output is thrown away. */
extern void (*remark_listener)(enum remark_sort, const char *);

#endif
