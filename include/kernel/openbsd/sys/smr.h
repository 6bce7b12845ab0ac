/* smr_call(9).  Callbacks run while the test waits, as tasks do. */
#ifndef M9_KERNEL_SYS_SMR_H
#define M9_KERNEL_SYS_SMR_H

#include <sys/types.h>
#include <sys/atomic.h>
#include <sys/queue.h>

#include <m9/smr_lists.h>

struct smr_entry {
	void (*smr_func)(void *);
	void *smr_arg;
};

__BEGIN_DECLS
void smr_read_enter(void) __KERNEL(smr_read_enter);
void smr_read_leave(void) __KERNEL(smr_read_leave);
void smr_call_impl(struct smr_entry *, void (*)(void *), void *, int)
    __KERNEL(smr_call_impl);
void smr_barrier_impl(int) __KERNEL(smr_barrier_impl);
void m9k_smr_assert(int reading);
__END_DECLS

#define smr_call(entry, fn, arg) smr_call_impl(entry, fn, arg, 0)
#define smr_barrier()		 smr_barrier_impl(0)
#define smr_flush()		 smr_barrier_impl(1)

#define SMR_ASSERT_CRITICAL()	 m9k_smr_assert(1)
#define SMR_ASSERT_NONCRITICAL() m9k_smr_assert(0)

static inline void
smr_init(struct smr_entry *smr)
{
	smr->smr_func = NULL;
	smr->smr_arg = NULL;
}

#endif
