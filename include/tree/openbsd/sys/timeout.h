/* A flag in the timeout would outlast the reset or panic that cancels it. */
#include_next <sys/timeout.h>

#ifdef timeout_pending
#undef timeout_pending
int m9k_timeout_pending(const struct timeout *);
#define timeout_pending(to) m9k_timeout_pending(to)
#endif
