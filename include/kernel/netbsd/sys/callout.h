/* callout(9), on the virtual clock. */
#ifndef M9_KERNEL_SYS_CALLOUT_H
#define M9_KERNEL_SYS_CALLOUT_H

#include <sys/types.h>

#define CALLOUT_MPSAFE 0x0100

typedef struct callout {
	void *_c_store[10];
} callout_t;

__BEGIN_DECLS

void callout_init(callout_t *, u_int flags) __KERNEL(callout_init);
void callout_destroy(callout_t *) __KERNEL(callout_destroy);
void callout_setfunc(callout_t *, void (*)(void *), void *)
    __KERNEL(callout_setfunc);
void callout_reset(callout_t *, int, void (*)(void *), void *)
    __KERNEL(callout_reset);
void callout_schedule(callout_t *, int) __KERNEL(callout_schedule);
bool callout_stop(callout_t *) __KERNEL(callout_stop);
bool callout_halt(callout_t *, void *interlock) __KERNEL(callout_halt);
bool callout_pending(callout_t *) __KERNEL(callout_pending);
bool callout_expired(callout_t *) __KERNEL(callout_expired);
bool callout_active(callout_t *) __KERNEL(callout_active);
bool callout_invoking(callout_t *) __KERNEL(callout_invoking);
void callout_ack(callout_t *) __KERNEL(callout_ack);

__END_DECLS

#endif
