/* Timers, tasks, threads, pools and locks that outlive what they belong to. */
#ifndef HARNESS_LEFT_H
#define HARNESS_LEFT_H

#include "engine/left.h"
#include "thread/object.h"

/* Call these with giant held. */

typedef bool left_filter(const struct leftover *, void *);

/* Report what the filter accepts, each once.  Pending work is cancelled. */
void left_report(const char *when, m9e_site, left_filter *, void *);

/* Report and cancel work in a dead stack frame, or whose argument is freed. */
void left_check_work(const char *when);

#endif
