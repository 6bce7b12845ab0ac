/* softint(9). */
#ifndef M9_KERNEL_SYS_INTR_H
#define M9_KERNEL_SYS_INTR_H

#include <machine/intr.h>

#define SOFTINT_BIO    0x0000
#define SOFTINT_CLOCK  0x0001
#define SOFTINT_SERIAL 0x0002
#define SOFTINT_NET    0x0003
#define SOFTINT_MPSAFE 0x0100

__BEGIN_DECLS
void *softint_establish(u_int flags, void (*)(void *), void *)
    __KERNEL(softint_establish);
void softint_disestablish(void *) __KERNEL(softint_disestablish);
void softint_schedule(void *) __KERNEL(softint_schedule);
__END_DECLS

#endif
