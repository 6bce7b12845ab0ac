/* Timers, tasks, threads, pools and locks that outlive what they belong to. */
#ifndef HEAP_LEFT_H
#define HEAP_LEFT_H

#include "thread/object.h"

/* Call these with giant held. */

typedef bool left_filter(const struct leftover *, void *);

/* Report what the filter accepts, each once.  Pending work is cancelled. */
void left_report(const char *when, m9e_site, left_filter *, void *);

/* Report and cancel work in a dead stack frame, or whose argument is freed. */
void left_check_work(const char *when);

/*
 * Report what a detached device has left.  The mark is what origin_serial was
 * before its attach.  The driver stays loaded, so what lies in its static
 * variables may serve other devices and is passed over.  So is what lies in a
 * live block, unless this device was the only one.
 */
void left_by_device(uint64_t mark, bool alone, const char *when, m9e_site);

#endif
