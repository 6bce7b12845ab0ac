/*
 * The trace option: Chrome's JSON trace format, which Perfetto opens.  Call
 * these with giant held; they do nothing while no trace is open.
 */
#ifndef REPORT_TRACE_H
#define REPORT_TRACE_H

#include "engine/base.h"

/* False leaves the reason in errno. */
bool trace_open(const char *path);
void trace_close(void);

/* For a fork, after which only one of the two processes may write the file. */
void trace_flush(void);
void trace_abandon(void);

/*
 * In a sweep of races: from now on the events are this thread's or handler's,
 * on a track of its own.  0 ends that.
 */
void trace_turn(unsigned number);
void trace_name_track(unsigned number, const char *name);

void trace_memory(const char *type, size_t bytes);
void trace_mark(const char *what, const char *type, size_t, m9e_site);
void trace_sleep_begin(const char *type, size_t, m9e_site);
void trace_sleep_end(void);

#endif
