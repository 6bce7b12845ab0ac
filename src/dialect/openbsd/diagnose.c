/* What a DIAGNOSTIC kernel with WITNESS says, where it would notice. */
#include "dialect/openbsd/openbsd.h"

static const char *
claimed_name(const struct m9e_trouble *t)
{
	return t->claimed_type != NULL ? t->claimed_type->name : "???";
}

static void
diagnose_size(const struct m9e_trouble *t, struct m9e_report *r)
{
	if (t->claimed_size > t->charge)
		m9e_panics(r, "free: size too large %zu > %zu (%p) type %s",
		    t->claimed_size, t->charge, t->address, claimed_name(t));
	else if (t->charge > 16 && t->claimed_size <= t->charge / 2)
		m9e_panics(r,
		    "free: size too small %zu <= %zu / 2 (%p) type %s",
		    t->claimed_size, t->charge, t->address, claimed_name(t));
}

void
diagnose(const struct m9e_trouble *t, struct m9e_report *r)
{
	const size_t mask = MIN(t->charge, M9E_PAGE_SIZE) - 1;

	switch (t->cause) {
	case M9E_FOREIGN_POINTER:
		m9e_panics(r, "free: non-malloced addr %p type %s", t->address,
		    claimed_name(t));
		break;
	case M9E_INTERIOR_POINTER:
		if ((t->offset & mask) != 0)
			m9e_panics(r,
			    "free: unaligned addr %p, size %zu, type %s, mask "
			    "%zu",
			    t->address, t->charge, claimed_name(t), mask);
		break;
	case M9E_FREED_TWICE:
		m9e_prints(r, "multiply freed item %p", t->address);
		m9e_panics(r, "free: duplicated free");
		break;
	case M9E_OTHER_SIZE:
		diagnose_size(t, r);
		break;
	case M9E_WROTE_FREED:
		if (t->offset < m9e_dialect.poison_span &&
		    t->charge <= m9e_dialect.largest_bucket)
			m9e_panics(r,
			    "Data modified on freelist: word %zu of object %p "
			    "size 0x%zx previous type %s (0x%x != 0x%x)",
			    t->offset / 4, t->address, t->charge, t->type->name,
			    t->found, t->expected);
		break;
	case M9E_NEVER_FITS:
	case M9E_NO_SPACE:
		m9e_panics(r, "malloc: out of space in kmem_map");
		break;
	case M9E_COLD_SLEEP:
		m9e_panics(r, "%s",
		    t->count != 0 ?
			"malloc: cannot sleep for memory during boot" :
			"malloc: out of space in kmem_map");
		break;
	case M9E_WRONG_BUCKET:
		m9e_panics(r, "malloc: wrong bucket");
		break;
	case M9E_LOST_DATA:
		m9e_panics(r, "malloc: lost data");
		break;
	case M9E_MULTIPLE_FREES:
		m9e_panics(r, "free: multiple frees");
		break;
	case M9E_MINBUCKET:
		m9e_panics(
		    r, "kmeminit: minbucket too small/struct freelist too big");
		break;
	case M9E_SLEEP_FORBIDDEN:
		if (m9e_context.level != M9E_PROCESS)
			m9e_prints(r, "splassert: assertwaitok: want 0 have %d",
			    m9e_context.ipl);
		else
			m9e_panics(r, "assertwaitok: non-zero mutex count: %u",
			    m9e_context.spin_locks);
		break;
	default:
		break;
	}
}
