/* spl(9), with amd64's levels. */
#ifndef M9_KERNEL_MACHINE_INTR_H
#define M9_KERNEL_MACHINE_INTR_H

#include <sys/types.h>

#define IPL_NONE      0x0
#define IPL_SOFTCLOCK 0x1
#define IPL_SOFTNET   0x2
#define IPL_BIO	      0x3
#define IPL_NET	      0x4
#define IPL_SOFTTTY   0x8
#define IPL_TTY	      0x9
#define IPL_VM	      0xa
#define IPL_AUDIO     0xb
#define IPL_CLOCK     0xc
#define IPL_SCHED     IPL_CLOCK
#define IPL_STATCLOCK IPL_CLOCK
#define IPL_HIGH      0xd
#define IPL_IPI	      0xe
#define IPL_MPFLOOR   IPL_TTY
#define IPL_MPSAFE    0x100
#define IPL_WAKEUP    0x200

__BEGIN_DECLS

/* 0 turns splassert off, 1 to 3 make it print, and more make it panic. */
extern int splassert_ctl __KERNEL(splassert_ctl);

int splraise(int) __KERNEL(splraise);
int spllower(int) __KERNEL(spllower);
void splassert_check(int, const char *) __KERNEL(splassert_check);
void splassert_fail(int, int, const char *) __KERNEL(splassert_fail);

void intr_barrier(void *) __KERNEL(intr_barrier);

void *softintr_establish(int, void (*)(void *), void *)
    __KERNEL(softintr_establish);
void softintr_schedule(void *) __KERNEL(softintr_schedule);
void softintr_disestablish(void *) __KERNEL(softintr_disestablish);

__END_DECLS

#define splsoftclock() splraise(IPL_SOFTCLOCK)
#define splsoftnet()   splraise(IPL_SOFTNET)
#define splbio()       splraise(IPL_BIO)
#define splnet()       splraise(IPL_NET)
#define splsofttty()   splraise(IPL_SOFTTTY)
#define spltty()       splraise(IPL_TTY)
#define splvm()	       splraise(IPL_VM)
#define splaudio()     splraise(IPL_AUDIO)
#define splclock()     splraise(IPL_CLOCK)
#define splsched()     splraise(IPL_SCHED)
#define splstatclock() splraise(IPL_STATCLOCK)
#define splhigh()      splraise(IPL_HIGH)
#define splipi()       splraise(IPL_IPI)
#define spl0()	       spllower(IPL_NONE)
#define splx(level)    spllower(level)

#define splassert(level)     splassert_check(level, __func__)
#define splsoftassert(level) splassert(level)

#endif
