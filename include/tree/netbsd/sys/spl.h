/* As macros, so that a raised spl is traced to the driver, not to a header. */
#ifndef M9_TREE_SYS_SPL_H
#define M9_TREE_SYS_SPL_H

#include_next <sys/spl.h>

#define splsoftclock()	splraise(IPL_SOFTCLOCK)
#define splsoftbio()	splraise(IPL_SOFTBIO)
#define splsoftnet()	splraise(IPL_SOFTNET)
#define splsoftserial() splraise(IPL_SOFTSERIAL)
#define splvm()		splraise(IPL_VM)
#define splsched()	splraise(IPL_SCHED)
#define splhigh()	splraise(IPL_HIGH)

#endif
