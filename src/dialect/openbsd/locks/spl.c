/* spl(9) and splassert(9). */
#include "dialect/openbsd/openbsd.h"

enum {
	SPLASSERT_OFF,
	SPLASSERT_PRINTS,
	SPLASSERT_PANICS = 4
};

int KERNEL(splassert_ctl) = SPLASSERT_PRINTS;

static bool
is_level(int ipl, const char *op, m9e_site site)
{
	if (ipl >= IPL_NONE && ipl <= IPL_IPI)
		return true;
	m9e_rule_broken(M9_BAD_CONTEXT, site,
	    "%s was given %d, which is no interrupt level", op, ipl);
	return false;
}

int
KERNEL(splraise)(int ipl)
{
	return is_level(ipl, "splraise", M9E_CALLER) ?
	    m9e_spl_raise(ipl, M9E_CALLER) :
	    m9e_context.ipl;
}

int
KERNEL(spllower)(int ipl)
{
	return is_level(ipl, "splx", M9E_CALLER) ? m9e_spl_set(ipl) :
						   m9e_context.ipl;
}

void
splassert_words(struct m9e_report *r, int want, int have, const char *function)
{
	if (KERNEL(splassert_ctl) > SPLASSERT_OFF)
		m9e_prints(
		    r, "splassert: %s: want %d have %d", function, want, have);
	if (KERNEL(splassert_ctl) >= SPLASSERT_PANICS)
		m9e_panics(r, "spl assertion failure in %s", function);
}

/*
 * A test does not say at which level its handler was established, so that is
 * taken to be whichever the code expects, of those that its kind can have.
 */
static bool
may_be_handlers_level(int ipl)
{
	const bool soft =
	    ipl == IPL_SOFTCLOCK || ipl == IPL_SOFTNET || ipl == IPL_SOFTTTY;

	if (m9e_context.level == M9E_INTR_FAST)
		return ipl >= IPL_BIO;
	return m9e_context.level == M9E_INTR_THREAD && soft;
}

bool
spl_outranked(int ipl)
{
	if (m9e_context.level == M9E_PROCESS)
		return false;
	return ipl <
	    (m9e_context.level == M9E_INTR_FAST ? IPL_BIO : IPL_SOFTCLOCK);
}

static void
report(int want, int have, const char *function, const char *complaint,
    m9e_site site)
{
	struct m9e_report r = {
		.kind = M9_BAD_CONTEXT, .site = site, .verb = "called"
	};

	if (KERNEL(splassert_ctl) <= SPLASSERT_OFF)
		return;
	m9e_sentence(&r, "%s %s", function, complaint);
	splassert_words(&r, want, have, function);
	m9e_raise(&r);
}

void
KERNEL(splassert_check)(int want, const char *function)
{
	if (spl_outranked(want))
		report(want, m9e_context.ipl, function,
		    "was called from an interrupt above the level that it "
		    "asserts",
		    M9E_CALLER);
	else if (m9e_context.ipl < want && !may_be_handlers_level(want))
		report(want, m9e_context.ipl, function,
		    "was called below the spl that it asserts", M9E_CALLER);
}

/* NET_ASSERT_LOCKED() and its kin come here, with lock modes for levels. */
void
KERNEL(splassert_fail)(int want, int have, const char *function)
{
	report(want, have, function,
	    "was called without the locking that it asserts", M9E_CALLER);
}

void
KERNEL(assertwaitok)(void)
{
	m9e_may_sleep("code that calls assertwaitok", NULL, M9E_CALLER);
}
