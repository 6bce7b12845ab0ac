/* RUN_ONCE(9), which runs again after a reset. */
#ifndef M9_KERNEL_SYS_ONCE_H
#define M9_KERNEL_SYS_ONCE_H

#include <sys/types.h>

typedef struct {
	unsigned o_status;
	int o_error;
} once_t;

#define ONCE_DECL(o)	once_t o = { 0, 0 }
#define RUN_ONCE(o, fn) _run_once(o, fn)

__BEGIN_DECLS
int _run_once(once_t *, int (*)(void)) __KERNEL(_run_once);
__END_DECLS

#endif
