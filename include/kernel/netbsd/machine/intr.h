/* spl(9), with amd64's levels. */
#ifndef M9_KERNEL_MACHINE_INTR_H
#define M9_KERNEL_MACHINE_INTR_H

#include <sys/types.h>

#define IPL_NONE       0
#define IPL_SOFTCLOCK  2
#define IPL_SOFTBIO    3
#define IPL_SOFTNET    4
#define IPL_SOFTSERIAL 5
#define IPL_VM	       6
#define IPL_SCHED      7
#define IPL_HIGH       8

#define IPL_BIO	   IPL_VM
#define IPL_NET	   IPL_VM
#define IPL_TTY	   IPL_VM
#define IPL_AUDIO  IPL_SCHED
#define IPL_CLOCK  IPL_SCHED
#define IPL_SERIAL IPL_HIGH

typedef int ipl_t;
typedef int ipl_cookie_t;

#define makeiplcookie(ipl)  (ipl)
#define splraiseipl(cookie) splraise(cookie)

#define splsoftclock()	splraise(IPL_SOFTCLOCK)
#define splsoftbio()	splraise(IPL_SOFTBIO)
#define splsoftnet()	splraise(IPL_SOFTNET)
#define splsoftserial() splraise(IPL_SOFTSERIAL)
#define splvm()		splraise(IPL_VM)
#define splsched()	splraise(IPL_SCHED)
#define splhigh()	splraise(IPL_HIGH)
#define splbio()	splvm()
#define splnet()	splvm()
#define spltty()	splvm()
#define splaudio()	splsched()
#define splclock()	splsched()
#define splserial()	splhigh()
#define spl0()		spllower(IPL_NONE)
#define splx(s)		spllower(s)

__BEGIN_DECLS
int splraise(int ipl) __KERNEL(splraise);
void spllower(int ipl) __KERNEL(spllower);
__END_DECLS

#endif
