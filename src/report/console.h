/* The kernel's message buffer.  Call these with giant held. */
#ifndef REPORT_CONSOLE_H
#define REPORT_CONSOLE_H

void console_write(const char *);
void console_reset(void);

#endif
