/* swi(9). */
#ifndef M9_KERNEL_SYS_INTERRUPT_H
#define M9_KERNEL_SYS_INTERRUPT_H

#include <sys/bus.h>

#define SWI_TTY	   0
#define SWI_NET	   1
#define SWI_CAMBIO 2
#define SWI_CLOCK  4
#define SWI_TQ	   6

#define SWI_DELAY 0x2

struct intr_event;

__BEGIN_DECLS
extern struct intr_event *clk_intr_event __KERNEL(clk_intr_event);
extern struct intr_event *tty_intr_event __KERNEL(tty_intr_event);

int swi_add(struct intr_event **, const char *name, driver_intr_t *, void *arg,
    int priority, enum intr_type, void **cookie) __KERNEL(swi_add);
void swi_sched(void *cookie, int flags) __KERNEL(swi_sched);
int swi_remove(void *cookie) __KERNEL(swi_remove);
int intr_event_bind(struct intr_event *, int cpu) __KERNEL(intr_event_bind);
__END_DECLS

#endif
