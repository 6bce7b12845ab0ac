/*
 * The one processor.  A tree's headers reach its data through %gs, which Linux
 * leaves to the program and hands on to every new thread.
 */
#include "dialect/freebsd/freebsd.h"

#include <sys/pcpu.h>
#include <sys/proc.h>
#include <sys/ucred.h>

#define LINUX_ARCH_PRCTL  158L
#define LINUX_ARCH_SET_GS 0x1001L

int KERNEL(mp_ncpus) = 1;
u_int KERNEL(mp_maxid);

/* Releases that address per-CPU data from %gs make this a pointer. */
#ifdef zpcpu_base_to_offset
static struct pcpu processor[1];
struct pcpu *KERNEL(__pcpu) = processor;
#else
struct pcpu KERNEL(__pcpu)[1];
#endif

static struct ucred root = { .cr_ref = 1 };

void
pcpu_boot(void)
{
	struct pcpu *pc = KERNEL(__pcpu);
	long result = LINUX_ARCH_PRCTL;

	pc->pc_prvspace = pc;
	pc->pc_curthread = KERNEL(_curthread)();
	__asm__ __volatile__("syscall"
			     : "+a"(result)
			     : "D"(LINUX_ARCH_SET_GS), "S"(pc)
			     : "rcx", "r11", "memory");
	if (result != 0)
		m9e_panic(
		    NULL, "the host refused to set %%gs: error %ld", -result);
}

void
thread_furnish(struct thread *td)
{
	td->td_ucred = &root;
}
