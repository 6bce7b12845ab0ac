/*
 * RUN_ONCE(9).  A reset empties the heap, so the function runs once in each
 * boot.  o_status holds the boot that it ran in, and never the ONCE_DONE that
 * a tree's macro looks for.
 */
#include "dialect/netbsd/release.h"

/* Its width depends on the release. */
typedef __typeof__(((once_t *)NULL)->o_status) status_t;

static status_t
done_in_this_boot(void)
{
	return (status_t)(1UL << (8 * sizeof(status_t) - 1) | boot_number);
}

static void
lock_once(once_t *once, const char *sort, m9e_site site)
{
	m9e_lock_adopt(once,
	    &(struct m9e_lock_spec){
		.sort = sort, .flags = M9E_LOCK_NOWITNESS },
	    site);
	m9e_lock_acquire(once, M9E_EXCLUSIVE, site);
}

static void
run_first(once_t *once, int (*fn)(void))
{
#ifdef ONCE_IS_COUNTED
	once->o_refcnt = 1;
#endif
	once->o_error = fn();
	__atomic_store_n(
	    &once->o_status, done_in_this_boot(), __ATOMIC_RELEASE);
}

int
KERNEL(_run_once)(once_t *once, int (*fn)(void))
{
	const status_t done = done_in_this_boot();

	if (__atomic_load_n(&once->o_status, __ATOMIC_ACQUIRE) == done)
		return once->o_error;
	lock_once(once, SORT_ONCE, M9E_CALLER);
	if (once->o_status != done)
		run_first(once, fn);
	m9e_lock_release(once, M9E_EXCLUSIVE, M9E_CALLER);
	return once->o_error;
}

#ifdef ONCE_IS_COUNTED
/* Not SORT_ONCE: what is allocated here is FINI_ONCE's to free. */
#define SORT_COUNTED "INIT_ONCE"

int
KERNEL(_init_once)(once_t *once, int (*fn)(void))
{
	int error;

	lock_once(once, SORT_COUNTED, M9E_CALLER);
	if (once->o_status != done_in_this_boot())
		run_first(once, fn);
	else
		once->o_refcnt++;
	error = once->o_error;
	m9e_lock_release(once, M9E_EXCLUSIVE, M9E_CALLER);
	return error;
}

void
KERNEL(_fini_once)(once_t *once, void (*fn)(void))
{
	bool matched;

	lock_once(once, SORT_COUNTED, M9E_CALLER);
	matched = once->o_status == done_in_this_boot();
	if (matched && --once->o_refcnt == 0) {
		__atomic_store_n(&once->o_status, 0, __ATOMIC_RELEASE);
		fn();
	}
	m9e_lock_release(once, M9E_EXCLUSIVE, M9E_CALLER);
	if (!matched)
		m9e_rule_panics(M9_LOCK_MISUSE, M9E_CALLER,
		    "FINI_ONCE has no INIT_ONCE to match",
		    ASSERTION("o->o_refcnt != 0"));
}
#endif
