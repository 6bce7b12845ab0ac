/* The rules of WITNESS that are not about order. */
#include "dialect/freebsd/freebsd.h"

#define NAMES_MAX 4096

/* A lock keeps its place here, counted from 1, in these bits of lo_flags. */
#define PLACE_MASK 0xffffU

/* The names that locks have now.  Changed under m9e_enter(). */
static struct name {
	char text[64];
	const char *sort;
	unsigned locks;
} names[NAMES_MAX];
static unsigned name_count;

void
witness_names_reset(void)
{
	name_count = 0;
}

/* The entry for a name, or else a free one, or else NULL. */
static struct name *
place_for(const char *text)
{
	struct name *spare = NULL;

	for (struct name *n = names; n < &names[name_count]; n++)
		if (n->locks == 0)
			spare = n;
		else if (__builtin_strncmp(
			     n->text, text, sizeof(n->text) - 1) == 0)
			return n;
	if (spare == NULL && name_count < NAMES_MAX) {
		spare = &names[name_count++];
		spare->locks = 0;
		if (name_count == NAMES_MAX)
			m9e_warn("locks have too many names, so further ones "
				 "are not checked for a clash of sorts");
	}
	return spare;
}

/* GENERIC has WITNESS_SKIPSPIN. */
u_int
witness_enroll(const struct m9e_lock_spec *spec, m9e_site site)
{
	struct name *n;
	char sentence[200];

	if (spec->class_name == NULL ||
	    (spec->flags & (M9E_LOCK_SPIN | M9E_LOCK_NOWITNESS)) != 0)
		return 0;
	m9e_enter();
	if ((n = place_for(spec->class_name)) != NULL && n->locks == 0) {
		m9e_format(n->text, sizeof(n->text), "%s", spec->class_name);
		n->sort = spec->sort;
	} else if (n != NULL && !same_text(n->sort, spec->sort)) {
		m9e_format(sentence, sizeof(sentence),
		    "locks of two sorts, %s and %s, are both named \"%s\"",
		    n->sort, spec->sort, n->text);
		m9e_rule_panics(M9_LOCK_MISUSE, site, sentence,
		    "lock (%s) %s does not match earlier (%s) lock", n->text,
		    spec->sort, n->sort);
	}
	if (n != NULL)
		n->locks++;
	m9e_leave();
	return n != NULL ? (u_int)(n - names) + 1 : 0;
}

void
witness_depart(u_int flags)
{
	const u_int place = flags & PLACE_MASK;

	m9e_enter();
	if (place != 0 && place <= name_count && names[place - 1].locks != 0)
		names[place - 1].locks--;
	m9e_leave();
}

static bool
is_allowed(const struct m9e_held *held, int flags)
{
	if (held->lock == GIANT)
		return (flags & WARN_GIANTOK) != 0;
	if (same_text(held->sort, EPOCH) ||
	    (held->flags & M9E_LOCK_NOWITNESS) != 0)
		return true;
	return (flags & WARN_SLEEPOK) != 0 &&
	    (held->flags & (M9E_LOCK_SPIN | M9E_LOCK_NOSLEEP)) == 0;
}

int
KERNEL(witness_warn)(
    int flags, struct lock_object *exempt, const char *fmt, ...)
{
	struct m9e_report r;
	struct m9e_held held;
	__builtin_va_list ap;
	char what[128];
	unsigned i = 0;

	do {
		if (!m9e_lock_held(i++, &held))
			return 0;
	} while (held.lock == exempt || is_allowed(&held, flags));
	__builtin_va_start(ap, fmt);
	m9e_vformat(what, sizeof(what), fmt, ap);
	__builtin_va_end(ap);
	r = (struct m9e_report){
		.kind = M9_BAD_CONTEXT, .site = M9E_CALLER, .verb = "asserted"
	};
	m9e_sentence(&r, "WITNESS_WARN was reached while holding %s \"%s\"",
	    held.sort, held.name);
	m9e_note(&r, "locked", held.site);
	m9e_prints(&r, "%s with the following %slocks held:", what,
	    (flags & WARN_SLEEPOK) != 0 ? "non-sleepable " : "");
	if ((flags & WARN_PANIC) != 0)
		m9e_panics(&r, "witness_warn");
	m9e_raise(&r);
	return 1;
}
