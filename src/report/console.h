/* The kernel's message buffer.  Call these with giant held. */
#ifndef REPORT_CONSOLE_H
#define REPORT_CONSOLE_H

#include <stddef.h>

void console_write(const char *);
size_t console_length(void);
void console_truncate(size_t length);

#endif
