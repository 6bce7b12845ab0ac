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
 * A device's softc has been freed; origin_serial was mark before its attach.
 * The driver stays, so what lies wholly in its variables may serve another
 * device.  Unless this device was alone, so may what lies in a live block.
 */
void left_by_device(uint64_t mark, bool alone, const char *when, m9e_site);

#endif
