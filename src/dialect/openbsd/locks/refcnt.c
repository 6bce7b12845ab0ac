/* refcnt_init(9). */
#include "dialect/openbsd/openbsd.h"

#include <sys/refcnt.h>

/* It is the first member, which had another name until March 2022. */
#define COUNT_OF(r) ((unsigned *)(uintptr_t)(r))

static bool
drop(struct refcnt *r, m9e_site site)
{
	unsigned before;

	m9e_switch_point(M9E_AT_LOCK, r, site);
	m9e_require_live(r, "reference count", site);
	before = __atomic_fetch_sub(COUNT_OF(r), 1, __ATOMIC_SEQ_CST);
	if (before == 0)
		assertion_fails(M9_PANIC, site,
		    "a reference was released when none was left",
		    "refs != ~0");
	m9e_switch_point(M9E_AT_LOCK, r, site);
	return before == 1;
}

void
KERNEL(refcnt_init)(struct refcnt *r)
{
	m9e_wrote(r, sizeof(*r));
	*r = (struct refcnt)REFCNT_INITIALIZER();
}

void
KERNEL(refcnt_init_trace)(struct refcnt *r, int trace)
{
	(void)trace;
	KERNEL(refcnt_init)(r);
}

void
KERNEL(refcnt_take)(struct refcnt *r)
{
	unsigned after;

	m9e_switch_point(M9E_AT_LOCK, r, M9E_CALLER);
	m9e_require_live(r, "reference count", M9E_CALLER);
	after = __atomic_add_fetch(COUNT_OF(r), 1, __ATOMIC_SEQ_CST);
	if (after == 0 || (after == 1 && !REFCNT_MAY_RISE_FROM_ZERO))
		assertion_fails(M9_PANIC, M9E_CALLER,
		    "a reference was taken when none was left",
		    REFCNT_MAY_RISE_FROM_ZERO ? "refs != 0" : "refs > 1");
}

int
KERNEL(refcnt_rele)(struct refcnt *r)
{
	return drop(r, M9E_CALLER);
}

void
KERNEL(refcnt_rele_wake)(struct refcnt *r)
{
	if (drop(r, M9E_CALLER))
		wake(r, 1);
}

void
KERNEL(refcnt_finalize)(struct refcnt *r, const char *wmesg)
{
	if (!drop(r, M9E_CALLER))
		sleep_until_zero(
		    r, COUNT_OF(r), "refcnt_finalize", wmesg, M9E_CALLER);
}

unsigned int
KERNEL(refcnt_read)(const struct refcnt *r)
{
	return __atomic_load_n(COUNT_OF(r), __ATOMIC_SEQ_CST);
}

#if HAS_REFCNT_SHARED
int
KERNEL(refcnt_shared)(struct refcnt *r)
{
	return __atomic_load_n(COUNT_OF(r), __ATOMIC_SEQ_CST) > 1;
}
#endif
