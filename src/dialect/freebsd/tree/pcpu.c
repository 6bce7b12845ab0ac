/*
 * The one processor.  A tree's headers reach its data through %gs, which Linux
 * leaves to the program and hands on to every new thread.
 */
#include "dialect/freebsd/tree/pcpu.h"

#include <sys/jail.h>
#include <sys/proc.h>
#include <sys/ucred.h>

#define LINUX_ARCH_PRCTL  158L
#define LINUX_ARCH_SET_GS 0x1001L

int KERNEL(mp_ncpus) = 1;
int KERNEL(smp_cpus) = 1;
int KERNEL(smp_started);
u_int KERNEL(mp_maxid);
cpuset_t KERNEL(all_cpus) = { { 1 } };
uintptr_t KERNEL(dpcpu_off)[1];
struct pcpu *KERNEL(cpuid_to_pcpu)[1];

/* Releases that address per-CPU data from %gs make this a pointer. */
#ifdef zpcpu_base_to_offset
static struct pcpu processor[1];
struct pcpu *KERNEL(__pcpu) = processor;
#else
struct pcpu KERNEL(__pcpu)[1];
#endif

struct prison KERNEL(prison0) = { .pr_ref = 1, .pr_securelevel = -1 };
static struct ucred root = { .cr_ref = 1, .cr_prison = &KERNEL(prison0) };

void
pcpu_boot(void)
{
	struct pcpu *pc = KERNEL(__pcpu);
	long result = LINUX_ARCH_PRCTL;

	lock_object_init(&KERNEL(prison0).pr_mtx.lock_object,
	    &(struct m9e_lock_spec){ .name = "jail mutex",
		.sort = SLEEP_MUTEX,
		.flags = M9E_LOCK_NOSLEEP },
	    true, NULL);
	/* The tree's kern_jail.c, if it is here, initialises it again. */
	KERNEL(prison0).pr_mtx.lock_object.lo_flags = 0;
	KERNEL(cpuid_to_pcpu)[0] = pc;
	pc->pc_prvspace = pc;
#ifdef zpcpu_offset_cpu
	pc->pc_zpcpu_offset = PCPU_ORIGIN;
#endif
	pc->pc_curthread = KERNEL(_curthread)();
	__asm__ __volatile__("syscall"
			     : "+a"(result)
			     : "D"(LINUX_ARCH_SET_GS), "S"(pc)
			     : "rcx", "r11", "memory");
	if (result != 0)
		m9e_panic(
		    NULL, "the host refused to set %%gs: error %ld", -result);
}

struct pcpu *
KERNEL(pcpu_find)(u_int cpu)
{
	return cpu == 0 ? KERNEL(__pcpu) : NULL;
}

void
thread_furnish(struct thread *td)
{
	td->td_ucred = &root;
	thread_lock_assign(td);
	process_furnish(td->td_proc);
}

/*
 * A system call or a device's attach would have set curvnet on the way to the
 * code under test.  The tree's vnet.c gives prison0 its network stack at boot.
 */
void
thread_enter_vnet(struct thread *td __unused)
{
#ifdef VIMAGE
	if (td->td_vnet == NULL)
		td->td_vnet = KERNEL(prison0).pr_vnet;
#endif
}

void
process_furnish(struct proc *p __unused)
{
#ifdef PROC_LOCK
	static const struct m9e_lock_spec spec = { .name = "process lock",
		.sort = SLEEP_MUTEX,
		.flags =
		    M9E_LOCK_NOSLEEP | M9E_LOCK_DUPOK | M9E_LOCK_NOWITNESS };

	m9e_enter();
	if ((p->p_mtx.lock_object.lo_flags & LO_INITIALIZED) == 0)
		lock_object_init(&p->p_mtx.lock_object, &spec, true, NULL);
	m9e_leave();
#endif
}

/* Whoever is root has every privilege; a test may set another cr_uid. */
static int
require_root(const struct ucred *cred)
{
	return cred->cr_uid == 0 ? 0 : EPERM;
}

int
KERNEL(priv_check_cred)(const struct ucred *cred, PRIVILEGE_PARAMETERS)
{
	return require_root(cred);
}

int
KERNEL(priv_check)(const struct thread *td, int privilege __unused)
{
	return require_root(td->td_ucred);
}
