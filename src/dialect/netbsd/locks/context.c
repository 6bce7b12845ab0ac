/* spl(9), kpreempt(9), and asking which context this is. */
#include "dialect/netbsd/netbsd.h"

#include <sys/cpu.h>
#include <sys/intr.h>

/*
 * An LWP may block with preemption off, so that is no critical section.  It is
 * a share of this lock instead, which a panic or a reset then gives back.
 */
static char preemption;

int
KERNEL(splraise)(int ipl)
{
	return m9e_spl_raise(ipl, M9E_CALLER);
}

void
KERNEL(spllower)(int ipl)
{
	m9e_spl_set(ipl);
}

void
KERNEL(kpreempt_disable)(void)
{
	static const struct m9e_lock_spec spec = { .sort = SORT_KPREEMPT,
		.flags = M9E_LOCK_REREAD | M9E_LOCK_NOWITNESS | M9E_LOCK_PINS };

	m9e_lock_adopt(&preemption, &spec, NULL);
	m9e_lock_acquire(&preemption, M9E_SHARED | M9E_TRY, M9E_CALLER);
}

void
KERNEL(kpreempt_enable)(void)
{
	if (m9e_lock_status(&preemption).mine != 0)
		m9e_lock_release(&preemption, M9E_SHARED, M9E_CALLER);
	else
		m9e_rule_panics(M9_BAD_CONTEXT, M9E_CALLER,
		    "kpreempt_enable has no kpreempt_disable to match",
		    ASSERTION("l->l_nopreempt > 0"));
}

bool
preemption_is_off(void)
{
#ifdef M9_KERNEL_TREE
	/* A tree's KPREEMPT_DISABLE() counts inline. */
	if (curlwp->l_nopreempt != 0)
		return true;
#endif
	return in_any_interrupt() || m9e_context.ipl != IPL_NONE ||
	    m9e_context.cold || m9e_lock_status(&preemption).mine != 0;
}

bool
KERNEL(kpreempt_disabled)(void)
{
	return preemption_is_off();
}

bool
KERNEL(cpu_intr_p)(void)
{
	return in_hard_interrupt();
}

bool
KERNEL(cpu_softintr_p)(void)
{
	return in_any_interrupt() && !in_hard_interrupt();
}

void
KERNEL(assert_sleepable)(void)
{
	m9e_may_sleep("ASSERT_SLEEPABLE", NULL, M9E_CALLER);
}
