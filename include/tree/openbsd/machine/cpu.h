/* The kernel reads curcpu() through %gs, which a new pthread would inherit. */
#include_next <machine/cpu.h>

/* Not before the tree's header has defined it: that includes itself in turn. */
#ifdef curcpu
#undef curcpu
struct cpu_info *m9k_curcpu(void);
#define curcpu() m9k_curcpu()

/* The kernel finds this one at an offset into pages that it maps at boot. */
#undef cpu_info_primary
extern struct cpu_info cpu_info_primary;
#endif
