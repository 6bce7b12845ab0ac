/*
 * The tree reads these through %gs, which a new thread would inherit.  There is
 * no guard, since the tree's header can include this one before it is done.
 */
#include_next <machine/cpu.h>

struct cpu_info *m9k_current_cpu(void);
struct lwp *m9k_running_lwp(void);

#undef curcpu
#undef curlwp
#define curcpu() m9k_current_cpu()
#define curlwp	 m9k_running_lwp()
