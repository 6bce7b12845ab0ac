#ifndef REPORT_FORMAT_H
#define REPORT_FORMAT_H

#include "report/text.h"

/* Append as printf(9) formats. */
void format_kernel(struct m9e_text *, const char *fmt, va_list);

#endif
