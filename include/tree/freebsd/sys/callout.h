/* Whether a callout is pending is known to the simulator. */
#ifndef M9_TREE_SYS_CALLOUT_H
#define M9_TREE_SYS_CALLOUT_H

#include_next <sys/callout.h>

int _callout_pending(const struct callout *);

#undef callout_pending
#define callout_pending(c) _callout_pending(c)

/* Some ports of the network stack count callouts in ticks of their own. */
#ifdef callout_reset_sbt_on
#undef callout_reset_sbt_on
#undef callout_reset_on
int callout_reset_sbt_on(struct callout *, sbintime_t, sbintime_t,
    void (*)(void *), void *, int, int);
#define callout_reset_on(c, timo, fn, arg, cpu) \
	callout_reset_sbt_on(c, (timo)*tick_sbt, 0, fn, arg, cpu, C_HARDCLOCK)
#endif

#endif
