/* selrecord(9). */
#ifndef M9_KERNEL_SYS_SELINFO_H
#define M9_KERNEL_SYS_SELINFO_H

#include <sys/event.h>

struct thread;

struct selinfo {
	bool si_recorded;
	struct knlist si_note;
};

#define SEL_WAITING(info) ((info)->si_recorded)

__BEGIN_DECLS
void selrecord(struct thread *, struct selinfo *) __KERNEL(selrecord);
void selwakeup(struct selinfo *) __KERNEL(selwakeup);
void selwakeuppri(struct selinfo *, int) __KERNEL(selwakeuppri);
void seldrain(struct selinfo *) __KERNEL(seldrain);
__END_DECLS

#endif
